/* rngs.h gives new code the names of Park and Geyer's rngs.c, with simrng's streams behind them.
 * The numbers are the same, bit for bit. simrng.h says what each function does, under its name there.
 *
 * The old names are too common for a library to export, so here they are private to each file.
 * Licence: MIT OR Apache-2.0.
 */

#ifndef SIMRNG_RNGS_H
#define SIMRNG_RNGS_H

#include <stdio.h>

#include "simrng.h"

static __inline double Random(void) { return simrng_rngs_random(); }
static __inline void PutSeed(long x) { simrng_rngs_put_seed(x); }
static __inline void GetSeed(long *x) { *x = (long)simrng_rngs_get_seed(); }
static __inline void PlantSeeds(long x) { simrng_rngs_plant_seeds(x); }
static __inline void SelectStream(int index) { simrng_rngs_select_stream(index); }

static __inline void TestRandom(void) {
  puts(simrng_rngs_test() == 0 ? "The generator gives its check values." : "The generator is wrong.");
}

#endif
