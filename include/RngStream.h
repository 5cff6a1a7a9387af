/* RngStreams: the C interface of L'Ecuyer, Simard, Chen and Kelton (2002).
 *
 * It is MRG32k3a, cut into streams of 2^127 numbers and substreams of 2^76.
 *
 * A NULL handle or seed, or a state that is not six whole numbers below 2^32, is an error. The two
 * functions that return a status return -1. The others say so and call exit(1); simrng.h has ways
 * to prevent the exit. Different threads may use different streams at once.
 *
 * Generated from src/ffi/ by `make headers`. Licence: MIT OR Apache-2.0.
 */

/* A C++ program built with -DSIMRNG_RNGSTREAM_CLASS gets the class of the same name instead. That
 * header comes back to this one with the name RngStream defined as another. */
#if defined(__cplusplus) && defined(SIMRNG_RNGSTREAM_CLASS) && !defined(RngStream)
#include "cxx/RngStream.h"
#elif !defined(SIMRNG_RNGSTREAM_H)
#define SIMRNG_RNGSTREAM_H

/**
 * One stream. Programs may read and write the fields, copy the struct, or allocate it themselves:
 * nothing about it is kept elsewhere. The library gets it, and its name, from `malloc`.
 */
struct RngStream_InfoState {
  /**
   * The current state.
   */
  double Cg[6];
  /**
   * The start of the current substream.
   */
  double Bg[6];
  /**
   * The start of the stream.
   */
  double Ig[6];
  /**
   * Not zero if draws are antithetic.
   */
  int Anti;
  /**
   * Not zero if draws have increased precision.
   */
  int IncPrec;
  /**
   * May be NULL.
   */
  char *name;
};

typedef struct RngStream_InfoState *RngStream;

#ifdef __cplusplus
extern "C" {
#endif /* C++ */

/**
 * Sets the start of the next stream created, which is at first 12345 six times. Returns 0.
 * Returns -1, and changes nothing, if one of the first three words is 4294967087 or more, one of
 * the last three is 4294944443 or more, or either three are all zero.
 */
int RngStream_SetPackageSeed(const unsigned long seed[6]);

/**
 * Stores the package seed, which is the start of the next stream created. In a replication it is
 * the seed that `RngStream_SetPackageSeed` moves to that start, in this process or a later one.
 */
void RngStream_GetPackageSeed(unsigned long seed[6]);

/**
 * Creates a stream at the package seed, which then moves on 2^127 steps. `name` is copied, and may
 * be NULL. Any number of threads may call this at once.
 */
RngStream RngStream_CreateStream(const char *name);

/**
 * Frees the stream `*g` and its name, and sets `*g` to NULL; it may be NULL already.
 * The older form, which takes the handle itself and not its address, works too.
 */
void RngStream_DeleteStream(RngStream *g);

/**
 * Frees the stream `g` and its name. NULL is ignored.
 */
void simrng_rngstream_free(RngStream g);

/**
 * Goes back to the start of the stream.
 */
void RngStream_ResetStartStream(RngStream g);

/**
 * Goes back to the start of the current substream.
 */
void RngStream_ResetStartSubstream(RngStream g);

/**
 * Goes to the start of the next substream, 2^76 steps after the start of this one.
 */
void RngStream_ResetNextSubstream(RngStream g);

/**
 * Makes draws return 1 - U if `a` is not zero, and U if it is.
 */
void RngStream_SetAntithetic(RngStream g, int a);

/**
 * Makes each draw take two steps and have 53 random bits if `incp` is not zero, and not 32.
 */
void RngStream_IncreasedPrecis(RngStream g, int incp);

/**
 * Starts the stream afresh from `seed`. Checks it and returns as `RngStream_SetPackageSeed` does.
 */
int RngStream_SetSeed(RngStream g, const unsigned long seed[6]);

/**
 * Moves the current state by 2^e + c steps if e > 0, by -2^-e + c if e < 0, and by c if e = 0.
 * Any e and c will do. The starts of the stream and the substream stay where they are.
 */
void RngStream_AdvanceState(RngStream g, long e, long c);

/**
 * Stores the current state.
 */
void RngStream_GetState(RngStream g, unsigned long seed[6]);

/**
 * Prints the name and the current state to `stdout`. NULL prints nothing.
 */
void RngStream_WriteState(RngStream g);

/**
 * Prints every field to `stdout`. NULL prints nothing.
 */
void RngStream_WriteStateFull(RngStream g);

/**
 * Returns the next uniform on (0, 1).
 */
double RngStream_RandU01(RngStream g);

/**
 * Returns an integer from `i` to `j`, both included, from one uniform. Any range of `int` will do.
 * If it fails without ending the program, it returns INT_MIN, or INT_MAX if that is `i`.
 */
int RngStream_RandInt(RngStream g, int i, int j);

#ifdef __cplusplus
}  // extern "C"
#endif  /* C++ */

/* The 2010 release passed RngStream_DeleteStream the handle, and later ones its address. */
#ifdef __cplusplus
extern "C++" {
inline void RngStream_DeleteStream(RngStream g) { simrng_rngstream_free(g); }
}
#else
#define RngStream_DeleteStream(g)                                                                  \
  (sizeof *(g) == sizeof(struct RngStream_InfoState)                                               \
       ? simrng_rngstream_free((RngStream)(void *)(g))                                             \
       : (RngStream_DeleteStream)((RngStream *)(void *)(g)))
#endif

#endif
