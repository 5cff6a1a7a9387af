/* A program's own mrand, which gives the textbook's numbers. It has the default seeds of streams 0
 * and 1. */

#include <math.h>

#define M1 4294967087.0
#define M2 4294944443.0

static double drng[][6] = {{0, 0, 1, 0, 0, 1},
                           {1772212344, 1374954571, 2377447708, 540628578, 1843308759, 549575061}};

double mrand(int stream) {
  double *s = drng[stream];
  double x = fmod(1403580 * s[1] - 810728 * s[0], M1), y = fmod(527612 * s[5] - 1370589 * s[3], M2);
  s[0] = s[1], s[1] = s[2], s[2] = x < 0 ? x + M1 : x;
  s[3] = s[4], s[4] = s[5], s[5] = y < 0 ? y + M2 : y;
  return (s[2] - s[5] + (s[2] > s[5] ? 0 : M1)) * 2.328306549295728e-10;
}

void mrandst(double *seed, int stream) {
  int i;
  for (i = 0; i < 6; i++) drng[stream][i] = seed[i];
}

void mrandgt(double *seed, int stream) {
  int i;
  for (i = 0; i < 6; i++) seed[i] = drng[stream][i];
}
