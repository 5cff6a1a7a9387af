/* Times work on request, so that every call is made from C, as a simulation's would be.
 *
 * Reads lines of "work argument repeats", and answers each with the nanoseconds that they took.
 * simrng, GSL and MKL are shared libraries; the baseline is linked in, from a file of its own. */

#include <math.h>
#include <pthread.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../../c_tests/check.h"
#include "RngStream.h"
#include "baseline.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

#ifdef HAVE_GSL
#include <gsl/gsl_rng.h>
#endif
#ifdef HAVE_MKL
#include <mkl_vsl.h>
#endif

static _Alignas(64) double doubles[4096];
static _Alignas(64) float floats[4096];
static volatile double double_sink;
static volatile float float_sink;
static RngStream stream;
static baseline_stream classic;
static long repeats;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e9 + time.tv_nsec;
}

#define TIME(name, statement)                                                                      \
  if (strcmp(work, name) == 0) {                                                                   \
    double start = now(), sum = 0;                                                                 \
    for (long left = repeats; left > 0; left--) statement;                                         \
    double_sink = sum;                                                                             \
    return now() - start;                                                                          \
  }

/* As a model uses a number: in a formula, and in a decision that the processor cannot foresee. */
#define TIME_IN_USE(name, draw)                                                                    \
  TIME("log_" name, sum -= log(draw))                                                              \
  TIME("branch_" name, if ((draw) < 0.5) double_sink = 1)

/* Fortran's RAND, which takes its stream by reference. */
float rand_(const int *stream);

/* What two threads draw from: neighbours, made one after the other. */
static RngStream neighbouring_streams[2];
static simrng *neighbouring_handles[2];

static void *draw_from_everything(void *number) {
  const int t = (int)(intptr_t)number;
  volatile double sink;
  for (long left = repeats; left > 0; left--) {
    sink = lcgrand(2 + t);
    sink = mrand(2 + t);
    sink = simrng_rn(2 + t);
    sink = RngStream_RandU01(neighbouring_streams[t]);
    sink = simrng_uniform(neighbouring_handles[t]);
  }
  (void)sink;
  return NULL;
}

static double time_threads(int count) {
  pthread_t threads[2];
  double start = now();
  for (intptr_t t = 0; t < count; t++)
    CHECK(pthread_create(&threads[t], NULL, draw_from_everything, (void *)t) == 0);
  for (int t = 0; t < count; t++) pthread_join(threads[t], NULL);
  return now() - start;
}

/* The control: processes share no cache line, but do compete for the machine. */
static double time_two_processes(void) {
  int done[2];
  char byte = 0;
  CHECK(pipe(done) == 0);
  pid_t child = fork();
  CHECK(child >= 0);
  double start = now();
  draw_from_everything(NULL);
  if (child == 0) _exit(write(done[1], &byte, 1) != 1);
  CHECK(read(done[0], &byte, 1) == 1);
  double time = now() - start;
  CHECK(waitpid(child, NULL, 0) == child && close(done[0]) == 0 && close(done[1]) == 0);
  return time;
}

static void make_neighbours(void) {
  for (int t = 0; t < 2; t++) neighbouring_streams[t] = RngStream_CreateStream(NULL);
  CHECK(simrng_new("mrg32k3a", &neighbouring_handles[0]) == 0);
  CHECK(simrng_clone(neighbouring_handles[0], &neighbouring_handles[1]) == 0);
  CHECK(simrng_rn(2) + simrng_rn(3) > 0);
}

static void create_directly(uint64_t number) {
  RngStream created;
  CHECK(simrng_rngstream_new(NULL, NULL, number, number % 1000, &created) == 0);
  simrng_rngstream_free(created);
}

static double time_handle(const char *work, const char *spec) {
  static simrng *g;
  simrng_free(g);
  CHECK(simrng_new(spec, &g) == 0);
  TIME("handle", double_sink = simrng_uniform(g));
  TIME("handle_log", sum -= log(1 - simrng_uniform(g)));
  TIME("handle_fill", simrng_fill(g, doubles, COUNT(doubles)));
  return -1;
}

static double time_peer(const char *work, const char *generator) {
#ifdef HAVE_GSL
  static gsl_rng *gsl;
  for (const gsl_rng_type **type = gsl_rng_types_setup(); *type; type++)
    if (strcmp((*type)->name, generator) == 0) gsl_rng_free(gsl), gsl = gsl_rng_alloc(*type);
  TIME("gsl", double_sink = gsl_rng_uniform(gsl));
#endif
#ifdef HAVE_MKL
  static VSLStreamStatePtr mkl;
  const int method = VSL_RNG_METHOD_UNIFORM_STD;
  if (mkl) vslDeleteStream(&mkl);
  CHECK(vslNewStream(&mkl,
                     strcmp(generator, "mcg31") == 0     ? VSL_BRNG_MCG31
                     : strcmp(generator, "mt19937") == 0 ? VSL_BRNG_MT19937
                                                         : VSL_BRNG_MRG32K3A,
                     12345) == VSL_STATUS_OK);
  TIME("mkl_floats", vsRngUniform(method, mkl, COUNT(floats), floats, 0, 1));
  TIME("mkl_doubles", vdRngUniform(method, mkl, COUNT(doubles), doubles, 0, 1));
#endif
  fprintf(stderr, "no such work: %s %s\n", work, generator);
  exit(2);
}

/* Each of these loops goes round `mask` + 1 streams, or that many seeds. */
static double time_in_use(const char *work, long mask) {
  static long first_new_seed = 1;
  static const int one = 1;
  const long new_seeds = first_new_seed = (first_new_seed + repeats) % 1000000000;
  RngStream g = stream;
  TIME_IN_USE("baseline_lcgrand", baseline_lcgrand(1 + (left & mask)));
  TIME_IN_USE("baseline_mrand", baseline_mrand(left & mask));
  TIME_IN_USE("baseline_randu01", baseline_uniform(&classic));
  TIME_IN_USE("lcgrand", lcgrand(1 + (left & mask)));
  TIME_IN_USE("lcgrand_double", simrng_lcgrand_double(1));
  TIME_IN_USE("rand", rand_(&one));
  TIME_IN_USE("mrand", mrand(left & mask));
  TIME_IN_USE("randu01", RngStream_RandU01(g));
  TIME_IN_USE("rn", simrng_rn(left & mask));
  TIME("log_empty_call", (simrng_rngstream_free(NULL), sum -= log(0.25 + (left & 255) * 0x1p-9)));
  TIME("rn", double_sink = simrng_rn(left & mask));
  TIME("reseed", (lcgrandst(1234567 * (1 + (left & mask)), 20), float_sink = lcgrand(20)));
  TIME("reseed_new", (lcgrandst(1 + (2 * (new_seeds + left) & 0x3fffffff), 21), float_sink = lcgrand(21)));
  TIME("read_seed", (double_sink = lcgrandgt(22), float_sink = lcgrand(22)));
  return -1;
}

static double time_work(const char *work, const char *argument) {
  const long n = atol(argument);
  const double in_use = time_in_use(work, n - 1);
  RngStream g = stream;
  if (in_use >= 0) return in_use;
  TIME("baseline_lcgrand", float_sink = baseline_lcgrand(1));
  TIME("baseline_mrand", double_sink = baseline_mrand(0));
  TIME("baseline_randu01", double_sink = baseline_uniform(&classic));
  TIME("baseline_advance_power", baseline_advance(&classic, n, 0));
  TIME("baseline_advance_count", baseline_advance(&classic, 0, n));
  TIME("baseline_next_substream", baseline_next_substream(&classic));
  TIME("empty_call", simrng_rngstream_free(NULL));
  TIME("memset", memset(*(double *volatile[]){doubles}, 0, (size_t)n * sizeof *doubles));
  TIME("lcgrand", float_sink = lcgrand(1));
  TIME("mrand", double_sink = mrand(0));
  TIME("randu01", double_sink = RngStream_RandU01(g));
  TIME("lcgrand_fill", simrng_lcgrand_fill(1, floats, (size_t)n));
  TIME("mrand_fill", simrng_mrand_fill(0, doubles, (size_t)n));
  TIME("rngstream_fill", simrng_rngstream_fill(g, doubles, (size_t)n));
  TIME("advance_power", RngStream_AdvanceState(g, n, 0));
  TIME("advance_count", RngStream_AdvanceState(g, 0, n));
  TIME("next_substream", RngStream_ResetNextSubstream(g));
  TIME("create_directly", create_directly((uint64_t)(n + left)));
  if (strncmp(work, "handle", 6) == 0) return time_handle(work, argument);
  if (strcmp(work, "threads") == 0) return time_threads((int)n);
  if (strcmp(work, "two_processes") == 0) return time_two_processes();
  return time_peer(work, argument);
}

/* A ratio means nothing unless both sides do the same work. */
static void check_baseline(void) {
  memcpy(classic.current, stream->Cg, sizeof classic.current);
  memcpy(classic.substream, stream->Bg, sizeof classic.substream);
  baseline_next_substream(&classic);
  RngStream_ResetNextSubstream(stream);
  baseline_advance(&classic, 127, 1000000000000);
  RngStream_AdvanceState(stream, 127, 1000000000000);
  for (int i = 0; i < 10000; i++) {
    CHECK(baseline_lcgrand(1) == lcgrand(1) && baseline_mrand(0) == mrand(0));
    CHECK(baseline_uniform(&classic) == RngStream_RandU01(stream));
  }
}

int main(void) {
  char work[64], argument[256];
  stream = RngStream_CreateStream("");
  if (simrng_replication() == 0) check_baseline();
  make_neighbours();
  printf("%s\n", simrng_backend());
  while (fflush(stdout) == 0 && scanf("%63s %255s %ld", work, argument, &repeats) == 3)
    printf("%.0f\n", time_work(work, argument));
  return 0;
}
