/* A clinic with one doctor. Patients arrive at random, one every 10 minutes on average, and they
 * are seen in order. A visit takes 7 minutes on average.
 *
 * Usage: clinic [VISIT], where VISIT is a distribution, such as "uniform(low=4, high=10)". */

#include <stdio.h>

#include "simrng.h"

enum { PATIENTS = 20000 };

/* Each source of randomness has its own stream, so that two designs meet the same patients. */
enum { ARRIVALS = 1, VISITS = 2 };

int main(int argc, char **argv) {
  double arrival = 0, free_at = 0, waited = 0, busy = 0;
  simrng_dist *visit;
  if (simrng_dist_new(argc > 1 ? argv[1] : "gamma(shape=2, scale=3.5)", &visit) != 0) return 1;

  for (int patient = 0; patient < PATIENTS; patient++) {
    arrival += simrng_rn_exponential(ARRIVALS, 10);
    double start = arrival > free_at ? arrival : free_at;
    double minutes = simrng_rn_variate(VISITS, visit);
    waited += start - arrival;
    busy += minutes;
    free_at = start + minutes;
  }

  printf("Average wait       %9.4f\n", waited / PATIENTS);
  printf("Doctor utilisation %9.4f\n", busy / free_at);
  simrng_dist_free(visit);
  return 0;
}
