/* mrand: the generator of Appendix 7B of Law and Kelton's "Simulation Modeling and Analysis".
 *
 * It is L'Ecuyer's MRG32k3a, with 10,001 streams that start 10^16 numbers apart.
 *
 * A stream outside 0 to 10000, or a NULL seed, is an error. The library says so and calls exit(1);
 * simrng.h has ways to prevent the exit. Different threads may use different streams at once.
 *
 * Generated from src/ffi/ by `make headers`. Licence: MIT OR Apache-2.0.
 */

#ifndef SIMRNG_MRAND_H
#define SIMRNG_MRAND_H

#ifdef __cplusplus
extern "C" {
#endif /* C++ */

/**
 * Returns the next number of `stream`, which is 0 to 10000. It is never 0 or 1.
 */
double mrand(int stream);

/**
 * Sets the state of `stream` from the six values at `seed`. The first three should be whole
 * numbers below 4294967087, the last three below 4294944443, and neither three all zero.
 * Other whole numbers below 2^32 are taken with a warning; anything else is an error.
 */
void mrandst(double *seed, int stream);

/**
 * Stores the state of `stream` in the six values at `seed`.
 */
void mrandgt(double *seed, int stream);

#ifdef __cplusplus
}  // extern "C"
#endif  /* C++ */

#endif
