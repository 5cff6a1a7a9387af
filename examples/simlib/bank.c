/* A bank with one line for all its tellers, written as the textbook's programs are: it reads
 * model.in and writes model.out. The input is the number of tellers, the mean time between
 * arrivals, the mean service time and the length of the day, all in minutes. */

#include <stdio.h>

#include "simlib.h"

enum { ARRIVAL, DEPARTURE, CLOSING }; /* events */
enum { LINE };                        /* lists */
enum { ARRIVALS = 1, SERVICE };       /* streams */

int main(void) {
  FILE *in = fopen("model.in", "r"), *out = fopen("model.out", "w");
  int tellers, event, busy = 0, served = 0;
  float mean_interarrival, mean_service, day;
  double total_delay = 0;

  if (!in || !out || fscanf(in, "%d %f %f %f", &tellers, &mean_interarrival, &mean_service, &day) != 4) {
    fprintf(stderr, "bank: model.in must hold four numbers\n");
    return 1;
  }
  event_schedule(expon(mean_interarrival, ARRIVALS), ARRIVAL);
  event_schedule(day, CLOSING);
  while ((event = timing()) != CLOSING) {
    if (event == ARRIVAL) {
      event_schedule(sim_time + expon(mean_interarrival, ARRIVALS), ARRIVAL);
      list_file(LINE, sim_time);
    } else {
      busy--;
    }
    if (busy < tellers && list_size(LINE) > 0) {
      total_delay += sim_time - list_remove(LINE);
      served++;
      busy++;
      event_schedule(sim_time + expon(mean_service, SERVICE), DEPARTURE);
    }
  }

  fprintf(out, "Tellers                 %9d\n", tellers);
  fprintf(out, "Mean service time       %9.3f minutes\n\n", mean_service);
  fprintf(out, "Customers served        %9d\n", served);
  fprintf(out, "Average delay in queue  %9.3f minutes\n", total_delay / served);
  fprintf(out, "Average number in queue %9.3f\n", filest(LINE));
  return fclose(out) != 0;
}
