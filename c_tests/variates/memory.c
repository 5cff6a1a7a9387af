/* Prints the KiB that 100 prepared distributions add, or else those that 600 shapes add to plain calls. */

#include "../check.h"
#include "../peak_memory.h"
#include "simrng.h"

int main(int argc, char **argv) {
  static simrng_dist *kept[100];
  const long before = peak_kibibytes();
  if (argc > 1) {
    for (size_t i = 0; i < COUNT(kept); i++) CHECK(simrng_dist_new(argv[1], &kept[i]) == 0);
  } else {
    for (int shape = 1; shape <= 600; shape++)
      for (int i = 0; i < 200; i++) CHECK(simrng_rn_gamma(1, 1 + shape / 100.0, 1) > 0);
  }
  printf("%ld", peak_kibibytes() - before);
  return 0;
}
