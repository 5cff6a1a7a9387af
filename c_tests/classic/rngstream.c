/* RngStreams beyond the trace: the public struct, extreme arguments and threads. */

#include <limits.h>
#include <pthread.h>

#include "../check.h"
#include "RngStream.h"
#include "simrng.h"

/* From the default seed, as L'Ecuyer's package gives it. */
#define FIRST_UNIFORM 0.12701112204657714

static void own_struct(void) {
  struct RngStream_InfoState own, copy;
  const unsigned long seed[6] = {12345, 12345, 12345, 12345, 12345, 12345};
  memset(&own, 0, sizeof own);
  CHECK(RngStream_SetSeed(&own, seed) == 0);
  CHECK(own.Cg[0] == 12345 && own.Bg[3] == 12345 && own.Ig[5] == 12345);
  copy = own;
  CHECK(RngStream_RandU01(&own) == FIRST_UNIFORM);
  copy.Anti = 7;
  CHECK(RngStream_RandU01(&copy) == 1 - FIRST_UNIFORM);
  CHECK(memcmp(copy.Cg, own.Cg, sizeof own.Cg) == 0);
  for (int i = 0; i < 6; i++) own.Cg[i] = 12345;
  CHECK(RngStream_RandU01(&own) == FIRST_UNIFORM);
}

static void malloc_and_free(void) {
  char name[] = "copied";
  RngStream g = RngStream_CreateStream(name), own = malloc(sizeof *own);
  name[0] = 'X';
  CHECK(strcmp(g->name, "copied") == 0 && g->Anti == 0 && g->IncPrec == 0);
  memcpy(own, g, sizeof *own);
  own->name = calloc(1, 1);
  free(g->name);
  free(g);
  CHECK(RngStream_RandU01(own) == FIRST_UNIFORM);
  RngStream_DeleteStream(&own);
  CHECK(own == NULL);

  g = RngStream_CreateStream(NULL);
  CHECK(g->name == NULL);
  RngStream_DeleteStream(g);
}

static void package_seed(void) {
  unsigned long next[6], state[6];
  RngStream first = RngStream_CreateStream("");
  RngStream_GetPackageSeed(next);
  CHECK(next[0] == 3692455944UL && next[5] == 475798818UL);
  RngStream_AdvanceState(first, 127, 0);
  RngStream_GetState(first, state);
  CHECK(memcmp(next, state, sizeof next) == 0 && first->Ig[0] == 12345 && first->Bg[0] == 12345);
  RngStream_DeleteStream(&first);
}

static void wide_integers(void) {
  RngStream g = RngStream_CreateStream("");
  const int ranges[][2] = {{INT_MIN, INT_MAX}, {-2000000000, 2000000000}, {INT_MAX, INT_MAX}};
  for (int n = 0; n < 3000; n++) {
    struct RngStream_InfoState twin = *g;
    int i = ranges[n % 3][0], j = ranges[n % 3][1];
    int64_t expected = i + (int64_t)(((double)j - i + 1) * RngStream_RandU01(&twin));
    CHECK(RngStream_RandInt(g, i, j) == expected && expected >= i && expected <= j);
  }
  RngStream_DeleteStream(&g);
}

static void extreme_jumps(void) {
  const int long_bits = (int)sizeof(long) * CHAR_BIT;
  RngStream g = RngStream_CreateStream("");
  RngStream_AdvanceState(g, long_bits - 1, LONG_MIN);
  CHECK(memcmp(g->Cg, g->Ig, sizeof g->Cg) == 0);
  RngStream_AdvanceState(g, 1 - long_bits, LONG_MAX);
  RngStream_AdvanceState(g, 0, 1);
  CHECK(memcmp(g->Cg, g->Ig, sizeof g->Cg) == 0);
  RngStream_AdvanceState(g, LONG_MIN, 0);
  RngStream_AdvanceState(g, LONG_MAX, 0);
  CHECK(memcmp(g->Cg, g->Ig, sizeof g->Cg) != 0);
  RngStream_AdvanceState(g, LONG_MAX, 0);
  CHECK(memcmp(g->Cg, g->Ig, sizeof g->Cg) == 0);
  RngStream_DeleteStream(&g);
}

enum { THREADS = 4, EACH = 5000 };
static double starts[THREADS * EACH][6], serial[THREADS * EACH][6];

static void *create_many(void *into) {
  for (int i = 0; i < EACH; i++) {
    RngStream g = RngStream_CreateStream("");
    memcpy((double(*)[6])into + i, g->Ig, sizeof g->Ig);
    RngStream_DeleteStream(&g);
  }
  return NULL;
}

static int by_bytes(const void *a, const void *b) { return memcmp(a, b, sizeof *starts); }

/* Threads get the same 20,000 streams that one thread would, each once. */
static void concurrent_creation(void) {
  pthread_t threads[THREADS];
  unsigned long seed[6];
  RngStream_GetPackageSeed(seed);
  for (int t = 0; t < THREADS; t++)
    CHECK(pthread_create(&threads[t], NULL, create_many, starts + t * EACH) == 0);
  for (int t = 0; t < THREADS; t++) pthread_join(threads[t], NULL);
  CHECK(RngStream_SetPackageSeed(seed) == 0);
  for (int t = 0; t < THREADS; t++) create_many(serial + t * EACH);

  qsort(starts, COUNT(starts), sizeof *starts, by_bytes);
  qsort(serial, COUNT(serial), sizeof *serial, by_bytes);
  CHECK(memcmp(starts, serial, sizeof starts) == 0);
  for (size_t i = 1; i < COUNT(starts); i++) CHECK(by_bytes(starts[i - 1], starts[i]) != 0);
}

int main(int argc, char **argv) {
  CASE(own_struct);
  CASE(malloc_and_free);
  CASE(package_seed);
  CASE(wide_integers);
  CASE(extreme_jumps);
  CASE(concurrent_creation);
  return 2;
}
