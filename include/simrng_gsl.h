/* simrng_gsl.h offers a numbered stream or a handle as a gsl_rng, so that GSL's distributions can
 * draw from simrng.
 *
 *   gsl_rng *r = simrng_gsl_alloc_rn(3);
 *   double service_time = gsl_ran_gamma(r, 2.0, 0.25);
 *   gsl_rng_free(r);
 *
 * From a numbered stream. simrng_gsl_alloc_rn(j) follows replications, checkpoints and the report,
 * as the stream does. gsl_rng_uniform(r) is simrng_rn(j), and gsl_rng_get(r) takes 16 bits from each
 * of two draws. gsl_rng_set(r, seed) goes to substream `seed`, so the stream stays in its
 * replication. GSL cannot copy the stream: drawing from a clone, or after gsl_rng_memcpy or
 * gsl_rng_fread has gone back, raises a GSL error.
 *
 * From a handle. With r = simrng_gsl_alloc(g), gsl_rng_uniform(r) is simrng_uniform(g), and
 * gsl_rng_get(r) is 32 uniform bits, whatever the modulus. gsl_rng_set(r, seed) is
 * simrng_reseed(g, seed) if the generator takes that seed. If it does not, 0 gives the generator's
 * default seed, and any other value gives a valid seed that is made from it.
 *
 * gsl_rng_memcpy and gsl_rng_fread take r back to a state that gsl_rng_clone, gsl_rng_memcpy or
 * gsl_rng_fwrite saved, which is the state after r's last use through GSL. This works for a state
 * of up to 62 words. With a larger one, such as mt19937's, the next draw raises a GSL error; use
 * simrng_save for those. Drawing from a clone raises a GSL error too, because a clone has no handle
 * of its own. For a second generator, wrap a handle from simrng_clone.
 *
 * Licence: MIT OR Apache-2.0.
 */

#ifndef SIMRNG_GSL_H
#define SIMRNG_GSL_H

#include <stdlib.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_rng.h>
#include <gsl/gsl_sys.h>

#include "simrng.h"

#ifdef __cplusplus
extern "C" {
#endif

/* These are for this header's own use. `state` is the 512 bytes that GSL keeps for a gsl_rng. */
int simrng_gsl_attach(void *state, simrng *g);
int simrng_gsl_uniform(void *state, double *out);
int simrng_gsl_bits(void *state, int64_t *out);
int simrng_gsl_seed(void *state, uint64_t seed);
int simrng_gsl_rn_seed(int j, uint64_t seed);

#ifdef __cplusplus
}
#endif

static __inline void simrng_gsl_set(void *state, unsigned long seed) {
  /* gsl_rng_alloc seeds a state of zeros, before there is a handle. */
  if (*(uint64_t *)state == 0) return;
  if (simrng_gsl_seed(state, seed) != 0) GSL_ERROR_VOID(simrng_last_error(), GSL_EINVAL);
}

static __inline unsigned long simrng_gsl_get(void *state) {
  int64_t bits = 0;
  if (simrng_gsl_bits(state, &bits) != 0) GSL_ERROR_VAL(simrng_last_error(), GSL_EINVAL, 0);
  return (unsigned long)bits;
}

static __inline double simrng_gsl_get_double(void *state) {
  double u = 0;
  if (simrng_gsl_uniform(state, &u) != 0) GSL_ERROR_VAL(simrng_last_error(), GSL_EINVAL, gsl_nan());
  return u;
}

/* Returns a gsl_rng that draws from g. Free it with gsl_rng_free, which leaves g to you. */
static __inline gsl_rng *simrng_gsl_alloc(simrng *g) {
  static const gsl_rng_type type = {"simrng",       0xffffffffUL,   0, 512,
                                    simrng_gsl_set, simrng_gsl_get, simrng_gsl_get_double};
  gsl_rng *r;
  if (!g) GSL_ERROR_NULL("the simrng handle is NULL", GSL_EFAULT);
  r = gsl_rng_alloc(&type);
  if (r && simrng_gsl_attach(r->state, g) != 0) {
    gsl_rng_free(r);
    GSL_ERROR_NULL(simrng_last_error(), GSL_EFAILED);
  }
  return r;
}

/* GSL copies only `copied`. So a clone has another address, and an old copy has an old count. */
typedef struct {
  struct {
    const void *address;
    unsigned long uses;
  } copied;
  unsigned long uses;
  int j;
} simrng_gsl_rn_state;

/* Returns the stream's number, or -1 after raising an error. */
static __inline int simrng_gsl_rn_use(void *bytes) {
  simrng_gsl_rn_state *state = (simrng_gsl_rn_state *)bytes;
  if (state->copied.address != bytes || state->copied.uses != state->uses)
    GSL_ERROR_VAL("GSL cannot copy a numbered stream; use a handle from simrng_new_for_replication", GSL_EINVAL, -1);
  state->copied.uses = ++state->uses;
  return state->j;
}

static __inline void simrng_gsl_rn_set(void *state, unsigned long seed) {
  int j;
  /* gsl_rng_alloc seeds a state of zeros, before there is a stream. */
  if (*(const void **)state == NULL || (j = simrng_gsl_rn_use(state)) < 0) return;
  if (simrng_gsl_rn_seed(j, seed) != 0) GSL_ERROR_VOID(simrng_last_error(), GSL_EINVAL);
}

static __inline double simrng_gsl_rn_get_double(void *state) {
  const int j = simrng_gsl_rn_use(state);
  return j < 0 ? gsl_nan() : simrng_rn(j);
}

static __inline unsigned long simrng_gsl_rn_get(void *state) {
  const int j = simrng_gsl_rn_use(state);
  const unsigned long high = j < 0 ? 0 : (unsigned long)(simrng_rn(j) * 65536);
  return j < 0 ? 0 : high << 16 | (unsigned long)(simrng_rn(j) * 65536);
}

/* Returns a gsl_rng that draws from numbered stream j, 0 to 1000000. Free it with gsl_rng_free. */
static __inline gsl_rng *simrng_gsl_alloc_rn(int j) {
  static const gsl_rng_type type = {"simrng_rn", 0xffffffffUL, 0, offsetof(simrng_gsl_rn_state, uses),
                                    simrng_gsl_rn_set, simrng_gsl_rn_get, simrng_gsl_rn_get_double};
  simrng_usage usage;
  simrng_gsl_rn_state *state;
  gsl_rng *r;
  if (simrng_rn_usage(j, &usage) != 0) GSL_ERROR_NULL(simrng_last_error(), GSL_EINVAL);
  if (!(r = gsl_rng_alloc(&type))) return NULL;
  if (!(state = (simrng_gsl_rn_state *)realloc(r->state, sizeof *state))) {
    gsl_rng_free(r);
    GSL_ERROR_NULL("out of memory", GSL_ENOMEM);
  }
  state->copied.address = r->state = state;
  state->copied.uses = state->uses = 0;
  state->j = j;
  return r;
}

#endif
