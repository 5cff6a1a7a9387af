/* Park and Geyer's calls, against the recurrence as their book states it. */

#include "../check.h"
#include "rngs.h"

#define MODULUS 2147483647

static int64_t step(int64_t x, int64_t multiplier) { return x * multiplier % MODULUS; }

static long state(void) {
  long x;
  GetSeed(&x);
  return x;
}

/* The selected stream gives `n` numbers from `x`, singly and then in a fill. */
static void check_from(int64_t x, size_t n) {
  static double filled[1000];
  CHECK(state() == x);
  for (size_t i = 0; i < n; i++) CHECK(Random() == (double)(x = step(x, 48271)) / MODULUS);
  CHECK(simrng_rngs_fill(filled, n) == 0);
  for (size_t i = 0; i < n; i++) CHECK(filled[i] == (double)(x = step(x, 48271)) / MODULUS);
  CHECK(state() == x);
}

static void bits(void) {
  check_from(123456789, 1000);
  /* The first stream that is not 0 plants the default seed, which resets stream 0 too. */
  SelectStream(256 + 2);
  check_from(step(step(123456789, 22925), 22925), 33);
  SelectStream(0);
  check_from(123456789, 1);

  SelectStream(-1);
  PlantSeeds(7);
  int64_t x = 7;
  for (int stream = 0; stream < 255; stream++) x = step(x, 22925);
  check_from(x, 64);
  simrng_rngs_put_seed((int64_t)MODULUS + 1);
  for (int i = 0; i < 10000; i++) Random();
  CHECK(state() == 399268537);
  PutSeed(-1);
  CHECK(state() > 1600000000);
  CHECK(simrng_rngs_test() == 0 && state() == 22925);
}

static void asks(void) {
  PutSeed(0);
  printf("%ld\n", state());
}

static void overlaps(void) {
  PutSeed(1);
  Random(), Random(), Random();
  SelectStream(1);
  PutSeed(48271);
  Random(), Random(), Random();
}

/* It passes in any replication and in none. */
static void resumes(void) {
  double filled[700], next;
  PlantSeeds(5);
  SelectStream(9);
  for (int i = 0; i < 600; i++) Random();
  const long here = state();
  CHECK(simrng_checkpoint_save("saved") == 0 && simrng_rngs_fill(filled, COUNT(filled)) == 0);
  SelectStream(10);
  next = Random();
  PutSeed(here);
  CHECK(Random() == filled[0]);
  PlantSeeds(6);
  CHECK(simrng_checkpoint_restore("saved") == 0);
  for (size_t i = 0; i < COUNT(filled); i++) CHECK(Random() == filled[i]);
  SelectStream(10);
  CHECK(Random() == next && simrng_rngs_test() == 0);
}

static void replicated(void) {
  printf("%.17g\n", Random());
  PlantSeeds(1);
  SelectStream(1);
  printf("%.17g\n", Random());
  PutSeed(-1);
  printf("%.17g\n", Random());
}

int main(int argc, char **argv) {
  CASE(bits);
  CASE(asks);
  CASE(overlaps);
  CASE(resumes);
  CASE(replicated);
  return 2;
}
