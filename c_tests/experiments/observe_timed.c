/* For the benchmark: makes as many observations as its argument says, under four names. It prints
 * the nanoseconds that each took, and the kilobytes of memory that it needed. */

#define _XOPEN_SOURCE 700

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "simrng.h"

int main(int argc, char **argv) {
  static const char *const names[] = {"delay", "service time", "number in queue", "lost"};
  long i, count = argc > 1 ? atol(argv[1]) : 1;
  struct timespec start, end;
  struct rusage usage;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (i = 0; i < count; i++) simrng_observe(names[i & 3], (double)(i & 1023));
  clock_gettime(CLOCK_MONOTONIC, &end);
  getrusage(RUSAGE_SELF, &usage);
  printf("%f %ld\n", (1e9 * (end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec)) / count,
         usage.ru_maxrss);
  return 0;
}
