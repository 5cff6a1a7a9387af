/* The generator's source file is included, ahead of its callers and so easy to inline. */

#include "generator.c"

#include "model.h"
