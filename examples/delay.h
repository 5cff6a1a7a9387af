/* The model that openmp.c, mpi.c and compare.c share: a single-server queue that starts empty.
 *
 * Each source of randomness has a stream, and each replication a substream of it. So a replication
 * gets the same numbers whoever runs it, and whenever. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "RngStream.h"
#include "simrng.h"

#define CUSTOMERS 1000
#define MEAN_INTERARRIVAL 1.0

enum source { ARRIVALS, SERVICES };

static inline RngStream open_stream(enum source source, int replication, int is_antithetic) {
  RngStream stream;
  /* The library has printed the cause of any failure. */
  if (simrng_rngstream_new(NULL, NULL, source, replication, &stream) != 0) exit(EXIT_FAILURE);
  RngStream_SetAntithetic(stream, is_antithetic);
  return stream;
}

static inline double exponential(RngStream stream, double mean) {
  return -mean * log(RngStream_RandU01(stream));
}

/* The average delay in queue, by Lindley's recurrence. */
static inline double average_delay(double mean_service, int replication, int is_antithetic) {
  RngStream arrivals = open_stream(ARRIVALS, replication, is_antithetic);
  RngStream services = open_stream(SERVICES, replication, is_antithetic);
  double delay = 0, total = 0;
  for (int customer = 1; customer < CUSTOMERS; customer++) {
    delay += exponential(services, mean_service);
    delay = fmax(0, delay - exponential(arrivals, MEAN_INTERARRIVAL));
    total += delay;
  }
  RngStream_DeleteStream(&arrivals);
  RngStream_DeleteStream(&services);
  return total / CUSTOMERS;
}

struct estimate {
  double mean, variance; /* the variance is that of the mean */
};

/* Adding in order of replication keeps even the rounding the same for any number of workers. */
static inline struct estimate estimate(const double *results, int n) {
  double sum = 0, squares = 0;
  for (int i = 0; i < n; i++) sum += results[i];
  for (int i = 0; i < n; i++) squares += (results[i] - sum / n) * (results[i] - sum / n);
  return (struct estimate){sum / n, squares / (n - 1) / n};
}

static inline void print_estimate(struct estimate delay) {
  printf("Average delay %.17g +- %.4f (95%%)\n", delay.mean, 1.96 * sqrt(delay.variance));
}
