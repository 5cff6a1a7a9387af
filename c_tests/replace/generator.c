/* A program's private lcgrand and mrand, with deliberately wrong numbers, so that a test fails if
 * they are still in use. The other files here hold it in each of the ways that real programs do. */

#ifndef REAL
#define REAL float
#endif
#ifndef STORAGE
#define STORAGE
#endif

long counts[101];
double states[101][6];

STORAGE REAL lcgrand(int stream) { return (REAL)(++counts[stream] % 7 + 1) / 8; }
STORAGE void lcgrandst(long zset, int stream) { counts[stream] = zset; }
STORAGE long lcgrandgt(int stream) { return counts[stream]; }

STORAGE double mrand(int stream) { return 1 / (++states[stream][0] + 1); }
STORAGE void mrandst(double *seed, int stream) { states[stream][0] = seed[0]; }
STORAGE void mrandgt(double *seed, int stream) { seed[0] = states[stream][0]; }
