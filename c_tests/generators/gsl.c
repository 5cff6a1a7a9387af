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
  gsl_rng_set(r, 0);
  CHECK(gsl_errors == 2);
  double u = gsl_rng_uniform(copy);
  CHECK(u != u && gsl_errors == 3);
  gsl_rng_free(copy);
  gsl_rng_free(r);
  simrng_free(g);
}

int main(int argc, char **argv) {
  CASE(oracle);
  CASE(full_range);
  CASE(misuse);
  return 2;
}
