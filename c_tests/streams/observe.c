/* Figures by name. */

#include <math.h>

#include "../check.h"
#include "simrng.h"

static void means(void) {
  char name[20];
  for (int i = 1; i <= 3000; i++) {
    sprintf(name, "Station %d", i % 2);
    simrng_observe(name, i);
  }
  simrng_observe_for("Queue", 2, 1.5);
  simrng_observe_for("Queue", 9, 0);
  simrng_observe_for("Queue", 6, 0.5);
}

static void faults(void) {
  simrng_observe("Sound", 1);
  simrng_observe("Delay", 1);
  simrng_observe("Delay", NAN);
  simrng_observe("Delay", 1);
  simrng_observe_for("Queue", 1, -1);
  simrng_observe_for("Queue", 1, 1);
}

static void many_names(void) {
  char name[20];
  for (int i = 0; i < 1002; i++) sprintf(name, "n%d", i), simrng_observe(name, i);
}

static void no_name(void) { simrng_observe("a", 1), simrng_observe(NULL, 1); }

int main(int argc, char **argv) {
  CASE(means);
  CASE(faults);
  CASE(many_names);
  CASE(no_name);
  return 2;
}
