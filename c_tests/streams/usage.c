/* The account of the streams, as C sees it. */

#include "../check.h"
#include "../peak_memory.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

#define PERIOD INT64_C(2147483646)

static void skip(int stream, int64_t n) {
  static float numbers[4096];
  for (; n > 0; n -= 4096) CHECK(simrng_lcgrand_fill(stream, numbers, n < 4096 ? n : 4096) == 0);
}

static simrng_usage usage_of(int stream) {
  simrng_usage usage;
  CHECK(simrng_lcgrand_usage(stream, &usage) == 0);
  return usage;
}

static void figures(void) {
  simrng_usage usage;
  int64_t shared = -1;
  skip(1, 99000);
  skip(2, 500);
  usage = usage_of(1);
  CHECK(usage.draws == 99000 && usage.headroom == 1000 && usage.overlap == 0 && !usage.reseeds);
  CHECK(usage_of(2).headroom == PERIOD - 100500 && usage_of(3).draws == 0);
  CHECK(simrng_check_overlap() == 0);

  skip(1, 1200);
  usage = usage_of(1);
  CHECK(usage.headroom == 0 && usage.overlap == 200 && !usage.approximate && !usage.repeated);
  CHECK(simrng_lcgrand_overlap(2, 1, &shared) == 0 && shared == 200);
  CHECK(simrng_lcgrand_overlap(1, 3, &shared) == 0 && shared == 0);
  CHECK(simrng_check_overlap() == 1);

  mrand(9);
  CHECK(simrng_mrand_usage(9, &usage) == 0 && usage.draws == 1);
  CHECK(usage.headroom == INT64_C(9999999999999999));
  CHECK(simrng_report("report.txt") == 0);
}

static void whole_period(void) {
  skip(4, PERIOD);
  CHECK(usage_of(4).repeated == 0 && usage_of(4).headroom == 0);
  skip(4, 5);
}

static void reseed_often(long times) {
  for (long i = 1; i <= times; i++) {
    lcgrandst(i, 50);
    lcgrand(50);
    lcgrandgt(50);
  }
  CHECK(usage_of(50).reseeds == times && usage_of(50).approximate);
  printf("%ld MiB\n", peak_kibibytes() / 1024);
}

/* The overlap of two default streams is still found. */
static void many_reseeds(void) {
  skip(1, 100003);
  lcgrandst(1, 1);
  skip(2, 10);
  reseed_often(100000);
}

static void hundred_million_reseeds(void) { reseed_often(100000000); }

static void print_message(int level, const char *message, void *context) {
  (void)context;
  printf("handler %d: %s\n", level, message);
}

static void handler_at_exit(void) {
  simrng_set_message_handler(print_message, NULL);
  skip(1, 100001);
  skip(2, 1);
}

static void set_replication(void) {
  CHECK(simrng_set_replication(-1) == -1 && simrng_set_replication(INT64_C(4000000001)) == -1);
  for (int64_t r = 3; r >= 0; r--) {
    CHECK(simrng_set_replication(r) == 0 && simrng_replication() == r);
    printf("%.17g\n", lcgrand(1));
    printf("%.17g\n", mrand(1));
  }
}

static void same_replication(void) { CHECK(simrng_set_replication(simrng_replication()) == 0); }

/* In a replication. Every seed read on the way resumes exactly, in any stream and any order. */
static void tokens(void) {
  enum { N = 5000 };
  static long seeds[N];
  static float numbers[N];
  for (int i = 0; i < N; i++) {
    seeds[i] = lcgrandgt(1);
    numbers[i] = lcgrand(1);
    CHECK(seeds[i] >= 1 && seeds[i] <= PERIOD && (long)(numbers[i] * 0x1p24f) % 2 == 1);
    CHECK((long)(numbers[i] * 0x1p24f) == numbers[i] * 0x1p24f && numbers[i] < 1);
  }
  for (int i = N - 2; i >= 0; i--) {
    lcgrandst(seeds[i], i % 101);
    CHECK(lcgrand(i % 101) == numbers[i] && lcgrand(i % 101) == numbers[i + 1]);
  }
}

/* The seeds are the very tokens that the same replication would otherwise return. */
static void fixed_seeds(void) {
  enum { N = 500 };
  long seeds[N];
  float first[N];
  CHECK(simrng_set_replication(1) == 0);
  for (int i = 0; i < N; i++) lcgrand(1), seeds[i] = lcgrandgt(1);
  CHECK(simrng_set_replication(1) == 0);
  for (int i = 0; i < N; i++) lcgrandst(seeds[i], 2), first[i] = lcgrand(2);
  CHECK(simrng_checkpoint_save("c") == 0 && simrng_set_replication(0) == 0 && simrng_checkpoint_restore("c") == 0);
  for (int i = 0; i < N; i++) CHECK(lcgrand(1) > 0 && lcgrandgt(1) != seeds[i]);
  for (int i = 0; i < N; i++) CHECK((lcgrandst(seeds[i], 2), lcgrand(2) == first[i]));
}

int main(int argc, char **argv) {
  CASE(figures);
  CASE(whole_period);
  CASE(many_reseeds);
  CASE(hundred_million_reseeds);
  CASE(handler_at_exit);
  CASE(set_replication);
  CASE(same_replication);
  CASE(tokens);
  CASE(fixed_seeds);
  return 2;
}
