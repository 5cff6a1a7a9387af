/* simrng: what the classic generators never had. Bulk fills, every textbook generator behind one
 * handle, numbered streams for GPSS-style tools, overlap checks, replications and checkpoints.
 *
 * Errors. Unless it says otherwise, a function that returns int returns 0 on success. On failure it
 * returns -1, changes neither the generator nor its outputs, and never exits. A draw has no status,
 * so an error in one calls exit(1), unless a message handler is installed. Either way the cause
 * goes to that handler or else to stderr, and simrng_last_error() returns it.
 *
 * Pointers. NULL is an error unless a function says that it is not. Strings are copied or read
 * during the call, and never kept.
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
 * Receives one message, with no final newline, on the thread that caused it. The text lasts until
 * the handler returns, which it must do: it may not throw or `longjmp`.
 */
typedef void (*simrng_message_handler)(int level, const char *message, void *context);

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
   * Numbers returned again after going round the whole period. For `lcgrand` only.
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
 * Returns the message of this thread's latest error, or "" if it has had none. The text belongs
 * to the library, and lasts until the thread's next error.
 */
const char *simrng_last_error(void);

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

#ifdef __cplusplus
}  // extern "C"
#endif  /* C++ */

#endif
