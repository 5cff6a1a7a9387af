/* Each fill gives the numbers, and leaves the state, that single calls would: at every boundary
 * length, at every byte alignment, and without writing outside the array. Prints the backend. */

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

enum { LONGEST = 8200, MARGIN = 128, CANARY = 0x5a };
static unsigned char filled[LONGEST * sizeof(double) + 2 * MARGIN], expected[sizeof filled];

static void compare_and_reset(void) {
  CHECK(memcmp(filled, expected, sizeof filled) == 0);
  memset(filled, CANARY, sizeof filled);
  memset(expected, CANARY, sizeof expected);
}

#define EXPECT(type, draw)                                                                         \
  for (size_t i = 0; i < n; i++) {                                                                 \
    type u = draw;                                                                                 \
    memcpy(expected + offset + i * sizeof u, &u, sizeof u);                                        \
  }                                                                                                \
  compare_and_reset()

static void check(RngStream g, size_t n, size_t offset) {
  void *out = filled + offset;
  double state[6], after[6];

  lcgrandst(lcgrandgt(1), 2);
  CHECK(simrng_lcgrand_fill(1, out, n) == 0);
  EXPECT(float, lcgrand(2));
  CHECK(lcgrandgt(1) == lcgrandgt(2));

  mrandgt(state, 1);
  mrandst(state, 2);
  CHECK(simrng_mrand_fill(1, out, n) == 0);
  EXPECT(double, mrand(2));
  mrandgt(state, 1);
  mrandgt(after, 2);
  CHECK(memcmp(state, after, sizeof state) == 0);

  for (int mode = 0; mode < 4; mode++) {
    g->Anti = mode & 1;
    g->IncPrec = mode & 2;
    struct RngStream_InfoState twin = *g;
    CHECK(simrng_rngstream_fill(g, out, n) == 0);
    EXPECT(double, RngStream_RandU01(&twin));
    CHECK(memcmp(g, &twin, sizeof twin) == 0);
  }
}

int main(void) {
  const size_t boundaries[] = {1,   6,   12,  16,   128,  136,  144,  256,  264,
                               512, 520, 1024, 2048, 2056, 4096, 4104, 8192};
  RngStream g = RngStream_CreateStream("");
  compare_and_reset();
  for (size_t i = 0; i < COUNT(boundaries); i++)
    for (size_t n = boundaries[i] - 1; n <= boundaries[i] + 1; n++) check(g, n, MARGIN);
  for (size_t offset = 0; offset < 64; offset++) check(g, 600 + offset, offset);
  CHECK(simrng_lcgrand_fill(1, NULL, 0) == 0 && simrng_mrand_fill(1, NULL, 0) == 0);
  CHECK(simrng_rngstream_fill(g, NULL, 0) == 0);
  RngStream_DeleteStream(&g);
  printf("backend %s\n", simrng_backend());
  return 0;
}
