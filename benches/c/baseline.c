/* Our own C for the methods that the classic generators use. */

#include "baseline.h"

#include <string.h>

#define P 2147483647L
#define M1 4294967087.0
#define M2 4294944443.0

typedef double matrix[3][3];

/* z * factor mod P, by 16-bit halves, so that nothing passes 31 bits. */
static long times_by_halves(long z, long factor) {
  long low = (z & 0xffff) * factor;
  long high = (z >> 16) * factor + (low >> 16);
  long sum = (low & 0xffff) - P + ((high & 0x7fff) << 16) + (high >> 15);
  if (sum < 0) sum += P;
  return sum;
}

float baseline_lcgrand(int stream) {
  static long seeds[9] = {1,          1973272912, 281629770,  20006270, 1280689831,
                          2096730329, 1933576050, 913566091,  246780520};
  long z = times_by_halves(times_by_halves(seeds[stream], 24112), 26143);
  seeds[stream] = z;
  return (float)((z >> 7 | 1) / 16777216.0);
}

static double remainder_of(double value, double modulus) {
  value -= (long)(value / modulus) * modulus;
  if (value < 0) value += modulus;
  return value;
}

static inline double step(double s[6]) {
  double x = remainder_of(1403580.0 * s[1] - 810728.0 * s[0], M1);
  double y = remainder_of(527612.0 * s[5] - 1370589.0 * s[3], M2);
  s[0] = s[1], s[1] = s[2], s[2] = x;
  s[3] = s[4], s[4] = s[5], s[5] = y;
  if (x <= y) return (x - y + M1) * (1 / (M1 + 1));
  return (x - y) * (1 / (M1 + 1));
}

double baseline_mrand(int stream) {
  /* Only stream 0 has its true seed. The others are for timing. */
  static double seeds[8][6] = {{0, 0, 1, 0, 0, 1}, {0, 0, 2, 0, 0, 2}, {0, 0, 3, 0, 0, 3}, {0, 0, 4, 0, 0, 4},
                               {0, 0, 5, 0, 0, 5}, {0, 0, 6, 0, 0, 6}, {0, 0, 7, 0, 0, 7}, {0, 0, 8, 0, 0, 8}};
  return step(seeds[stream]);
}

static double flagged_step(baseline_stream *g) {
  double u = step(g->current);
  return g->antithetic ? 1 - u : u;
}

double baseline_uniform(baseline_stream *g) {
  if (!g->increased_precision) return flagged_step(g);
  double u = flagged_step(g);
  u += (flagged_step(g) - (g->antithetic != 0)) * 0x1p-24;
  return u < 0 ? u + 1 : u >= 1 ? u - 1 : u;
}

/* a * b + c mod m, splitting a when the product would not be exact. */
static double multiply_add(double a, double b, double c, double m) {
  double sum = a * b + c;
  if (sum >= 0x1p53) {
    long high = (long)(a / 0x1p17);
    sum = high * b;
    sum -= (long)(sum / m) * m;
    sum = sum * 0x1p17 + (a - high * 0x1p17) * b + c;
  }
  return remainder_of(sum, m);
}

static void apply(matrix a, double v[3], double m) {
  double product[3] = {0, 0, 0};
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++) product[i] = multiply_add(a[i][k], v[k], product[i], m);
  memcpy(v, product, sizeof product);
}

/* b = a * b */
static void multiply(matrix a, matrix b, double m) {
  matrix product;
  for (int j = 0; j < 3; j++) {
    double column[3] = {b[0][j], b[1][j], b[2][j]};
    apply(a, column, m);
    for (int i = 0; i < 3; i++) product[i][j] = column[i];
  }
  memcpy(b, product, sizeof product);
}

/* power = the component's step matrix to the power 2^e + c, or c if e is 0. Neither is negative. */
static void raise(matrix power, int component, long e, long c) {
  static matrix steps[2] = {{{0, 1, 0}, {0, 0, 1}, {M1 - 810728, 1403580, 0}},
                            {{0, 1, 0}, {0, 0, 1}, {M2 - 1370589, 0, 527612}}};
  double m = component ? M2 : M1;
  matrix square, identity = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  memcpy(power, e ? steps[component] : identity, sizeof(matrix));
  while (e-- > 0) multiply(power, power, m);
  memcpy(square, steps[component], sizeof square);
  for (; c > 0; c /= 2) {
    if (c % 2) multiply(square, power, m);
    multiply(square, square, m);
  }
}

void baseline_advance(baseline_stream *g, long e, long c) {
  for (int component = 0; component < 2; component++) {
    matrix power;
    raise(power, component, e, c);
    apply(power, g->current + 3 * component, component ? M2 : M1);
  }
}

void baseline_next_substream(baseline_stream *g) {
  static matrix jumps[2];
  if (jumps[0][0][0] == 0) raise(jumps[0], 0, 76, 0), raise(jumps[1], 1, 76, 0);
  apply(jumps[0], g->substream, M1);
  apply(jumps[1], g->substream + 3, M2);
  memcpy(g->current, g->substream, sizeof g->current);
}
