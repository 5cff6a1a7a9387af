/* Checks every row of an lcgrand or mrand reference file, given on standard input: once by single
 * calls and once by a fill. Prints the number of rows. */

#include <limits.h>

#include "../check.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

#define DRAWS 1000000

static int rows;
static uint64_t first[3], hash;
static float floats[DRAWS];
static double doubles[DRAWS];

static int has_row(void) {
  int c;
  CHECK(scanf(" ") != EOF || feof(stdin));
  if ((c = getchar()) == '#') {
    CHECK(scanf("%*[^\n]") == 0);
    return has_row();
  }
  if (c == EOF) printf("%d rows\n", rows);
  rows++;
  return ungetc(c, stdin) != EOF;
}

static void read_expected_draws(void) {
  for (int i = 0; i < 3; i++) first[i] = read_hex();
  hash = read_hex();
}

static void check_draws(int are_floats) {
  uint64_t sum = HASH_START;
  for (int i = 0; i < DRAWS; i++) {
    uint64_t bits = are_floats ? float_bits(floats[i]) : double_bits(doubles[i]);
    CHECK(i >= 3 || bits == first[i]);
    sum = hash_in(sum, bits);
  }
  CHECK(sum == hash);
}

static void check_lcgrand(int stream, long seed) {
  read_expected_draws();
  int64_t after = read_integer();
  CHECK(lcgrandgt(stream) == seed);
  for (int i = 0; i < DRAWS; i++) floats[i] = lcgrand(stream);
  check_draws(1);
  CHECK(lcgrandgt(stream) == after);

  lcgrandst(seed, stream);
  memset(floats, 0, sizeof floats);
  CHECK(simrng_lcgrand_fill(stream, floats, DRAWS) == 0);
  check_draws(1);
  CHECK(lcgrandgt(stream) == after);
}

static void read_state(double state[6]) {
  for (int i = 0; i < 6; i++) state[i] = (double)read_integer();
}

static void check_mrand_state(int stream, const double expected[6]) {
  double state[6];
  mrandgt(state, stream);
  CHECK(memcmp(state, expected, sizeof state) == 0);
}

static void check_mrand(int stream, double seed[6]) {
  double after[6];
  read_expected_draws();
  read_state(after);
  check_mrand_state(stream, seed);
  for (int i = 0; i < DRAWS; i++) doubles[i] = mrand(stream);
  check_draws(0);
  check_mrand_state(stream, after);

  mrandst(seed, stream);
  memset(doubles, 0, sizeof doubles);
  CHECK(simrng_mrand_fill(stream, doubles, DRAWS) == 0);
  check_draws(0);
  check_mrand_state(stream, after);
}

static void lcgrand_streams(void) {
  while (has_row()) {
    int stream = (int)read_integer();
    check_lcgrand(stream, (long)read_integer());
  }
}

static void lcgrand_seeds(void) {
  while (has_row()) {
    int64_t seed = read_integer();
    /* Where a long has 32 bits, the remainder must give the same row. */
    if (seed > LONG_MAX) seed %= 2147483647;
    lcgrandst((long)seed, 7);
    check_lcgrand(7, (long)seed);
  }
}

static void mrand_streams(void) {
  while (has_row()) {
    double seed[6];
    int stream = (int)read_integer();
    read_state(seed);
    check_mrand(stream, seed);
  }
}

static void mrand_seeds(void) {
  while (has_row()) {
    double seed[6];
    read_state(seed);
    mrandst(seed, 7);
    check_mrand(7, seed);
  }
}

static void mrand_default_seeds(void) {
  uint64_t sum = HASH_START;
  for (int stream = 0; stream <= 10000; stream++) {
    double seed[6];
    mrandgt(seed, stream);
    for (int i = 0; i < 6; i++) sum = hash_in(sum, (uint64_t)seed[i]);
  }
  CHECK(sum == UINT64_C(0x317af012a67a9619));
}

int main(int argc, char **argv) {
  CASE(lcgrand_streams);
  CASE(lcgrand_seeds);
  CASE(mrand_streams);
  CASE(mrand_seeds);
  CASE(mrand_default_seeds);
  return 2;
}
