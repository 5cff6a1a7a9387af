/* A pasted copy in a file that also includes simrng's headers. */

#include <lcgrand.h>
#include <mrand.h>

#include "pasted.c"
