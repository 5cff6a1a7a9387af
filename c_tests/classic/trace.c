/* Replays the RngStreams trace on standard input, and prints the number of rows. With the argument
 * "fill", runs of draws are made by fills. */

#include "../check.h"
#include "RngStream.h"
#include "simrng.h"

#define IS(name) (strcmp(call, name) == 0)

static void read_seed(unsigned long seed[6]) {
  for (int i = 0; i < 6; i++) seed[i] = (unsigned long)read_integer();
}

static uint64_t hash_of_draws(RngStream g, size_t n, int by_fill) {
  uint64_t hash = HASH_START;
  double *u = malloc(n * sizeof *u);
  if (by_fill) CHECK(simrng_rngstream_fill(g, u, n) == 0);
  for (size_t i = 0; i < n; i++)
    hash = hash_in(hash, double_bits(by_fill ? u[i] : RngStream_RandU01(g)));
  free(u);
  return hash;
}

static void replay(const char *call, RngStream *g, int by_fill) {
  unsigned long seed[6], state[6];
  if (IS("create")) *g = RngStream_CreateStream("");
  else if (IS("delete")) RngStream_DeleteStream(g);
  else if (IS("start_stream")) RngStream_ResetStartStream(*g);
  else if (IS("start_substream")) RngStream_ResetStartSubstream(*g);
  else if (IS("next_substream")) RngStream_ResetNextSubstream(*g);
  else if (IS("antithetic")) RngStream_SetAntithetic(*g, (int)read_integer());
  else if (IS("precision")) RngStream_IncreasedPrecis(*g, (int)read_integer());
  else if (IS("u01")) CHECK(double_bits(RngStream_RandU01(*g)) == read_hex());
  else if (IS("hash")) {
    size_t n = (size_t)read_integer();
    CHECK(hash_of_draws(*g, n, by_fill) == read_hex());
  } else if (IS("int")) {
    int i = (int)read_integer(), j = (int)read_integer();
    CHECK(RngStream_RandInt(*g, i, j) == read_integer());
  } else if (IS("advance")) {
    long e = (long)read_integer(), c = (long)read_integer();
    RngStream_AdvanceState(*g, e, c);
  } else if (IS("seed")) {
    read_seed(seed);
    CHECK(RngStream_SetSeed(*g, seed) == read_integer());
  } else {
    CHECK(IS("state"));
    read_seed(seed);
    RngStream_GetState(*g, state);
    CHECK(memcmp(seed, state, sizeof seed) == 0);
  }
}

int main(int argc, char **argv) {
  RngStream streams[4] = {NULL, NULL, NULL, NULL};
  char call[32];
  int rows = 0;
  for (; scanf("%31s", call) == 1; rows++) {
    if (IS("package_seed")) {
      unsigned long seed[6];
      read_seed(seed);
      CHECK(RngStream_SetPackageSeed(seed) == read_integer());
    } else {
      replay(call, &streams[read_integer()], argc > 1 && strcmp(argv[1], "fill") == 0);
    }
  }
  for (int k = 0; k < 4; k++) RngStream_DeleteStream(&streams[k]);
  printf("%d rows\n", rows);
  return 0;
}
