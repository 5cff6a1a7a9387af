/* The program's own declarations, with no extern "C". */

#ifndef REAL
#define REAL float
#endif

REAL lcgrand(int stream);
void lcgrandst(long zset, int stream);
long lcgrandgt(int stream);
double mrand(int stream);
void mrandst(double *seed, int stream);
void mrandgt(double *seed, int stream);
