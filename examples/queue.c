/* The single-server queue of Law and Kelton's first chapter: exponential interarrival and service
 * times, first in first out, starting empty, until 1000 customers have begun service.
 *
 * It knows nothing of simrng but the classic lcgrand.h, and prints the textbook's figures. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "lcgrand.h"

#define CUSTOMERS 1000
#define MEAN_INTERARRIVAL 1.0f
#define MEAN_SERVICE 0.5f
#define LINE_CAPACITY 256
#define NEVER 1.0e30f

static float exponential(float mean) { return (float)(-mean * log(lcgrand(1))); }

int main(void) {
  float line[LINE_CAPACITY]; /* a ring of the waiting customers' arrival times */
  int front = 0, waiting = 0, busy = 0, started = 0;
  float now = 0, arrival = exponential(MEAN_INTERARRIVAL), departure = NEVER;
  float total_delay = 0, waiting_area = 0, busy_area = 0;

  while (started < CUSTOMERS) {
    int is_arrival = arrival <= departure;
    float elapsed = (is_arrival ? arrival : departure) - now;
    now = is_arrival ? arrival : departure;
    waiting_area += waiting * elapsed;
    busy_area += busy * elapsed;

    if (is_arrival) {
      if (waiting == LINE_CAPACITY) {
        fprintf(stderr, "The line overflowed at time %.3f\n", now);
        return EXIT_FAILURE;
      }
      line[(front + waiting++) % LINE_CAPACITY] = now;
      arrival = now + exponential(MEAN_INTERARRIVAL);
    } else {
      busy = 0;
      departure = NEVER;
    }

    if (!busy && waiting > 0) {
      total_delay += now - line[front];
      front = (front + 1) % LINE_CAPACITY;
      waiting--;
      started++;
      busy = 1;
      departure = now + exponential(MEAN_SERVICE);
    }
  }

  printf("Average delay in queue  %9.3f\n", total_delay / started);
  printf("Average number in queue %9.3f\n", waiting_area / now);
  printf("Server utilisation      %9.3f\n", busy_area / now);
  printf("Time simulation ended   %9.3f\n", now);
  return EXIT_SUCCESS;
}
