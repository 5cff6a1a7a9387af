/* An M/M/1 queue that prints nothing. Its arguments are the mean service time and the number of
 * customers. It also observes two series whose means are known exactly. */

#include <math.h>
#include <stdlib.h>

#include "lcgrand.h"
#include "simrng.h"

int main(int argc, char **argv) {
  long i, customers;
  double delay = 0;
  if (argc != 3) return 2;
  customers = atol(argv[2]);
  for (i = 0; i < customers; i++) {
    simrng_observe("delay", delay);
    simrng_observe("customer", (double)(i + 1));
    delay = fmax(0, delay - atof(argv[1]) * log(lcgrand(2)) + log(lcgrand(1)));
  }
  simrng_observe_for("level", 8, 150);
  simrng_observe_for("level", 1, 450);
  return 0;
}
