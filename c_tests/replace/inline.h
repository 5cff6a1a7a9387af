/* The generator, defined in a header. */

#ifdef __cplusplus
#define STORAGE inline
#else
#define STORAGE extern __inline__
#endif
#include "generator.c"
