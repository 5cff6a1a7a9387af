/* lcgrand: the generator of Appendix 7A of Law and Kelton's "Simulation Modeling and Analysis".
 *
 * Each step is Z <- 630360016 Z mod (2^31 - 1). The default seeds of streams 1 to 100 are only
 * 100,000 numbers apart, so the library warns at exit if streams have overlapped.
 *
 * In a replication, which SIMRNG_REPLICATION turns on, the numbers come from MRG32k3a. Each seed
 * then selects a sequence of its own, and lcgrandgt returns a token that only lcgrandst understands.
 *
 * A stream outside 0 to 100 is an error. The library says so and calls exit(1); simrng.h has ways
 * to prevent the exit. Different threads may use different streams at once.
 *
 * Generated from src/ffi/ by `make headers`. Licence: MIT OR Apache-2.0.
 */

#ifndef SIMRNG_LCGRAND_H
#define SIMRNG_LCGRAND_H

/* simrng-replace.h may have renamed it already. */
#ifdef SIMRNG_LCGRAND_DOUBLE
#undef lcgrand
#endif

#ifdef __cplusplus
extern "C" {
#endif /* C++ */

/**
 * Returns the next number of `stream`, which is 0 to 100: an odd multiple of 2^-24 in (0, 1).
 */
float lcgrand(int stream);

/**
 * `lcgrand`, for programs that declare it to return a double. Compile those with
 * -DSIMRNG_LCGRAND_DOUBLE, which gives this function the name `lcgrand`.
 */
double simrng_lcgrand_double(int stream);

/**
 * Sets the seed of `stream` to `zset`, which should be 1 to 2147483646. Any other acts as its
 * remainder modulo 2147483647, with a warning; a remainder of 0 gives 2^-24 for ever.
 */
void lcgrandst(long zset, int stream);

/**
 * Returns the seed that, given to `lcgrandst`, resumes `stream` from where it is now.
 * If it fails without ending the program, it returns -1.
 */
long lcgrandgt(int stream);

#ifdef __cplusplus
}  // extern "C"
#endif  /* C++ */

#ifdef SIMRNG_LCGRAND_DOUBLE
#define lcgrand simrng_lcgrand_double
#endif

#endif
