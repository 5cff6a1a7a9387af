/* Carries a generator and an RngStream from one platform to another. The first argument is a spec.
 *
 *   SPEC save       draws from each, and prints their states, with a | between them
 *   SPEC restore    reads those states, and prints the next number of each
 *   SPEC unbroken   prints the same numbers without stopping
 */

#include "../check.h"
#include "RngStream.h"
#include "simrng.h"

int main(int argc, char **argv) {
  static char text[1 << 16];
  simrng *generator;
  RngStream stream;
  CHECK(argc == 3);
  if (strcmp(argv[2], "restore") == 0) {
    CHECK(fread(text, 1, sizeof text - 1, stdin) > 0);
    CHECK(simrng_restore(strtok(text, "|"), &generator) == 0);
    CHECK(simrng_rngstream_restore(strtok(NULL, "|"), &stream) == 0);
  } else {
    CHECK(simrng_new(argv[1], &generator) == 0);
    stream = RngStream_CreateStream("g");
    for (int i = 0; i < 1000; i++) simrng_uniform(generator), RngStream_RandU01(stream);
  }
  if (strcmp(argv[2], "save") == 0) {
    char *first, *second;
    CHECK(simrng_save(generator, &first) == 0 && simrng_rngstream_save(stream, &second) == 0);
    printf("%s|%s", first, second);
  } else {
    printf("%.17g %.17g\n", simrng_uniform(generator), RngStream_RandU01(stream));
  }
  return 0;
}
