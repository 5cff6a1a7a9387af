/* Offers a simrng handle as a gsl_rng, so that GSL's distributions can draw from any generator.
 *
 *   gsl_rng *r = simrng_gsl_alloc(g);
 *   double service_time = gsl_ran_gamma(r, 2.0, 0.25);
 *   gsl_rng_free(r);
 *
 * gsl_rng_uniform(r) is simrng_uniform(g), gsl_rng_get(r) is 32 uniform bits whatever the modulus,
 * and gsl_rng_set(r, seed) is simrng_reseed(g, seed).
 *
 * The state stays in the handle, where GSL cannot copy it. So a gsl_rng made by gsl_rng_clone or
 * gsl_rng_memcpy raises a GSL error when it is used; wrap a handle from simrng_clone instead. For
 * the same reason, use simrng_save in place of gsl_rng_fwrite.
 *
 * Licence: MIT OR Apache-2.0.
 */

#ifndef SIMRNG_GSL_H
#define SIMRNG_GSL_H

#include <gsl/gsl_errno.h>
#include <gsl/gsl_rng.h>

#include "simrng.h"

struct simrng_gsl_state {
  simrng *handle;
  /* Where the state was made; a copy is somewhere else. */
  const void *home;
};

static __inline simrng *simrng_gsl_handle_in(void *state) {
  const struct simrng_gsl_state *self = (const struct simrng_gsl_state *)state;
  if (self->home != state) GSL_ERROR_NULL("GSL cannot copy a simrng; use simrng_clone", GSL_EINVAL);
  return self->handle;
}

static __inline void simrng_gsl_set(void *state, unsigned long seed) {
  /* gsl_rng_alloc seeds a state of zeros, before there is a handle. */
  if (!((struct simrng_gsl_state *)state)->handle) return;
  if (simrng_reseed(simrng_gsl_handle_in(state), seed) != 0)
    GSL_ERROR_VOID(simrng_last_error(), GSL_EINVAL);
}

static __inline unsigned long simrng_gsl_get(void *state) {
  int64_t bits = 0;
  if (simrng_integer(simrng_gsl_handle_in(state), 0, 0xffffffffUL, &bits) != 0)
    GSL_ERROR_VAL(simrng_last_error(), GSL_EINVAL, 0);
  return (unsigned long)bits;
}

static __inline double simrng_gsl_get_double(void *state) {
  return simrng_uniform(simrng_gsl_handle_in(state));
}

/* Returns a gsl_rng that draws from g. Free it with gsl_rng_free, which leaves g to you. */
static __inline gsl_rng *simrng_gsl_alloc(simrng *g) {
  static const gsl_rng_type type = {"simrng",       0xffffffffUL,   0, sizeof(struct simrng_gsl_state),
                                    simrng_gsl_set, simrng_gsl_get, simrng_gsl_get_double};
  gsl_rng *r;
  if (!g) GSL_ERROR_NULL("the simrng handle is NULL", GSL_EFAULT);
  r = gsl_rng_alloc(&type);
  if (r) {
    struct simrng_gsl_state *state = (struct simrng_gsl_state *)r->state;
    state->handle = g;
    state->home = state;
  }
  return r;
}

#endif
