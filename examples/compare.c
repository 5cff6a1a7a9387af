/* How much less do customers wait with a faster server? Three designs spend the same number of
 * runs on that question, and the better two need far fewer for the same precision.
 *
 *   cc compare.c $(pkg-config --cflags --libs simrng) -lm */

#include "delay.h"

#define RUNS 2000 /* of each system */
#define SLOW_SERVICE 0.55
#define FAST_SERVICE 0.5

/* Both systems see the same customers. */
static double common_difference(int replication, int is_antithetic) {
  return average_delay(SLOW_SERVICE, replication, is_antithetic) -
         average_delay(FAST_SERVICE, replication, is_antithetic);
}

static void print_design(const char *name, struct estimate found, struct estimate plain) {
  printf("%-24s %10.4f %10.2e %13.1f%%\n", name, found.mean, found.variance,
         100 * (1 - found.variance / plain.variance));
}

int main(void) {
  static double independent[RUNS], common[RUNS], paired[RUNS / 2];
  for (int r = 0; r < RUNS; r++) {
    independent[r] = average_delay(SLOW_SERVICE, r, 0) - average_delay(FAST_SERVICE, RUNS + r, 0);
    common[r] = common_difference(r, 0);
  }
  /* A run with long services is averaged with its mirror image, which has short ones. */
  for (int r = 0; r < RUNS / 2; r++) paired[r] = (common[r] + common_difference(r, 1)) / 2;

  struct estimate plain = estimate(independent, RUNS);
  printf("%-24s %10s %10s %14s\n", "Design", "Difference", "Variance", "Variance saved");
  print_design("Independent", plain, plain);
  print_design("Common random numbers", estimate(common, RUNS), plain);
  print_design("Common and antithetic", estimate(paired, RUNS / 2), plain);
  return EXIT_SUCCESS;
}
