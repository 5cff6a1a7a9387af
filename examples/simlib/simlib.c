/* Like most copies of simlib, this one has the generator pasted in at the end. Linking with
 * -lsimrng would leave that in use; `simrng build -- make` switches it with no edit. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "simlib.h"

#define LISTS 4
#define CAPACITY 256

float sim_time;

/* The latest event is first, so the next one comes off the end. */
static struct event {
  float time;
  int type;
} events[CAPACITY];
static int event_count;

static struct list {
  float values[CAPACITY];
  int front, size;
  double area;
} lists[LISTS];

static void require(int condition, const char *fault) {
  if (condition) return;
  fprintf(stderr, "%s at time %.3f\n", fault, sim_time);
  exit(EXIT_FAILURE);
}

void event_schedule(float time, int type) {
  int i;
  require(event_count < CAPACITY, "The event list overflowed");
  for (i = event_count++; i > 0 && events[i - 1].time <= time; i--) events[i] = events[i - 1];
  events[i].time = time;
  events[i].type = type;
}

int timing(void) {
  struct event next;
  int i;
  require(event_count > 0, "The event list is empty");
  next = events[--event_count];
  for (i = 0; i < LISTS; i++) lists[i].area += lists[i].size * (next.time - sim_time);
  sim_time = next.time;
  return next.type;
}

void list_file(int list, float value) {
  struct list *it = &lists[list];
  require(it->size < CAPACITY, "A list overflowed");
  it->values[(it->front + it->size++) % CAPACITY] = value;
}

float list_remove(int list) {
  struct list *it = &lists[list];
  float value = it->values[it->front];
  require(it->size-- > 0, "A list is empty");
  it->front = (it->front + 1) % CAPACITY;
  return value;
}

int list_size(int list) { return lists[list].size; }

float filest(int list) { return (float)(lists[list].area / sim_time); }

float expon(float mean, int stream) { return (float)(-mean * log(lcgrand(stream))); }

float uniform(float a, float b, int stream) { return a + lcgrand(stream) * (b - a); }

/* The pasted generator, with the default seeds of streams 0 to 3. */

static long zrng[] = {1, 1973272912, 281629770, 20006270};

float lcgrand(int stream) {
  zrng[stream] = (long)(630360016LL * zrng[stream] % 2147483647);
  return (float)(zrng[stream] >> 7 | 1) / 16777216;
}
