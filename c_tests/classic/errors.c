/* One case for each way to misuse the classic calls. A second argument installs a message handler,
 * which prints to stdout. Each case checks what the call returns, if it returns. */

#include <limits.h>
#include <math.h>

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

static double good[6] = {1, 2, 3, 4, 5, 6};
static struct RngStream_InfoState g = {{1, 2, 3, 4, 5, 6}, {1, 1, 1, 1, 1, 1}, {0}, 0, 0, NULL};

/* Mistakes with a defined result. Each is made twice. */

static void zero_seed(void) {
  for (int i = 0; i < 2; i++) lcgrandst(0, 1);
  CHECK(lcgrand(1) == 0x1p-24f && lcgrand(1) == 0x1p-24f && lcgrandgt(1) == 0);
}

static void negative_seed(void) {
  for (int i = 0; i < 2; i++) lcgrandst(-1, 1);
  CHECK(lcgrandgt(1) == -1 && float_bits(lcgrand(1)) == 0x3f34daf1);
}

static void unreduced_word(void) {
  double unreduced[6] = {1, 2, 4294967087.0 + 3, 4, 5, 4294944443.0 + 6}, state[6];
  for (int i = 0; i < 2; i++) mrandst(unreduced, 1);
  mrandgt(state, 1);
  CHECK(memcmp(state, unreduced, sizeof state) == 0);
  mrandst(good, 2);
  for (int i = 0; i < 5; i++) CHECK(mrand(1) == mrand(2));
}

static void zero_triple(void) {
  memset(g.Cg, 0, sizeof g.Cg);
  for (int i = 0; i < 2; i++) CHECK(RngStream_RandU01(&g) == 4294967087.0 * 0x1.000000d00000bp-32);
}

static void reversed_range(void) {
  for (int i = 0; i < 2; i++) {
    struct RngStream_InfoState twin = g;
    CHECK(RngStream_RandInt(&g, 9, 1) == 9 + (int)(-7.0 * RngStream_RandU01(&twin)));
  }
}

/* Failures with a status. */

static void bad_package_seed(void) {
  unsigned long seed[6] = {1, 1, 1, 1, 4294944443UL, 1};
  CHECK(RngStream_SetPackageSeed(seed) == -1);
  CHECK(strstr(simrng_last_error(), "4294944443"));
  RngStream_GetPackageSeed(seed);
  CHECK(seed[0] == 12345 && seed[4] == 12345);
}

static void zero_stream_seed(void) {
  const unsigned long seed[6] = {0, 0, 0, 1, 1, 1};
  CHECK(RngStream_SetSeed(&g, seed) == -1 && g.Cg[0] == 1 && g.Bg[0] == 1);
}

static void fill_bad_stream(void) {
  float u = 2;
  CHECK(simrng_lcgrand_fill(101, &u, 1) == -1 && u == 2);
}

static void fill_null(void) {
  double before[6], after[6];
  mrandgt(before, 1);
  CHECK(simrng_mrand_fill(1, NULL, 5) == -1);
  mrandgt(after, 1);
  CHECK(memcmp(before, after, sizeof after) == 0);
}

static void fill_negative_length(void) {
  double u = 2;
  CHECK(simrng_rngstream_fill(&g, &u, (size_t)-1) == -1 && u == 2 && g.Cg[0] == 1);
}

/* Undefined in the originals. */

static void lcgrand_101(void) { CHECK(isnan(lcgrand(101))); }
static void lcgrand_negative(void) { CHECK(isnan(simrng_lcgrand_double(-1))); }
static void lcgrandst_101(void) { lcgrandst(1, 101); }
static void lcgrandgt_101(void) { CHECK(lcgrandgt(101) == -1); }
static void mrand_10001(void) { CHECK(isnan(mrand(10001))); }
static void mrandst_null(void) { mrandst(NULL, 1); }
static void mrandgt_null(void) { mrandgt(NULL, 1); }
static void randu01_null(void) { CHECK(isnan(RngStream_RandU01(NULL))); }
static void randint_null(void) { CHECK(RngStream_RandInt(NULL, 1, 6) == INT_MIN); }
static void reset_null(void) { RngStream_ResetStartStream(NULL); }
static void advance_null(void) { RngStream_AdvanceState(NULL, 1, 1); }
static void delete_null(void) { RngStream_DeleteStream((RngStream *)NULL); }

static void set_bad_word(double word) {
  double seed[6] = {9, 9, 9, 9, word, 9}, state[6];
  mrandst(good, 1);
  mrandst(seed, 1);
  mrandgt(state, 1);
  CHECK(memcmp(state, good, sizeof state) == 0);
}

static void mrandst_fraction(void) { set_bad_word(0.5); }
static void mrandst_negative(void) { set_bad_word(-1); }
static void mrandst_nan(void) { set_bad_word(NAN); }
static void mrandst_too_large(void) { set_bad_word(0x1p32); }

static void garbage_state(void) {
  g.Cg[3] = 1e300;
  CHECK(isnan(RngStream_RandU01(&g)) && g.Cg[0] == 1 && g.Cg[3] == 1e300);
}

static void print_message(int level, const char *message, void *context) {
  fprintf(context, "handler %d: %s\n", level, message);
}

/* For a host that cannot pass a callback. */
static void without_exits(void) {
  char version[32];
  simrng_set_exit_on_error(0);
  CHECK(isnan(simrng_rn(-1)) && strstr(simrng_last_error(), "0 to 1000000"));
  CHECK(isnan(lcgrand(101)) && isnan(mrand(-1)) && isnan(simrng_uniform(NULL)) && simrng_rn_999(-1) == -1);
  CHECK(simrng_rn_fill(1, NULL, 2) == -1 && simrng_rn_fill(1, NULL, 0) == 0 && simrng_rn_next_substream(-1) == -1);
  sprintf(version, "%d.%d.%d", SIMRNG_VERSION_MAJOR, SIMRNG_VERSION_MINOR, SIMRNG_VERSION_PATCH);
  printf("%s %s %s\n", simrng_version(), SIMRNG_VERSION, version);
  simrng_set_exit_on_error(1);
  lcgrand(102);
}

/* Only the second of these substreams is too short for its draws. */
static void overrun_substream(void) {
  CHECK(simrng_rn_define(3, "minstd(stream_length=100000, substream_length=1000)") == 0);
  for (int draws = 1000; draws <= 1001; draws++) {
    for (int i = 0; i < draws; i++) simrng_rn(3);
    CHECK(simrng_rn_next_substream(3) == 0);
  }
}

int main(int argc, char **argv) {
  CHECK(strcmp(simrng_last_error(), "") == 0);
  if (argc > 2) simrng_set_message_handler(print_message, stdout);
  printf("buffered output\n");
  CASE(zero_seed);
  CASE(without_exits);
  CASE(overrun_substream);
  CASE(negative_seed);
  CASE(unreduced_word);
  CASE(zero_triple);
  CASE(reversed_range);
  CASE(bad_package_seed);
  CASE(zero_stream_seed);
  CASE(fill_bad_stream);
  CASE(fill_null);
  CASE(fill_negative_length);
  CASE(lcgrand_101);
  CASE(lcgrand_negative);
  CASE(lcgrandst_101);
  CASE(lcgrandgt_101);
  CASE(mrand_10001);
  CASE(mrandst_null);
  CASE(mrandgt_null);
  CASE(randu01_null);
  CASE(randint_null);
  CASE(reset_null);
  CASE(advance_null);
  CASE(delete_null);
  CASE(mrandst_fraction);
  CASE(mrandst_negative);
  CASE(mrandst_nan);
  CASE(mrandst_too_large);
  CASE(garbage_state);
  return 2;
}
