/* A run in two halves. The arguments say, in order, what to do:
 *
 *   first, second          run that half; the second prints its numbers
 *   keep, resume           read seeds into a file of the program's own, and later give them back
 *   save FILE, restore FILE    print "refused" if the call fails
 */

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

static double first_of_new_stream(void) {
  RngStream g = RngStream_CreateStream("");
  double u = RngStream_RandU01(g);
  RngStream_DeleteStream(&g);
  return u;
}

static void first(void) {
  const unsigned long package[6] = {6, 5, 4, 3, 2, 1};
  for (int i = 0; i < 99999; i++) lcgrand(1);
  for (int i = 0; i < 5; i++) lcgrand(2);
  lcgrandst(lcgrandgt(2), 3);
  lcgrandst(77, 2);
  mrand(10000);
  simrng_rn(2);
  CHECK(simrng_rn_define(700, "shuffle(minstd, lecuyer88, size=4, antithetic=1)") == 0);
  simrng_rn(700);
  CHECK(RngStream_SetPackageSeed(package) == 0);
  first_of_new_stream();
}

static void second(void) {
  printf("replication %" PRId64 ", seed %ld\n", simrng_replication(), lcgrandgt(2));
  lcgrandst(lcgrandgt(3), 3);
  for (int i = 0; i < 3; i++) {
    for (int stream = 1; stream <= 4; stream++) printf("%.9f ", lcgrand(stream));
    printf("%.17g %.17g ", mrand(10000), mrand(5));
    printf("%.17g %.17g %.17g ", simrng_rn(2), simrng_rn(3), simrng_rn(700));
    printf("%.17g\n", first_of_new_stream());
    if (i == 1) CHECK(simrng_rn_reset(700) == 0);
  }
}

typedef struct {
  long seed;
  unsigned long state[6], package[6];
} Kept;

static void keep(void) {
  FILE *file = fopen("kept", "wb");
  RngStream g = RngStream_CreateStream("");
  Kept kept;
  lcgrand(5), RngStream_RandU01(g);
  kept.seed = lcgrandgt(5), RngStream_GetState(g, kept.state), RngStream_GetPackageSeed(kept.package);
  lcgrand(5), lcgrandst(2000000000, 6), RngStream_DeleteStream(&g);
  CHECK(file && fwrite(&kept, sizeof kept, 1, file) == 1 && fclose(file) == 0);
}

static void resume(void) {
  FILE *file = fopen("kept", "rb");
  RngStream g = RngStream_CreateStream("");
  Kept kept;
  CHECK(file && fread(&kept, sizeof kept, 1, file) == 1 && fclose(file) == 0);
  lcgrandst(kept.seed, 5);
  CHECK(RngStream_SetSeed(g, kept.package) == 0 && RngStream_SetPackageSeed(kept.state) == 0);
  printf("%.9f %.17g %.17g\n", lcgrand(5), RngStream_RandU01(g), first_of_new_stream());
  RngStream_DeleteStream(&g);
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    int status = 0;
    if (strcmp(argv[i], "first") == 0) first();
    else if (strcmp(argv[i], "second") == 0) second();
    else if (strcmp(argv[i], "keep") == 0) keep();
    else if (strcmp(argv[i], "resume") == 0) resume();
    else if (strcmp(argv[i], "save") == 0) status = simrng_checkpoint_save(argv[++i]);
    else status = simrng_checkpoint_restore(argv[++i]);
    if (status != 0) printf("refused\n");
  }
  return 0;
}
