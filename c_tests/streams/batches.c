/* Single draws come from batches that are computed ahead, and nothing that a program can see shows
 * it. Each case makes random calls on a numbered stream, and holds it against a plain handle. */

#include <fenv.h>
#include <pthread.h>

#include "../check.h"
#include "../peak_memory.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

enum { ROUNDS = 150, LONGEST = 1300 };

static double doubles[LONGEST];
static float floats[LONGEST];

static simrng *new_handle(const char *spec) {
  simrng *g;
  CHECK(simrng_new(spec, &g) == 0);
  return g;
}

static void copy(simrng **to, const simrng *from) {
  simrng_free(*to);
  CHECK(simrng_clone(from, to) == 0);
}

/* Short ones and long ones are equally likely. */
static int some_length(void) { return rand() % (rand() % 2 ? 6 : LONGEST); }

static void save_and_restore(void) {
  CHECK(simrng_checkpoint_save("c") == 0);
  lcgrand(1), mrand(1), simrng_rn(1);
  CHECK(simrng_checkpoint_restore("c") == 0);
}

static void mrand_stream(void) {
  simrng *g = new_handle("mrand(stream=1)"), *saved = NULL;
  simrng_usage usage;
  double state[6];
  int64_t draws = 0;
  for (int round = 0; round < ROUNDS; round++) {
    const int choice = round ? rand() % 10 : 7, n = some_length();
    if (choice >= 4 && choice < 7) CHECK(simrng_mrand_fill(1, doubles, n) == 0);
    for (int i = 0; i < n && choice < 7; i++, draws++) CHECK((choice < 4 ? mrand(1) : doubles[i]) == simrng_uniform(g));
    if (choice == 7) mrandgt(state, 1), copy(&saved, g);
    if (choice == 8) mrandst(state, 1), copy(&g, saved);
    if (choice == 9) save_and_restore();
    CHECK(simrng_mrand_usage(1, &usage) == 0 && usage.draws == draws);
  }
  simrng_free(g), simrng_free(saved);
}

static float narrow(double u) { return ((long)(u * 0x1p24) | 1) * 0x1p-24f; }

static void lcgrand_in_replication(void) {
  simrng *g = new_handle("mrg32k3a(stream=2^32+3*2^30, substream=1973272912)"), *saved = NULL;
  simrng_usage usage;
  long token = 0;
  int64_t draws = 0;
  CHECK(simrng_set_replication(1) == 0);
  for (int round = 0; round < ROUNDS; round++) {
    const int choice = round ? rand() % 10 : 7, n = some_length();
    if (choice >= 4 && choice < 7) CHECK(simrng_lcgrand_fill(1, floats, n) == 0);
    for (int i = 0; i < n && choice < 7; i++, draws++)
      CHECK((choice < 4 ? lcgrand(1) : floats[i]) == narrow(simrng_uniform(g)));
    if (choice == 7) token = lcgrandgt(1), copy(&saved, g);
    if (choice == 8) lcgrandst(token, 1), copy(&g, saved);
    if (choice == 9) save_and_restore();
    CHECK(simrng_lcgrand_usage(1, &usage) == 0 && usage.draws == draws);
  }
  simrng_free(g), simrng_free(saved);
}

static void ignore_message(int level, const char *message, void *context) { (void)level, (void)message, (void)context; }

static void numbered_streams(void) {
  const char *specs[] = {"mrg32k3a(stream=1)", "gpssh(antithetic=1)", "mt19937", "lcgrand",
                         "quadratic(m=2^32, a2=4, a1=5, c=1)", "shuffle(minstd, randu, size=5)"};
  simrng_set_message_handler(ignore_message, NULL);
  for (size_t k = 0; k < COUNT(specs); k++) {
    simrng *start = new_handle(specs[k]), *g = new_handle(specs[k]);
    simrng_usage usage;
    CHECK((k == 0 || simrng_rn_define(1, specs[k]) == 0) && simrng_rn_usage(1, &usage) == 0);
    int64_t draws = usage.draws;
    for (int round = 0; round < ROUNDS; round++) {
      const int choice = rand() % 12, n = some_length();
      if (choice >= 5 && choice < 8) CHECK(simrng_rn_fill(1, doubles, n) == 0);
      for (int i = 0; i < n && choice < 8; i++, draws++)
        CHECK((choice < 5 ? simrng_rn(1) : doubles[i]) == simrng_uniform(g));
      if (choice == 8) CHECK(simrng_rn_skip(1, n - 3) == simrng_jump(g, n - 3));
      if (choice == 9) CHECK(simrng_rn_next_substream(1) == simrng_next_substream(g));
      if (choice == 10) copy(&g, start);
      if (choice == 10) CHECK(simrng_rn_reset(1) == 0);
      if (choice == 11) save_and_restore();
      CHECK(simrng_rn_usage(1, &usage) == 0 && usage.draws == draws);
    }
    simrng_free(g), simrng_free(start);
  }
}

enum { EACH = 40000 };
static double raced[2 * EACH], serial[2 * EACH];

static void *draw_into(void *out) {
  for (int i = 0; i < EACH; i++) ((double *)out)[i] = simrng_rn(0);
  return NULL;
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Threads that share a GPSS-style stream get each of its numbers once. */
static void shared_numbered_stream(void) {
  pthread_t other;
  simrng *g = new_handle("mrg32k3a");
  CHECK(pthread_create(&other, NULL, draw_into, raced + EACH) == 0);
  draw_into(raced);
  CHECK(pthread_join(other, NULL) == 0 && simrng_fill(g, serial, 2 * EACH) == 0);
  qsort(raced, 2 * EACH, sizeof *raced, compare), qsort(serial, 2 * EACH, sizeof *serial, compare);
  CHECK(memcmp(raced, serial, sizeof raced) == 0);
  simrng_free(g);
}

static void rounding_modes(void) {
  const int modes[] = {FE_DOWNWARD, FE_TOWARDZERO, FE_UPWARD, FE_TONEAREST};
  simrng *plain = new_handle("mrand(stream=3)");
  simrng_set_message_handler(ignore_message, NULL);
  for (size_t mode = 0; mode < COUNT(modes); mode++) {
    CHECK(fesetround(modes[mode]) == 0);
    /* Part of this batch was computed in the mode before. */
    for (int i = 0; i < LONGEST; i++) CHECK(mrand(3) == simrng_uniform(plain));
    CHECK(simrng_mrand_fill(3, doubles, LONGEST) == 0);
    for (int i = 0; i < LONGEST; i++) CHECK(doubles[i] == simrng_uniform(plain));

    for (int flags = 0; flags < 4; flags++) {
      struct RngStream_InfoState bulk = {{1, 2, 3, 4, 5, 6}, {0}, {0}, flags & 1, flags & 2, NULL}, single = bulk;
      CHECK(simrng_rngstream_fill(&bulk, doubles, LONGEST) == 0);
      for (int i = 0; i < LONGEST; i++) CHECK(doubles[i] == RngStream_RandU01(&single));
      CHECK(memcmp(bulk.Cg, single.Cg, sizeof bulk.Cg) == 0);
    }
    for (int replication = 1; replication >= 0; replication--) {
      CHECK(simrng_checkpoint_save("c") == 0 && simrng_set_replication(replication) == 0);
      lcgrandst(7, 1), lcgrandst(7, 2);
      CHECK(simrng_lcgrand_fill(1, floats, LONGEST) == 0);
      for (int i = 0; i < LONGEST; i++) CHECK(floats[i] == lcgrand(2));
      CHECK(simrng_checkpoint_restore("c") == 0);
    }
    for (int k = 0; k < simrng_catalogue_size(); k++) {
      simrng_entry entry;
      CHECK(simrng_catalogue_entry(k, &entry) == 0);
      simrng *bulk = new_handle(entry.example), *single = new_handle(entry.example);
      CHECK(simrng_fill(bulk, doubles, LONGEST) == 0);
      for (int i = 0; i < LONGEST; i++) CHECK(doubles[i] == simrng_uniform(single));
      CHECK(simrng_uniform(bulk) == simrng_uniform(single));
      simrng_free(bulk), simrng_free(single);
    }
  }
  simrng_free(plain);
}

/* Prints the memory that 101 scattered GPSS-style streams and every stream of mrand take. */
static void memory(void) {
  simrng_rn(0);
  const long before = peak_kibibytes();
  for (int j = 0; j <= 1000000; j += 10000) simrng_rn(j);
  for (int stream = 0; stream <= 10000; stream++) mrand(stream);
  printf("%ld", peak_kibibytes() - before);
}

int main(int argc, char **argv) {
  CASE(mrand_stream);
  CASE(lcgrand_in_replication);
  CASE(numbered_streams);
  CASE(shared_numbered_stream);
  CASE(rounding_modes);
  CASE(memory);
  return 2;
}
