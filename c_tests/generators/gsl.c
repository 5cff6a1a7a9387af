/* simrng_gsl.h, and GSL's own generators as a live oracle. */

#include <gsl/gsl_randist.h>

#include "../check.h"
#include "simrng_gsl.h"

static int gsl_errors;

static void count_error(const char *reason, const char *file, int line, int code) {
  (void)reason, (void)file, (void)line, (void)code;
  gsl_errors++;
}

static void ignore_message(int level, const char *message, void *context) {
  (void)level, (void)message, (void)context;
}

static void compare(const char *spec, const gsl_rng_type *type) {
  simrng *g;
  CHECK(simrng_new(spec, &g) == 0);
  gsl_rng *ours = simrng_gsl_alloc(g), *theirs = gsl_rng_alloc(type);
  for (unsigned long seed = 1; seed < 2000000000; seed += 399999998) {
    gsl_rng_set(ours, seed);
    gsl_rng_set(theirs, seed);
    for (int i = 0; i < 5000; i++) {
      uint64_t raw;
      CHECK(simrng_raw(g, &raw) == 0 && raw == gsl_rng_get(theirs));
      CHECK(gsl_rng_uniform(ours) == gsl_rng_uniform(theirs));
      CHECK(gsl_ran_gaussian(ours, 1) == gsl_ran_gaussian(theirs, 1));
      CHECK(type != gsl_rng_mt19937 || gsl_rng_get(ours) == gsl_rng_get(theirs));
    }
  }
  gsl_rng_free(ours);
  gsl_rng_free(theirs);
  simrng_free(g);
}

static void oracle(void) {
  compare("minstd", gsl_rng_minstd);
  compare("randu", gsl_rng_randu);
  compare("mt19937", gsl_rng_mt19937);
}

/* A 31-bit generator still fills the range that the wrapper states. */
static void full_range(void) {
  simrng *g;
  int high = 0, odd = 0;
  CHECK(simrng_new("minstd", &g) == 0);
  gsl_rng *r = simrng_gsl_alloc(g);
  CHECK(gsl_rng_min(r) == 0 && gsl_rng_max(r) == 0xffffffff);
  for (int i = 0; i < 10000; i++) {
    unsigned long bits = gsl_rng_get(r);
    high += bits >> 31, odd += bits & 1;
  }
  CHECK(abs(high - 5000) < 200 && abs(odd - 5000) < 200);
  gsl_rng_free(r);
  simrng_free(g);
}

static void misuse(void) {
  simrng *g;
  gsl_set_error_handler(count_error);
  simrng_set_message_handler(ignore_message, NULL);
  CHECK(simrng_gsl_alloc(NULL) == NULL && gsl_errors == 1);
  CHECK(simrng_new("minstd", &g) == 0);
  gsl_rng *r = simrng_gsl_alloc(g), *copy = gsl_rng_clone(r);
  double u = gsl_rng_uniform(copy);
  CHECK(u != u && gsl_errors == 2 && strstr(simrng_last_error(), "simrng_clone"));
  gsl_rng_free(copy);
  gsl_rng_free(r);
  simrng_free(g);
}

/* Runs `check` on a gsl_rng of each generator in the catalogue. */
static void for_every_generator(void (*check)(gsl_rng *r, const char *spec)) {
  gsl_set_error_handler(count_error);
  simrng_set_message_handler(ignore_message, NULL);
  for (int k = 0; k < simrng_catalogue_size(); k++) {
    simrng_entry entry;
    simrng *g;
    CHECK(simrng_catalogue_entry(k, &entry) == 0 && simrng_new(entry.example, &g) == 0);
    gsl_rng *r = simrng_gsl_alloc(g);
    gsl_errors = 0;
    check(r, entry.example);
    gsl_rng_free(r);
    simrng_free(g);
  }
}

static void check_seeds(gsl_rng *r, const char *spec) {
  const unsigned long seeds[] = {4294967295UL, 2147483647, (unsigned long)-1, 0};
  simrng *fresh;
  CHECK(simrng_new(spec, &fresh) == 0);
  for (size_t i = 0; i < COUNT(seeds); i++) {
    gsl_rng_set(r, seeds[i]);
    const double u = gsl_rng_uniform(r);
    gsl_rng_set(r, seeds[i]);
    CHECK(gsl_errors == 0 && u >= 0 && u < 1 && u == gsl_rng_uniform(r));
    /* 0 is the default seed, unless it is a seed of its own. */
    if (seeds[i] == 0 && !strstr(spec, "seed") && simrng_reseed(fresh, 0) != 0) CHECK(u == simrng_uniform(fresh));
  }
  simrng_free(fresh);
}

static void any_seed(void) { for_every_generator(check_seeds); }

static void check_rewinding(gsl_rng *r, const char *spec) {
  FILE *file = tmpfile();
  simrng *other;
  CHECK(file && simrng_new(spec, &other) == 0);
  gsl_rng_uniform(r);
  gsl_rng *saved = gsl_rng_clone(r), *elsewhere = simrng_gsl_alloc(other);
  CHECK(gsl_rng_fwrite(file, r) == 0);
  const double first = gsl_rng_uniform(r);
  const unsigned long second = gsl_rng_get(r);
  gsl_rng_set(r, 77);

  rewind(file);
  CHECK(gsl_rng_memcpy(r, saved) == 0 && gsl_rng_fread(file, elsewhere) == 0);
  const double again = gsl_rng_uniform(r);
  if (gsl_errors > 0) CHECK(again != again && strstr(simrng_last_error(), "simrng_save"));
  else CHECK(again == first && gsl_rng_get(r) == second && gsl_rng_uniform(elsewhere) == first);
  if (gsl_errors > 0) puts(spec);
  gsl_rng_free(saved), gsl_rng_free(elsewhere), simrng_free(other), fclose(file);
}

/* Prints the generators whose states are too large. */
static void rewinding(void) { for_every_generator(check_rewinding); }

static void numbered(void) {
  simrng *twin;
  simrng_usage usage;
  gsl_set_error_handler(count_error);
  CHECK(simrng_set_replication(0) == 0 && simrng_new("mrg32k3a(stream=3)", &twin) == 0);
  gsl_rng *r = simrng_gsl_alloc_rn(3), *clone = gsl_rng_clone(r);
  CHECK(gsl_rng_uniform(r) == simrng_uniform(twin) && simrng_rn(3) == simrng_uniform(twin));
  const unsigned long bits = gsl_rng_get(r);
  CHECK(bits >> 16 == (unsigned long)(simrng_uniform(twin) * 65536));
  CHECK((bits & 0xffff) == (unsigned long)(simrng_uniform(twin) * 65536));
  CHECK(simrng_rn_usage(3, &usage) == 0 && usage.draws == 4);

  /* A fixed seed stays in its replication. */
  gsl_rng_set(r, 12345);
  const double ordinary = gsl_rng_uniform(r);
  CHECK(simrng_seek(twin, 3, 12345) == 0 && ordinary == simrng_uniform(twin) && simrng_set_replication(2) == 0);
  gsl_rng_set(r, 12345);
  CHECK(simrng_seek(twin, (2ULL << 32) + (1ULL << 31) + 3, 12345) == 0);
  CHECK(gsl_rng_uniform(r) == simrng_uniform(twin) && gsl_errors == 0);

  CHECK(gsl_isnan(gsl_rng_uniform(clone)) && gsl_errors == 1);
  CHECK(gsl_rng_memcpy(r, clone) == 0 && gsl_isnan(gsl_rng_uniform(r)) && gsl_errors == 2);
  CHECK(simrng_gsl_alloc_rn(-1) == NULL && gsl_errors == 3);
  gsl_rng_free(r), gsl_rng_free(clone), simrng_free(twin);
}

int main(int argc, char **argv) {
  CASE(oracle);
  CASE(full_range);
  CASE(misuse);
  CASE(any_seed);
  CASE(rewinding);
  CASE(numbered);
  return 2;
}
