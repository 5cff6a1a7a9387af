/* simrng.h declares what the classic generators never had: bulk fills, every textbook generator
 * behind one handle, numbered streams for GPSS-style tools, variates, overlap checks, replications
 * and checkpoints. docs/library.md has examples.
 *
 * Errors. Unless it says otherwise, a function that returns int returns 0 on success. On failure it
 * returns -1, changes neither the generator nor its outputs, and never exits. A draw has no status
 * to return, so an error in a draw calls exit(1). To prevent that, call simrng_set_exit_on_error(0)
 * or install a message handler. The cause of every error goes to that handler, or else to stderr,
 * and simrng_last_error() returns it.
 *
 * Variates. Each is the quantile of exactly one uniform, so it never falls as that uniform rises,
 * and it has the same bits on every machine. A call that fails uses no uniform. docs/models.md
 * describes the distributions.
 *
 * Pointers. NULL is an error, unless a function says that it is not. The library reads or copies a
 * string during the call, and never keeps your pointer to it.
 *
 * Threads. Different streams and handles may be used from different threads at once. Threads that
 * share a numbered stream get valid numbers in no promised order. They must not share a handle.
 *
 * Generated from src/ffi/ by `make headers`. Licence: MIT OR Apache-2.0.
 */

#ifndef SIMRNG_H
#define SIMRNG_H

#include <stddef.h>
#include <stdint.h>

/* The version of this header. simrng_version() returns that of the library. */
#define SIMRNG_VERSION "0.1.0"
#define SIMRNG_VERSION_MAJOR 0
#define SIMRNG_VERSION_MINOR 1
#define SIMRNG_VERSION_PATCH 0

/* Defined in RngStream.h. */
struct RngStream_InfoState;

/**
 * A message's level: something that the user asked for has taken effect.
 */
#define SIMRNG_NOTICE 0

/**
 * A message's level: the call went ahead, but is probably a mistake.
 */
#define SIMRNG_WARNING 1

/**
 * A message's level: the call failed, and changed nothing.
 */
#define SIMRNG_ERROR 2

/**
 * A generator, from `simrng_new`, `simrng_clone` or `simrng_restore`.
 */
typedef struct simrng simrng;

/**
 * A distribution from `simrng_dist_new`. It never changes, so threads may share it.
 */
typedef struct simrng_dist simrng_dist;

/**
 * Receives one message, with no final newline, on the thread that caused it. The text lasts until
 * the handler returns, which it must do: it may not throw or `longjmp`.
 */
typedef void (*simrng_message_handler)(int level, const char *message, void *context);

/**
 * A generator that a spec can name. The strings belong to the library.
 */
typedef struct simrng_entry {
  const char *name;
  /**
   * A spec that works as it stands.
   */
  const char *example;
  /**
   * What it is, in a line.
   */
  const char *summary;
  /**
   * Its period, in words.
   */
  const char *period;
  /**
   * "good", "legacy", "depends" (on its parameters) or "bad".
   */
  const char *verdict;
} simrng_entry;

/**
 * What one numbered stream has been used for: a row of the report.
 */
typedef struct simrng_usage {
  /**
   * Numbers drawn, singly or in fills.
   */
  int64_t draws;
  /**
   * Times that the program has set the seed.
   */
  int64_t reseeds;
  /**
   * Draws left before it meets another stream's numbers or its own; -1 if there is no figure.
   */
  int64_t headroom;
  /**
   * Numbers that another stream also returned, other than by design. For `lcgrand` only.
   */
  int64_t overlap;
  /**
   * Numbers that it returned twice by accident: after going round the whole period, or after it
   * was given a seed too close to an earlier one. For `lcgrand` only.
   */
  int64_t repeated;
  /**
   * 1 if there were too many seeds to follow, so that there may be more overlap than is shown.
   */
  int64_t approximate;
} simrng_usage;

#ifdef __cplusplus
extern "C" {
#endif /* C++ */

/**
 * Sends every message to `handler`, with `context`, in place of `stderr`; NULL undoes that. The
 * library then never exits: a draw that fails returns NaN and leaves the stream as it was.
 *
 * The overlap warning comes after the program's exit handlers, so remove a handler that cannot be
 * called that late. One that an interpreter made at run time, such as a Python callback, is
 * removed for you; call `simrng_check_overlap` to have it receive the warning sooner.
 */
void simrng_set_message_handler(simrng_message_handler handler, void *context);

/**
 * With 0, an error never ends the program: a draw that fails returns NaN and leaves the stream as
 * it was, and `simrng_last_error` says why. Messages still go to `stderr`. With any other value,
 * which is how the library starts, such an error calls exit(1). It applies to all threads.
 */
void simrng_set_exit_on_error(int on);

/**
 * Returns the message of this thread's latest error, or "" if it has had none. The text belongs
 * to the library, and lasts until the thread's next error.
 */
const char *simrng_last_error(void);

/**
 * Returns the version of the library that the program is running with, in the form of
 * SIMRNG_VERSION. The text belongs to the library.
 */
const char *simrng_version(void);

/**
 * Stores in `out` what `n` calls of `lcgrand(stream)` would return, and moves the stream as they
 * would. Like every fill it takes any length and alignment, and a NULL `out` if `n` is 0.
 */
int simrng_lcgrand_fill(int stream, float *out, size_t n);

/**
 * Stores in `out` what `n` calls of `mrand(stream)` would return, and moves the stream as they
 * would.
 */
int simrng_mrand_fill(int stream, double *out, size_t n);

/**
 * Stores in `out` what `n` calls of `RngStream_RandU01(g)` would return, antithetic or with
 * increased precision as `g` is, and moves the stream as they would.
 */
int simrng_rngstream_fill(struct RngStream_InfoState *g, double *out, size_t n);

/**
 * Returns the name of the kernels that fills use: "avx512", "avx2", "neon" or "portable". All give
 * the same numbers. The environment variable SIMRNG_BACKEND forces one.
 */
const char *simrng_backend(void);

/**
 * Creates the generator that `spec` names, such as "minstd" or "mrg32k3a(stream=7)", and stores it
 * in `*out`. A spec means the same in every replication, so a model that is run with
 * `simrng run` needs `simrng_new_for_replication`, or a seed from `simrng_seed`.
 */
int simrng_new(const char *spec, struct simrng **out);

/**
 * Creates an MRG32k3a that follows the replication, and stores it in `*out`. `stream` is 0 to
 * 1000000. Each stream of each replication, and of an ordinary run, has numbers of its own, which
 * no numbered or classic stream shares. Its substreams and `simrng_seek` stay in that replication.
 */
int simrng_new_for_replication(int stream, struct simrng **out);

/**
 * Stores in `*out` an independent copy of `g`, which will give the same numbers.
 */
int simrng_clone(const struct simrng *g, struct simrng **out);

/**
 * Frees a generator. NULL is ignored.
 */
void simrng_free(struct simrng *g);

/**
 * Returns the next uniform, in [0, 1).
 */
double simrng_uniform(struct simrng *g);

/**
 * Stores the recurrence's next integer, from 0 to `simrng_raw_max`. It is never antithetic.
 */
int simrng_raw(struct simrng *g, uint64_t *out);

/**
 * Stores the bound on `simrng_raw`'s integers: one less than the modulus.
 */
int simrng_raw_max(const struct simrng *g, uint64_t *out);

/**
 * Stores an integer from `low` to `high`, both included and each equally likely. It may take more
 * than one draw. `low` may not exceed `high`.
 */
int simrng_integer(struct simrng *g, int64_t low, int64_t high, int64_t *out);

/**
 * Stores in `out` what `n` calls of `simrng_uniform` would return, and moves `g` as they would.
 */
int simrng_fill(struct simrng *g, double *out, size_t n);

/**
 * If `on` is not zero, makes uniforms 1 - U, kept below 1, and mirrors integers in their range.
 */
int simrng_set_antithetic(struct simrng *g, int on);

/**
 * Starts again from stream 0 of the same spec, with `seed=seed`.
 */
int simrng_reseed(struct simrng *g, uint64_t seed);

/**
 * Moves by `count` draws, back if it is negative, in logarithmic time. The stream and substream
 * stay as they are. A generator that is not linear cannot jump, and fails at once.
 */
int simrng_jump(struct simrng *g, int64_t count);

/**
 * Jumps on by 2^`exponent` draws. The exponent is 0 to 4096.
 */
int simrng_jump_pow2(struct simrng *g, int exponent);

/**
 * Jumps back by 2^`exponent` draws. The exponent is 0 to 4096.
 */
int simrng_jump_back_pow2(struct simrng *g, int exponent);

/**
 * Goes to the start of a substream of a stream, each counted from 0. It fails if the generator
 * cannot jump, or if its period does not hold that many.
 */
int simrng_seek(struct simrng *g, uint64_t stream, uint64_t substream);

/**
 * Stores the number of the current stream.
 */
int simrng_stream(const struct simrng *g, uint64_t *out);

/**
 * Stores the number of the current substream.
 */
int simrng_substream(const struct simrng *g, uint64_t *out);

/**
 * Goes back to the start of the stream.
 */
int simrng_reset_stream(struct simrng *g);

/**
 * Goes back to the start of the substream.
 */
int simrng_reset_substream(struct simrng *g);

/**
 * Goes to the start of the next substream. It fails if the stream holds no more.
 */
int simrng_next_substream(struct simrng *g);

/**
 * Stores in `*out` one line of text from which `simrng_restore` resumes `g` exactly, on any
 * platform and in any later release. Free it with `simrng_free_text`.
 */
int simrng_save(const struct simrng *g, char **out);

/**
 * Creates a generator from the text of `simrng_save`, and stores it in `*out`. Text that is
 * damaged, cut short or from a newer format is refused.
 */
int simrng_restore(const char *saved, struct simrng **out);

/**
 * Stores in `*out` the spec that names `g` as it is now. Free it with `simrng_free_text`.
 */
int simrng_spec(const struct simrng *g, char **out);

/**
 * Frees text that the library stored for you. NULL is ignored.
 */
void simrng_free_text(char *text);

/**
 * Returns the number of entries in the catalogue.
 */
int simrng_catalogue_size(void);

/**
 * Stores entry `index` of the catalogue, counted from 0. A later release may order them otherwise.
 */
int simrng_catalogue_entry(int index, struct simrng_entry *out);

/**
 * Creates an RngStream directly, and stores it in `*out`. It is the one that
 * `RngStream_CreateStream` would return after `stream` others, moved on to substream `substream`,
 * which is below 2^51. The package seed is neither read nor moved: `seed` stands for it, and is
 * six words, or NULL for the default. In a replication the stream is that replication's own, and
 * `stream` is below 2^31. `name` may be NULL. Free it with `RngStream_DeleteStream`.
 */
int simrng_rngstream_new(const char *name,
                         const uint32_t *seed,
                         uint64_t stream,
                         uint64_t substream,
                         struct RngStream_InfoState **out);

/**
 * Stores in `*out` one line of text that holds every field of `g`: the three states, the flags and
 * the name. Free it with `simrng_free_text`.
 */
int simrng_rngstream_save(const struct RngStream_InfoState *g, char **out);

/**
 * Creates an RngStream from the text of `simrng_rngstream_save`, and stores it in `*out`.
 */
int simrng_rngstream_restore(const char *saved, struct RngStream_InfoState **out);

/**
 * Makes numbered stream `j`, 0 to 1000000, the generator that `spec` names. Until then it is
 * "mrg32k3a(stream=j)", or in a replication that replication's own stream j.
 */
int simrng_rn_define(int j, const char *spec);

/**
 * Returns the next uniform of numbered stream `j`, in [0, 1).
 */
double simrng_rn(int j);

/**
 * Stores in `out` what `n` calls of `simrng_rn(j)` would return, and moves the stream as they would.
 */
int simrng_rn_fill(int j,
                   double *out,
                   size_t n);

/**
 * Returns 0 to 999, as GPSS's RNj does: the first three decimals of the next uniform. It is a
 * draw, not a status; if it fails without ending the program, it returns -1.
 */
int simrng_rn_999(int j);

/**
 * Starts stream `j` again from its spec with `seed=seed`, as GPSS's RMULT does. The seed may not
 * be negative, or one that spoils the generator.
 */
int simrng_rn_reseed(int j, int64_t seed);

/**
 * Moves stream `j` by `count` draws, as `simrng_jump` does.
 */
int simrng_rn_skip(int j, int64_t count);

/**
 * Takes stream `j` to the start of its next substream. A host calls it for each stream between its
 * own replications. It warns if the stream has drawn more numbers than a substream holds. It fails
 * if the generator cannot jump, or if the stream holds no more substreams.
 */
int simrng_rn_next_substream(int j);

/**
 * Takes stream `j` back to where it was last defined or reseeded, or else to its first number.
 */
int simrng_rn_reset(int j);

/**
 * Stores the usage so far of stream `j`.
 */
int simrng_rn_usage(int j, struct simrng_usage *out);

/**
 * Returns a number from `low` to `high`, from the next uniform of numbered stream `j`. Both are
 * within +-1e30, and `low` is below `high`.
 *
 * This and the other calls with a distribution's name need no set-up, and their parameters may
 * change at every call. A parameter that is outside its range, or NaN, is an error in a draw.
 */
double simrng_rn_uniform(int j, double low, double high);

/**
 * Returns -mean * log(1 - U) from stream `j`. `mean` is 1e-30 to 1e30.
 */
double simrng_rn_exponential(int j, double mean);

/**
 * Returns a normal variate from stream `j`. `mean` is within +-1e30, and the standard deviation
 * `sd` is 1e-30 to 1e30.
 */
double simrng_rn_normal(int j, double mean, double sd);

/**
 * Returns exp(mu + sigma * Z) from stream `j`, for a standard normal Z. `mu` is within +-100, and
 * `sigma` is 1e-30 to 50.
 */
double simrng_rn_lognormal(int j, double mu, double sigma);

/**
 * Returns a gamma variate, whose mean is shape * scale, from stream `j`. `shape` is 0.05 to 1e5,
 * and `scale` is 1e-30 to 1e30. A shape is far quicker once a thread has used it many times.
 */
double simrng_rn_gamma(int j, double shape, double scale);

/**
 * Returns scale * pow(-log(1 - U), 1 / shape) from stream `j`. `shape` is 0.05 to 1e5, and `scale`
 * is 1e-30 to 1e30.
 */
double simrng_rn_weibull(int j, double shape, double scale);

/**
 * Returns a beta variate from 0 to 1, whose mean is a / (a + b), from stream `j`. Each shape is
 * 0.05 to 1e5. A pair of shapes is far quicker once a thread has used it many times.
 */
double simrng_rn_beta(int j, double a, double b);

/**
 * Returns a triangular variate from stream `j`. `low` and `high` are as for `simrng_rn_uniform`,
 * and `mode` is from `low` to `high`.
 */
double simrng_rn_triangular(int j, double low, double mode, double high);

/**
 * Returns a Poisson count from stream `j`. `mean` is 0 to 2e9.
 */
double simrng_rn_poisson(int j, double mean);

/**
 * Returns the successes in `n` trials, from stream `j`. `n` is a whole number from 0 to 4e9, and
 * the probability `p` is 0 to 1.
 */
double simrng_rn_binomial(int j, double n, double p);

/**
 * Prepares the distribution that `spec` names, such as "gamma(shape=2.5, scale=0.4)" or
 * "normal(mean=1, sd=2, min=0)", and stores it in `*out`. `simrng list --distributions` shows them
 * all. It fails if a parameter is outside its range, or if `min` and `max` keep no probability.
 */
int simrng_dist_new(const char *spec, struct simrng_dist **out);

/**
 * Frees a distribution. NULL is ignored.
 */
void simrng_dist_free(struct simrng_dist *d);

/**
 * Returns the variate of any uniform `u`, such as `lcgrand`'s. It is always finite. A `u` that is
 * not from 0 to 1 is an error in a draw.
 */
double simrng_dist_quantile(const struct simrng_dist *d, double u);

/**
 * Returns the variate of the next uniform of numbered stream `j`.
 */
double simrng_rn_variate(int j, const struct simrng_dist *d);

/**
 * Stores in `out` what `n` calls of `simrng_rn_variate(j, d)` would return, and moves the stream
 * as they would.
 */
int simrng_rn_variate_fill(int j, const struct simrng_dist *d, double *out, size_t n);

/**
 * Returns the variate of the next uniform of the generator `g`.
 */
double simrng_variate(struct simrng *g, const struct simrng_dist *d);

/**
 * Stores in `out` what `n` calls of `simrng_variate(g, d)` would return, and moves `g` as they would.
 */
int simrng_variate_fill(struct simrng *g,
                        const struct simrng_dist *d,
                        double *out,
                        size_t n);

/**
 * Stores the usage so far of a stream of `lcgrand`, 0 to 100, Fortran's `RAND` included.
 */
int simrng_lcgrand_usage(int stream, struct simrng_usage *out);

/**
 * Stores the usage so far of a stream of `mrand`, 0 to 10000.
 */
int simrng_mrand_usage(int stream, struct simrng_usage *out);

/**
 * Stores how many numbers two different streams of `lcgrand` have both returned, other than by design.
 */
int simrng_lcgrand_overlap(int stream1,
                           int stream2,
                           int64_t *out);

/**
 * Gives the overlap warning now, if there is cause for it, and not at exit. Returns 1 if there is
 * and 0 if there is not.
 */
int simrng_check_overlap(void);

/**
 * Writes the report that SIMRNG_REPORT asks for, now: to the file `path`, or `stderr` if it is NULL.
 */
int simrng_report(const char *path);

/**
 * Starts replication `r`, 1 to 4000000000, as SIMRNG_REPLICATION=r would have; 0 is an ordinary
 * run. The streams of `lcgrand` and `mrand`, the undefined numbered streams and the package seed
 * go to their starts in it. Existing RngStreams and handles stay where they are. No other thread
 * should be drawing.
 */
int simrng_set_replication(int64_t r);

/**
 * Returns the replication, or 0 in an ordinary run, or -1 if SIMRNG_REPLICATION is not valid.
 */
int64_t simrng_replication(void);

/**
 * Returns a seed, 1 to 2147483646, for a generator that simrng cannot move, such as std::mt19937.
 * Each call gives a new one, and a replication gives the same ones whenever it is run. The first
 * differs between any two replications below 2147483646. Different seeds do not prove that the
 * generator's numbers will not overlap. If it fails without ending the program, it returns -1.
 */
int32_t simrng_seed(void);

/**
 * Saves every stream of `lcgrand` and `mrand`, the numbered streams, the account of their use, the
 * package seed, the place of `simrng_seed` and the replication, as text. The file `path` is
 * replaced whole or not at all. RngStreams and handles are yours to save. No other thread should
 * be drawing.
 *
 * Under SIMRNG_REPLICATION=rank, many processes may pass one `path`. If another has taken it, this
 * one uses `path.r`, where r is its replication, and `simrng_checkpoint_restore` looks there too.
 */
int simrng_checkpoint_save(const char *path);

/**
 * Restores all that `simrng_checkpoint_save` saved, on any platform and in any later release.
 * A file that is damaged, cut short or from a newer format is refused.
 */
int simrng_checkpoint_restore(const char *path);

/**
 * Adds `value` to the series called `name`. Under `simrng run`, the series' mean is a figure with
 * that label; SIMRNG_REPORT shows it too. A name has 1 to 200 bytes, and there may be 1000 names.
 * Past those limits the value is left out, with a warning. A value that is NaN or infinite gives a
 * warning, and the series then has no mean. Checkpoints do not hold the series.
 */
void simrng_observe(const char *name, double value);

/**
 * As `simrng_observe`, for a value that held for some time, such as a queue's length. The series'
 * mean is then an average over time. `duration` is 0 to 1e100; any other spoils the mean, with a
 * warning.
 */
void simrng_observe_for(const char *name, double value, double duration);

/**
 * `Random()` of Park and Geyer's rngs.c: the next number of the selected stream, in (0, 1).
 */
double simrng_rngs_random(void);

/**
 * `PutSeed(x)`: sets the selected stream. A positive `x` is reduced modulo 2147483647, and a
 * negative one takes the clock. If that gives 0, it asks for a seed on standard input.
 */
void simrng_rngs_put_seed(int64_t x);

/**
 * `GetSeed(&x)`: returns the seed that resumes the selected stream from where it is now. If it
 * fails without ending the program, it returns -1.
 */
int64_t simrng_rngs_get_seed(void);

/**
 * `PlantSeeds(x)`: sets stream 0 as `simrng_rngs_put_seed` would, and starts each of the other 255
 * streams 8367782 numbers after the one before. The selected stream stays selected.
 */
void simrng_rngs_plant_seeds(int64_t x);

/**
 * `SelectStream(index)`: selects stream `index` modulo 256. If that is not stream 0 and no seeds
 * have been planted, it first plants 123456789.
 */
void simrng_rngs_select_stream(int index);

/**
 * `TestRandom()`, without its message: returns 0 if the recurrence gives its check values, and -1 if
 * not. Like the original it leaves stream 1 selected, with the seeds planted from 1.
 */
int simrng_rngs_test(void);

/**
 * Stores in `out` what `n` calls of `simrng_rngs_random` would return, and moves the selected
 * stream as they would.
 */
int simrng_rngs_fill(double *out, size_t n);

#ifdef __cplusplus
}  // extern "C"
#endif  /* C++ */

#endif
