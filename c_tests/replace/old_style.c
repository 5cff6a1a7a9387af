/* Declarations and definitions from before ANSI C. */

float lcgrand();
void lcgrandst(), mrandst(), mrandgt();
long lcgrandgt();
double mrand();

static long zrng[101];

float lcgrand(stream) int stream; { return ++zrng[stream] % 2 ? 0.25 : 0.75; }
void lcgrandst(zset, stream) long zset; int stream; { zrng[stream] = zset; }
long lcgrandgt(stream) int stream; { return zrng[stream]; }
double mrand(stream) int stream; { return 1.0 / (stream + 1); }
void mrandst(seed, stream) double seed[]; int stream; { zrng[stream] = seed[0]; }
void mrandgt(seed, stream) double seed[]; int stream; { seed[0] = zrng[stream]; }

#include "model.h"
