/* Variates through every way that C has to ask for them. */

#include <math.h>
#include <pthread.h>

#include "../check.h"
#include "simrng.h"

static simrng_dist *prepared(const char *spec) {
  simrng_dist *d;
  CHECK(simrng_dist_new(spec, &d) == 0);
  return d;
}

/* Reads lines of "spec | hash", and prints them with the hashes that this build gives. */
static void pins(void) {
  static double x[3001];
  char spec[256];
  while (scanf(" %255[^|]| %*s", spec) == 1) {
    simrng_dist *d = prepared(spec);
    uint64_t hash = HASH_START;
    CHECK(simrng_rn_reset(1) == 0 && simrng_rn_variate_fill(1, d, x, COUNT(x)) == 0);
    for (size_t i = 0; i < COUNT(x); i++) hash = hash_in(hash ^ hash >> 32, double_bits(x[i]));
    for (double v = 0.3; v > 1e-21; v /= 7) {
      hash = hash_in(hash ^ hash >> 32, double_bits(simrng_dist_quantile(d, v)));
      hash = hash_in(hash ^ hash >> 32, double_bits(simrng_dist_quantile(d, 1 - v)));
    }
    printf("%s| %016" PRIx64 "\n", spec, hash);
    simrng_dist_free(d);
  }
}

static const char *specs[] = {
    "uniform(low=2, high=5)",         "exponential(mean=2)",
    "normal(mean=10, sd=2)",          "lognormal(mu=1, sigma=0.5)",
    "lognormal(mu=50, sigma=0.01)",   "weibull(shape=1.5, scale=2)",
    "gamma(shape=2.5, scale=0.4)",    "gamma(shape=0.1, scale=2)",
    "beta(a=2.5, b=0.4)",             "triangular(low=1, mode=2, high=5)",
    "poisson(mean=4)",                "poisson(mean=1e6)",
    "binomial(n=300, p=0.4)"};
enum { SPECS = COUNT(specs) };
static simrng_dist *distributions[SPECS];

static double plain(int j, int which) {
  switch (which) {
  case 0: return simrng_rn_uniform(j, 2, 5);
  case 1: return simrng_rn_exponential(j, 2);
  case 2: return simrng_rn_normal(j, 10, 2);
  case 3: return simrng_rn_lognormal(j, 1, 0.5);
  case 4: return simrng_rn_lognormal(j, 50, 0.01);
  case 5: return simrng_rn_weibull(j, 1.5, 2);
  case 6: return simrng_rn_gamma(j, 2.5, 0.4);
  case 7: return simrng_rn_gamma(j, 0.1, 2);
  case 8: return simrng_rn_beta(j, 2.5, 0.4);
  case 9: return simrng_rn_triangular(j, 1, 2, 5);
  case 10: return simrng_rn_poisson(j, 4);
  case 11: return simrng_rn_poisson(j, 1e6);
  default: return simrng_rn_binomial(j, 300, 0.4);
  }
}

static void prepare_all(void) {
  for (int i = 0; i < SPECS; i++) distributions[i] = prepared(specs[i]);
}

static unsigned below(unsigned bound) {
  static uint64_t state = 1;
  state = state * UINT64_C(6364136223846793005) + 1;
  return (unsigned)(state >> 33) % bound;
}

/* A numbered stream, with all its batches, against the quantiles of a plain generator's uniforms. */
static void any_mix(void) {
  static double x[2500];
  simrng *g;
  simrng_usage usage;
  prepare_all();
  CHECK(simrng_new("mrg32k3a(stream=1)", &g) == 0);
  for (int round = 0; round < 500; round++) {
    const int which = below(SPECS), way = below(6);
    const size_t n = below(4) ? below(20) : below(COUNT(x));
    const simrng_dist *d = distributions[which];
    CHECK(simrng_rn_usage(1, &usage) == 0);
    const int64_t before = usage.draws;
    if (way == 0) CHECK(simrng_rn_variate_fill(1, d, x, n) == 0);
    for (size_t i = 0; i < n; i++) {
      const int now = way == 1 ? (int)below(SPECS) : which;
      if (way > 0) x[i] = way < 4 ? plain(1, now) : simrng_rn_variate(1, d);
      const double expected = i % 2 ? simrng_variate(g, distributions[now])
                                    : simrng_dist_quantile(distributions[now], simrng_uniform(g));
      CHECK(double_bits(x[i]) == double_bits(expected));
    }
    CHECK(simrng_rn_usage(1, &usage) == 0 && usage.draws == before + (int64_t)n);
    CHECK(simrng_rn(1) == simrng_uniform(g));
    if (below(20) == 0) CHECK(simrng_rn_skip(1, -3) == 0 && simrng_jump(g, -3) == 0);
    if (below(50) == 0) CHECK(simrng_rn_next_substream(1) == 0 && simrng_next_substream(g) == 0);
  }
  simrng_free(g);
}

/* The library may give a new distribution the address of one that was freed. */
static void one_after_another(void) {
  for (int value = 0; value < 30; value++) {
    char spec[64];
    sprintf(spec, "integer(low=%d, high=%d)", value, value);
    simrng_dist *d = prepared(spec);
    for (int i = 0; i < 100; i++) CHECK(simrng_rn_variate(1, d) == value);
    simrng_dist_free(d);
  }
}

static void checkpoints_and_replications(void) {
  double first[40];
  for (int which = 0; which < SPECS; which++) {
    for (int i = 0; i < 700; i++) plain(2, which);
    CHECK(simrng_checkpoint_save("saved") == 0);
    for (size_t i = 0; i < COUNT(first); i++) first[i] = plain(2, which);
    for (int i = 0; i < which % 2 * 600; i++) plain(2, which);
    CHECK(simrng_checkpoint_restore("saved") == 0);
    for (size_t i = 0; i < COUNT(first); i++) CHECK(plain(2, which) == first[i]);
  }
  for (int i = 0; i < 700; i++) simrng_rn_exponential(2, 2);
  CHECK(simrng_set_replication(5) == 0);
  const double x = simrng_rn_exponential(2, 2);
  CHECK(simrng_rn_reset(2) == 0 && fabs(x + 2 * log1p(-simrng_rn(2))) < 1e-13);
}

enum { THREADS = 3, EACH = 20000 };

/* Each thread's distribution gives a range of its own, so another's variate would show. */
static void *draw_from_shared_stream(void *number) {
  const double mu = 10.0 * (double)(intptr_t)number, low = exp(mu - 4), high = exp(mu + 4);
  for (int i = 0; i < EACH; i++) {
    const double x = simrng_rn_lognormal(3, mu, 0.5);
    CHECK(low < x && x < high);
    if (i % 100 == 0) CHECK(simrng_rn_variate(3, distributions[8]) <= 1 && plain(3, 8) <= 1);
  }
  return NULL;
}

static void threads(void) {
  pthread_t thread[THREADS];
  simrng_usage usage;
  prepare_all();
  for (intptr_t t = 0; t < THREADS; t++)
    CHECK(pthread_create(&thread[t], NULL, draw_from_shared_stream, (void *)t) == 0);
  for (int t = 0; t < THREADS; t++) CHECK(pthread_join(thread[t], NULL) == 0);
  CHECK(simrng_rn_usage(3, &usage) == 0 && usage.draws == THREADS * (EACH + EACH / 50));
}

#define REFUSED(failed, cause) CHECK((failed) && strstr(simrng_last_error(), cause))

static void errors(void) {
  simrng_dist *d = prepared("normal(mean=0, sd=1)"), *untouched = d;
  simrng *g;
  simrng_usage usage;
  double x = 7;
  CHECK(simrng_new("mrg32k3a", &g) == 0);
  simrng_set_exit_on_error(0);
  for (int i = 0; i < 600; i++) simrng_rn_gamma(1, 2, 1), simrng_rn_exponential(1, 1);
  REFUSED(isnan(simrng_rn_uniform(1, 2, 1)), "high must be above 2");
  REFUSED(isnan(simrng_rn_exponential(1, -1)), "simrng_rn_exponential: mean must be from 1e-30");
  REFUSED(isnan(simrng_rn_exponential(-1, 1)), "stream -1 is outside");
  REFUSED(isnan(simrng_rn_normal(1, NAN, 1)), "mean must be from -1e30 to 1e30, not NaN");
  REFUSED(isnan(simrng_rn_lognormal(1, 0, 0)), "sigma must be");
  REFUSED(isnan(simrng_rn_gamma(1, 2, INFINITY)), "scale must be");
  REFUSED(isnan(simrng_rn_weibull(1, 0, 1)), "shape must be from 0.05");
  REFUSED(isnan(simrng_rn_beta(1, 2, INFINITY)), "b must be");
  REFUSED(isnan(simrng_rn_triangular(1, 0, 2, 1)), "mode must be from 0 to 1");
  REFUSED(isnan(simrng_rn_poisson(1, -1)), "mean must be from 0");
  REFUSED(isnan(simrng_rn_binomial(1, 2.5, 0.5)), "n must be a whole number");
  REFUSED(isnan(simrng_rn_variate(1, NULL)), "the distribution d is NULL");
  REFUSED(isnan(simrng_rn_variate(1000001, d)), "0 to 1000000");
  REFUSED(isnan(simrng_dist_quantile(d, 1.5)), "u must be from 0 to 1, not 1.5");
  REFUSED(isnan(simrng_dist_quantile(NULL, 0.5)), "is NULL");
  REFUSED(isnan(simrng_variate(NULL, d)), "the generator g is NULL");
  REFUSED(isnan(simrng_variate(g, NULL)), "the distribution d is NULL");
  REFUSED(simrng_rn_variate_fill(1, d, NULL, 1) == -1, "out is NULL");
  REFUSED(simrng_rn_variate_fill(1, d, &x, (size_t)-1) == -1, "was it negative?");
  REFUSED(simrng_variate_fill(g, NULL, &x, 1) == -1, "is NULL");
  REFUSED(simrng_dist_new("normal(mean=0, sd=-1)", &untouched) == -1, "sd must be");
  REFUSED(simrng_dist_new(NULL, &untouched) == -1, "spec is NULL");
  CHECK(x == 7 && untouched == d && simrng_rn_variate_fill(1, d, NULL, 0) == 0);
  CHECK(simrng_rn_usage(1, &usage) == 0 && usage.draws == 1200);
  CHECK(simrng_variate_fill(g, d, &x, 1) == 0 && x == simrng_dist_quantile(d, 0.12701112204657714));
  simrng_dist_free(NULL);
  simrng_dist_free(d);
  simrng_free(g);
}

static void unchecked_error(void) { simrng_rn_exponential(1, 0); }

int main(int argc, char **argv) {
  CASE(pins);
  CASE(any_mix);
  CASE(one_after_another);
  CASE(checkpoints_and_replications);
  CASE(threads);
  CASE(errors);
  CASE(unchecked_error);
  return 2;
}
