/* The arithmetic that the copies of RngStreams share. Each half of a state has three words. */

typedef unsigned long long word;
typedef struct { word at[3][3]; } matrix;

static const word moduli[2] = {4294967087U, 4294944443U};
static const matrix forward[2] = {{{{0, 1, 0}, {0, 0, 1}, {4294156359U, 1403580, 0}}},
                                  {{{0, 1, 0}, {0, 0, 1}, {4293573854U, 0, 527612}}}};
static const matrix backward[2] = {{{{184888585, 0, 1945170933}, {1, 0, 0}, {0, 1, 0}}},
                                   {{{0, 360363334, 4225571728U}, {1, 0, 0}, {0, 1, 0}}}};

static matrix squared(matrix a, word m) {
  matrix b = {{{0}}};
  int i;
  for (i = 0; i < 27; i++)
    b.at[i / 9][i % 3] = (b.at[i / 9][i % 3] + a.at[i / 9][i / 3 % 3] * a.at[i / 3 % 3][i % 3] % m) % m;
  return b;
}

static void apply(matrix a, double *half, word m) {
  word sum[3] = {0, 0, 0};
  int i;
  for (i = 0; i < 9; i++) sum[i / 3] += a.at[i / 3][i % 3] * (word)half[i % 3] % m;
  for (i = 0; i < 3; i++) half[i] = (double)(sum[i] % m);
}

static void advance(double *state, long e, long c) {
  int h;
  for (h = 0; h < 2; h++) {
    matrix a = (e < 0 ? backward : forward)[h];
    long n;
    for (n = e < 0 ? -e : e; n > 0; n--) a = squared(a, moduli[h]);
    if (e) apply(a, state + 3 * h, moduli[h]);
    a = (c < 0 ? backward : forward)[h];
    for (n = c < 0 ? -c : c; n > 0; n /= 2, a = squared(a, moduli[h]))
      if (n % 2) apply(a, state + 3 * h, moduli[h]);
  }
}

static double plain(double *state, int anti) {
  double u;
  apply(forward[0], state, moduli[0]);
  apply(forward[1], state + 3, moduli[1]);
  u = (state[2] - state[5] + (state[2] > state[5] ? 0 : 4294967087.0)) * 2.328306549295728e-10;
  return anti ? 1 - u : u;
}

static double uniform(double *state, int anti, int is_precise) {
  double u = plain(state, anti);
  if (!is_precise) return u;
  u += (plain(state, anti) - (anti ? 1 : 0)) / 16777216;
  return u < 0 ? u + 1 : u < 1 ? u : u - 1;
}

static int take_seed(double *state, const unsigned long *seed) {
  int i;
  for (i = 0; i < 6; i++)
    if (seed[i] >= moduli[i / 3] || !(seed[i / 3 * 3] | seed[i / 3 * 3 + 1] | seed[i / 3 * 3 + 2])) return 0;
  for (i = 0; i < 6; i++) state[i] = seed[i];
  return 1;
}

static void give_seed(const double *state, unsigned long *seed) {
  int i;
  for (i = 0; i < 6; i++) seed[i] = (unsigned long)state[i];
}
