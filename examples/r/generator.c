/* Makes simrng the generator behind all of R's distributions. normals.R shows how to use it.
 *
 * Each seed that set.seed is given selects an RngStream, which never overlaps with another, and which
 * moves with SIMRNG_REPLICATION. The state is in .Random.seed, so R can save and restore it. */

#include <math.h>

#include <R_ext/Error.h>
#include <R_ext/Random.h>

#include "RngStream.h"
#include "simrng.h"

/* R copies these to and from .Random.seed. */
static Int32 words[6];

static void keep_state(const struct RngStream_InfoState *stream) {
  for (int i = 0; i < 6; i++) words[i] = (Int32)stream->Cg[i];
}

void user_unif_init(Int32 seed) {
  RngStream stream;
  /* An error must come back to R, and not end the R session. */
  simrng_set_exit_on_error(0);
  /* A replication has 2^31 streams, so the seed's last bit picks a substream. */
  if (simrng_rngstream_new(NULL, NULL, seed / 2, seed % 2, &stream) != 0) Rf_error("%s", simrng_last_error());
  keep_state(stream);
  RngStream_DeleteStream(&stream);
}

double *user_unif_rand(void) {
  static double u;
  struct RngStream_InfoState stream = {{0}, {0}, {0}, 0, 0, NULL};
  for (int i = 0; i < 6; i++) stream.Cg[i] = words[i];
  u = RngStream_RandU01(&stream);
  if (isnan(u)) Rf_error("%s", simrng_last_error());
  keep_state(&stream);
  return &u;
}

int *user_unif_nseed(void) {
  static int count = 6;
  return &count;
}

int *user_unif_seedloc(void) { return (int *)words; }
