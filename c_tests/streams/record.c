/* Programs whose record says something of note. Each draws from a numbered stream too. */

#include "../check.h"
#include "mrand.h"
#include "simrng.h"

void simrng_build_saw(const char *generator);

static simrng *made(const char *spec) {
  simrng *g;
  CHECK(simrng_new(spec, &g) == 0);
  return g;
}

static void draw_and_free(simrng *g) {
  printf("%.17g\n", simrng_uniform(g));
  simrng_free(g);
}

static void fixed_handle(void) { draw_and_free(made("minstd(seed=7)")); }

static void unused_handle(void) { simrng_free(made("minstd(seed=7)")); }

static void filled_clone(void) {
  simrng *g = made("minstd(seed=7)"), *copy;
  double u[3];
  CHECK(simrng_clone(g, &copy) == 0 && simrng_fill(copy, u, COUNT(u)) == 0);
  simrng_free(g), simrng_free(copy);
}

static void seeded_handle(void) {
  simrng *g = made("minstd(seed=7)");
  CHECK(simrng_reseed(g, (uint64_t)simrng_seed()) == 0);
  draw_and_free(g);
}

static void own_handle(void) {
  simrng *g;
  CHECK(simrng_new_for_replication(7, &g) == 0);
  draw_and_free(g);
}

static void own_handle_reseeded(void) {
  simrng *g;
  CHECK(simrng_new_for_replication(7, &g) == 0 && simrng_reseed(g, 5) == 0);
  draw_and_free(g);
}

static void fixed_stream(void) { CHECK(simrng_rn_define(2, "minstd") == 0 && simrng_rn(2) > 0); }

static void seeded_stream(void) {
  CHECK(simrng_rn_define(2, "minstd") == 0 && simrng_rn_reseed(2, simrng_seed()) == 0 && simrng_rn(2) > 0);
}

static void fixed_seed_without_stderr(void) {
  double seed[6] = {1, 2, 3, 4, 5, 6};
  fclose(stderr);
  mrandst(seed, 1);
  CHECK(simrng_set_replication(9) == 0);
}

static void seen(void) { simrng_build_saw("a\\b\nc"); }

static void seeds(void) {
  printf("%d\n", (int)simrng_seed());
  CHECK(simrng_checkpoint_save("saved") == 0);
  const int32_t second = simrng_seed();
  CHECK(simrng_checkpoint_restore("saved") == 0 && simrng_seed() == second);
  CHECK(simrng_set_replication(5) == 0);
  printf("%d\n", (int)simrng_seed());
}

static void resumed_seed(void) {
  CHECK(simrng_checkpoint_restore("saved") == 0);
  const int32_t third = simrng_seed();
  CHECK(simrng_set_replication(5) == 0);
  CHECK(simrng_seed() != third && simrng_seed() != third && simrng_seed() == third);
}

int main(int argc, char **argv) {
  CHECK(simrng_rn(1) > 0);
  CASE(fixed_handle);
  CASE(unused_handle);
  CASE(filled_clone);
  CASE(seeded_handle);
  CASE(own_handle);
  CASE(own_handle_reseeded);
  CASE(fixed_stream);
  CASE(seeded_stream);
  CASE(fixed_seed_without_stderr);
  CASE(seen);
  CASE(seeds);
  CASE(resumed_seed);
  return 2;
}
