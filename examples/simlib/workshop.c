/* A workshop, for 8000 minutes: parts arrive, are machined and are then inspected, each station
 * taking one at a time. A part stays in a station's list until it has been served there. */

#include <stdio.h>

#include "simlib.h"

enum { ARRIVAL, MACHINED, INSPECTED, CLOSING }; /* events */
enum { MACHINE, INSPECTOR };                    /* lists */
enum { ARRIVALS = 1, MACHINING, INSPECTION };   /* streams */

static void serve(int station) {
  if (station == MACHINE) event_schedule(sim_time + uniform(0.65f, 0.70f, MACHINING), MACHINED);
  else event_schedule(sim_time + uniform(0.75f, 0.80f, INSPECTION), INSPECTED);
}

static void enter(int station, float arrival_time) {
  list_file(station, arrival_time);
  if (list_size(station) == 1) serve(station);
}

/* Returns the time at which the leaving part came to the workshop. */
static float leave(int station) {
  float arrival_time = list_remove(station);
  if (list_size(station) > 0) serve(station);
  return arrival_time;
}

int main(void) {
  int event, finished = 0;
  double total_time = 0;

  event_schedule(expon(1.0f, ARRIVALS), ARRIVAL);
  event_schedule(8000, CLOSING);
  while ((event = timing()) != CLOSING) {
    if (event == ARRIVAL) {
      event_schedule(sim_time + expon(1.0f, ARRIVALS), ARRIVAL);
      enter(MACHINE, sim_time);
    } else if (event == MACHINED) {
      enter(INSPECTOR, leave(MACHINE));
    } else {
      total_time += sim_time - leave(INSPECTOR);
      finished++;
    }
  }

  printf("Parts finished           %9d\n", finished);
  printf("Average time in workshop %9.3f\n", total_time / finished);
  printf("Average at the machine   %9.3f\n", filest(MACHINE));
  printf("Average at the inspector %9.3f\n", filest(INSPECTOR));
  return 0;
}
