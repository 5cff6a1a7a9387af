/* A job shop in the manner of simlib. Every event and every waiting job is a record in a linked
 * list, with attributes from calloc, and the generator is included in the same file. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "lcgrand.c"

#define JOBS 1000000
#define STATIONS 4
#define EVENTS STATIONS
#define ARRIVAL STATIONS

enum { TIME, STATION, ENTERED, ATTRIBUTES = 10 };

struct record {
  double *value;
  struct record *next;
};

static struct list {
  struct record *head, *tail;
  int size;
  double area, changed;
} lists[STATIONS + 1];

static double now, transfer[ATTRIBUTES];

static void resize(struct list *list, int change) {
  list->area += list->size * (now - list->changed);
  list->changed = now;
  list->size += change;
}

/* Events are kept in order of time, and jobs in order of arrival. */
static void list_file(int number) {
  struct list *list = &lists[number];
  struct record *record = malloc(sizeof *record), **place = &list->head;
  if (!record || !(record->value = calloc(ATTRIBUTES, sizeof(double)))) exit(1);
  for (int i = 0; i < ATTRIBUTES; i++) record->value[i] = transfer[i];
  if (number != EVENTS && list->head) place = &list->tail->next;
  while (*place && (*place)->value[TIME] <= transfer[TIME]) place = &(*place)->next;
  record->next = *place;
  *place = record;
  if (!record->next) list->tail = record;
  resize(list, 1);
}

static void list_remove(int number) {
  struct record *record = lists[number].head;
  lists[number].head = record->next;
  for (int i = 0; i < ATTRIBUTES; i++) transfer[i] = record->value[i];
  free(record->value);
  free(record);
  resize(&lists[number], -1);
}

static void schedule(int station, float mean, int stream) {
  transfer[TIME] = now - mean * log(lcgrand(stream));
  transfer[STATION] = station;
  list_file(EVENTS);
}

/* The job at the head of a station's list is the one in service. */
static void join(int station) {
  list_file(station);
  if (lists[station].size == 1) schedule(station, 0.6f, 2);
}

int main(void) {
  double time_in_shop = 0;
  int done = 0;
  schedule(ARRIVAL, 1, 1);
  while (done < JOBS) {
    list_remove(EVENTS);
    now = transfer[TIME];
    int station = (int)transfer[STATION];
    if (station == ARRIVAL) {
      transfer[ENTERED] = now;
      join(0);
      schedule(ARRIVAL, 1, 1);
      continue;
    }
    list_remove(station);
    if (lists[station].size > 0) schedule(station, 0.6f, 2);
    if (station + 1 < STATIONS && lcgrand(3) < 0.9) {
      join(station + 1);
    } else {
      time_in_shop += now - transfer[ENTERED];
      done++;
    }
  }
  printf("Time in shop %.9f, jobs at the first station %.9f\n", time_in_shop / done,
         lists[0].area / now);
  return 0;
}
