/* Replications shared among threads, with the same result for any OMP_NUM_THREADS.
 *
 *   cc -fopenmp openmp.c $(pkg-config --cflags --libs simrng) -lm */

#include "delay.h"

#define REPLICATIONS 400
#define MEAN_SERVICE 0.5

int main(void) {
  static double delays[REPLICATIONS];
#pragma omp parallel for schedule(dynamic)
  for (int r = 0; r < REPLICATIONS; r++) delays[r] = average_delay(MEAN_SERVICE, r, 0);
  print_estimate(estimate(delays, REPLICATIONS));
  return EXIT_SUCCESS;
}
