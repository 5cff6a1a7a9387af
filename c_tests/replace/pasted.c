/* As in simlib.c: prototypes, then callers, then the generator at the end of the same file. */

#include "prototypes.h"

#include "model.h"

static long zrng[101];
static double drng[101];

REAL lcgrand(int stream) { return ++zrng[stream] % 2 ? 0.25f : 0.75f; }
void lcgrandst(long zset, int stream) { zrng[stream] = zset; }
long lcgrandgt(int stream) { return zrng[stream]; }
double mrand(int stream) { return 1 / (++drng[stream] + 1); }
void mrandst(double *seed, int stream) { drng[stream] = seed[0]; }
void mrandgt(double *seed, int stream) { seed[0] = drng[stream]; }
