/* The benchmark's model. It reads a number of steps and a number of trace lines from model.in,
 * and writes model.out. The trace's length varies between replications. */

#include <math.h>
#include <stdio.h>

#include "lcgrand.h"

int main(void) {
  FILE *in = fopen("model.in", "r"), *out = fopen("model.out", "w");
  long steps, trace, i;
  double delay = 0, total = 0, longest = 0;
  if (!in || !out || fscanf(in, "%ld %ld", &steps, &trace) != 2) return 1;
  for (i = (long)(trace * (0.95 + 0.1 * lcgrand(3))); i > 0; i--)
    fprintf(out, "Customer %ld arrives at time %.3f\n", i, 1000 * lcgrand(3));
  for (i = 0; i < steps; i++) {
    total += delay;
    delay = fmax(0, delay - 0.5 * log(lcgrand(2)) + log(lcgrand(1)));
    longest = fmax(longest, delay);
  }
  fprintf(out, "Average delay in queue %9.3f minutes\n", total / steps);
  fprintf(out, "Longest delay in queue %9.3f minutes\n", longest);
  return fclose(out) != 0;
}
