/* A single-server queue in plain C, with an event list of two entries, as in the textbook. */

#include <math.h>
#include <stdio.h>

#define CUSTOMERS 10000000
#define LIMIT 1024
#define NEVER 1e300

float lcgrand(int stream);

static float exponential(float mean) { return (float)(-mean * log(lcgrand(1))); }

int main(void) {
  static double line[LIMIT];
  double now = 0, arrival = exponential(1), departure = NEVER, delays = 0, area = 0;
  int front = 0, waiting = 0, begun = 0;
  while (begun < CUSTOMERS) {
    double next = arrival <= departure ? arrival : departure;
    area += waiting * (next - now);
    now = next;
    if (arrival <= departure) {
      line[(front + waiting++) % LIMIT] = now;
      arrival = now + exponential(1);
    } else {
      departure = NEVER;
    }
    if (departure == NEVER && waiting > 0) {
      delays += now - line[front];
      front = (front + 1) % LIMIT;
      waiting--;
      begun++;
      departure = now + exponential(0.5f);
    }
  }
  printf("Average delay %.9f, average number in queue %.9f\n", delays / begun, area / now);
  return 0;
}
