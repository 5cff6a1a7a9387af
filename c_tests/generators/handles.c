/* Handles, numbered streams and direct RngStreams. */

#include <math.h>

#include "../check.h"
#include "RngStream.h"
#include "simrng.h"

#define FAILS(call, cause) CHECK((call) == -1 && strstr(simrng_last_error(), cause))

static void ignore_message(int level, const char *message, void *context) {
  (void)level, (void)message, (void)context;
}

static simrng *create(const char *spec) {
  simrng *g;
  CHECK(simrng_new(spec, &g) == 0);
  return g;
}

static uint64_t raw(simrng *g) {
  uint64_t z;
  CHECK(simrng_raw(g, &z) == 0);
  return z;
}

/* Prints each name with a hash of its numbers, for comparison with the Rust API's. */
static void every_generator(void) {
  enum { N = 700 };
  for (int i = 0; i < simrng_catalogue_size(); i++) {
    simrng_entry entry;
    simrng *g, *copy, *restored;
    char *saved;
    double filled[N];
    uint64_t hash = HASH_START, largest;
    CHECK(simrng_catalogue_entry(i, &entry) == 0 && *entry.summary && *entry.period);
    g = create(entry.example);
    CHECK(simrng_raw_max(g, &largest) == 0 && raw(g) <= largest);
    CHECK(simrng_clone(g, &copy) == 0 && simrng_save(g, &saved) == 0);
    CHECK(simrng_restore(saved, &restored) == 0 && simrng_fill(copy, filled, N) == 0);
    for (int k = 0; k < N; k++) {
      CHECK(simrng_uniform(g) == filled[k] && simrng_uniform(restored) == filled[k]);
      hash = hash_in(hash, double_bits(filled[k]));
    }
    printf("%s %s %" PRIx64 "\n", entry.name, entry.verdict, hash);
    simrng_free_text(saved);
    simrng_free(restored);
    simrng_free(copy);
    simrng_free(g);
  }
}

static void jumps(void) {
  simrng *g = create("minstd(seed=1)");
  CHECK(simrng_jump(g, 9999) == 0 && raw(g) == 1043618065);
  CHECK(simrng_jump(g, -10000) == 0 && raw(g) == 16807);
  CHECK(simrng_jump_pow2(g, 14) == 0 && simrng_jump_back_pow2(g, 13) == 0);
  CHECK(simrng_jump(g, 9998 - 8192) == 0 && raw(g) == 1043618065);
  CHECK(simrng_reseed(g, 2) == 0 && raw(g) == 2 * 16807);
  simrng_free(g);
}

static void streams(void) {
  simrng *g = create("mrg32k3a(r_seed=123)");
  uint64_t stream, substream;
  int64_t up, down;
  char *spec;
  CHECK(simrng_seek(g, 1, 0) == 0);
  double first = simrng_uniform(g);
  CHECK(simrng_next_substream(g) == 0 && simrng_uniform(g) == 0.4877355940288407);
  CHECK(simrng_stream(g, &stream) == 0 && simrng_substream(g, &substream) == 0);
  CHECK(stream == 1 && substream == 1);
  CHECK(simrng_reset_substream(g) == 0 && simrng_integer(g, INT64_MIN, INT64_MAX, &up) == 0);
  CHECK(simrng_reset_substream(g) == 0 && simrng_set_antithetic(g, 1) == 0);
  CHECK(simrng_integer(g, INT64_MIN, INT64_MAX, &down) == 0 && down == ~up);
  CHECK(simrng_reset_stream(g) == 0 && simrng_spec(g, &spec) == 0);
  CHECK(strstr(spec, "stream=1") && simrng_uniform(g) == 1 - first);
  simrng_free_text(spec);
  simrng_free(g);
}

static void failures_change_nothing(void) {
  simrng *g = create("minstd(seed=1)"), *square = create("midsquare"), *out = g;
  simrng_entry entry;
  int64_t integer = 7;
  char *saved;
  FAILS(simrng_new("minstb", &out), "minstd");
  FAILS(simrng_new("minstd(sead=1)", &out), "seed");
  FAILS(simrng_new("minstd(seed=0)", &out), "seed");
  FAILS(simrng_new("\xff", &out), "UTF-8");
  FAILS(simrng_new(NULL, &out), "spec is NULL");
  FAILS(simrng_new("minstd", NULL), "out is NULL");
  FAILS(simrng_clone(NULL, &out), "g is NULL");
  CHECK(simrng_save(g, &saved) == 0);
  saved[strlen(saved) / 2] ^= 1;
  FAILS(simrng_restore(saved, &out), "damaged");
  FAILS(simrng_raw(g, NULL), "out is NULL");
  FAILS(simrng_integer(g, 2, 1, &integer), "empty");
  FAILS(simrng_seek(g, UINT64_MAX, 0), "stream");
  FAILS(simrng_jump_pow2(g, -1), "negative");
  FAILS(simrng_jump_pow2(g, 4097), "4096");
  FAILS(simrng_jump(square, INT64_MAX), "jump");
  FAILS(simrng_reseed(g, 0), "seed");
  FAILS(simrng_catalogue_entry(-1, &entry), "valid range");
  CHECK(isnan(simrng_uniform(NULL)));
  CHECK(out == g && integer == 7 && raw(g) == 16807);
  simrng_free_text(saved);
  simrng_free(square);
  simrng_free(g);
  simrng_free(NULL);
}

static void numbered_streams(void) {
  simrng_usage usage;
  for (int j = 0; j < 4; j++) {
    RngStream g = RngStream_CreateStream("");
    double first = RngStream_RandU01(g);
    CHECK(simrng_rn(j) == first && simrng_rn_999(j) == RngStream_RandInt(g, 0, 999));
    CHECK(simrng_rn_reset(j) == 0 && simrng_rn(j) == first);
    RngStream_DeleteStream(&g);
  }
  CHECK(simrng_rn_define(1000000, "gpssh(seed=7)") == 0 && simrng_rn_reseed(1000000, 1) == 0);
  CHECK(simrng_rn_skip(1000000, 9999) == 0 && simrng_rn(1000000) == 1720881074 / 2147483647.0);
  FAILS(simrng_rn_define(1000000, "nonesuch"), "nonesuch");
  FAILS(simrng_rn_reseed(1000000, -1), "negative");
  FAILS(simrng_rn_reseed(1000000, 0), "seed");
  CHECK(simrng_rn_reset(1000000) == 0 && simrng_rn_999(1000000) == 345);
  CHECK(simrng_rn_usage(1000000, &usage) == 0 && usage.draws == 2 && usage.reseeds == 1);
  FAILS(simrng_rn_999(1000001), "0 to 1000000");
  CHECK(isnan(simrng_rn(-1)));
}

static void check_same_fields(RngStream a, RngStream b) {
  CHECK(memcmp(a, b, offsetof(struct RngStream_InfoState, name)) == 0);
  CHECK(a->name ? strcmp(a->name, b->name) == 0 : !b->name);
}

static void direct_rngstreams(void) {
  const uint32_t seed[6] = {1, 2, 3, 4, 5, 6}, zeros[6] = {0};
  const unsigned long package[6] = {1, 2, 3, 4, 5, 6};
  RngStream direct = NULL;
  for (int own_seed = 0; own_seed < 2; own_seed++) {
    if (own_seed) CHECK(RngStream_SetPackageSeed(package) == 0);
    for (int n = 0; n < 40; n++) {
      CHECK(simrng_rngstream_new("g", own_seed ? seed : NULL, n, 3 * n, &direct) == 0);
      RngStream looped = RngStream_CreateStream("g");
      for (int k = 0; k < 3 * n; k++) RngStream_ResetNextSubstream(looped);
      check_same_fields(direct, looped);
      RngStream_DeleteStream(&looped);
      RngStream_DeleteStream(&direct);
    }
  }
  FAILS(simrng_rngstream_new(NULL, NULL, 0, UINT64_C(1) << 51, &direct), "substream");
  FAILS(simrng_rngstream_new(NULL, zeros, 0, 0, &direct), "all zero");
  CHECK(direct == NULL);
}

static void saved_rngstreams(void) {
  const char *names[] = {NULL, "", "two words\n\xff crc32="};
  for (size_t i = 0; i < COUNT(names); i++) {
    RngStream g = RngStream_CreateStream(names[i]), restored = NULL;
    char *saved;
    RngStream_ResetNextSubstream(g);
    RngStream_SetAntithetic(g, -3);
    RngStream_IncreasedPrecis(g, (int)i);
    RngStream_RandU01(g);
    CHECK(simrng_rngstream_save(g, &saved) == 0 && !strchr(saved, '\n'));
    CHECK(simrng_rngstream_restore(saved, &restored) == 0);
    check_same_fields(g, restored);
    RngStream_DeleteStream(&restored);
    saved[strlen(saved) - 20] = '\0';
    FAILS(simrng_rngstream_restore(saved, &restored), "cut short");
    simrng_free_text(saved);
    RngStream_DeleteStream(&g);
  }
}

/* Prints the stream that is saved on standard input. */
static void open_rngstream(void) {
  char text[1024];
  RngStream g;
  CHECK(fgets(text, sizeof text, stdin) && simrng_rngstream_restore(text, &g) == 0);
  RngStream_WriteStateFull(g);
  RngStream_DeleteStream(&g);
}

int main(int argc, char **argv) {
  simrng_set_message_handler(ignore_message, NULL);
  CASE(every_generator);
  CASE(jumps);
  CASE(streams);
  CASE(failures_change_nothing);
  CASE(numbered_streams);
  CASE(direct_rngstreams);
  CASE(saved_rngstreams);
  CASE(open_rngstream);
  return 2;
}
