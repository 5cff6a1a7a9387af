/* What every trial has. A specimen calls the functions whose names start with simrng_. */

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))
#define MOST_STEPS 10000000

/* For each condition, 1 if it has been false plus 2 if it has been true. */
static char ways[CONDITIONS + 1];
static int has_new_way;
static long steps;

/* Where a copy goes in place of ending the program. */
static jmp_buf stop;
#define STOPS() (steps = 0, setjmp(stop))

/* Whether the last stop came from a guard that the switched program keeps. */
static int is_guard_kept;

void simrng_stop(void) { is_guard_kept = 0, longjmp(stop, 1); }
void simrng_kept_stop(void) { is_guard_kept = 1, longjmp(stop, 1); }

int simrng_seen(int condition, int is_true) {
  if (++steps > MOST_STEPS) simrng_stop();
  has_new_way |= !(ways[condition] & (1 + is_true));
  ways[condition] |= 1 + is_true;
  return is_true;
}

_Bool simrng_seen_logical(int condition, _Bool is_true) { return simrng_seen(condition, is_true); }

/* The variables of the copy that must keep their first values. */
static struct held {
  void *place, *first;
  int size;
  struct held *next;
} *held;

void simrng_hold(void *place, int size) {
  struct held *it = held;
  while (it && it->place != place) it = it->next;
  if (it) return;
  it = malloc(sizeof *it);
  *it = (struct held){place, memcpy(malloc(size), place, size), size, held};
  held = it;
}

static void finish(void) {
  fflush(stdout);
  _Exit(0);
}

static void doubt(const char *routine, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  printf(MARK "doubt %s ", routine);
  vprintf(format, arguments);
  finish();
}

/* `routine` is an index in routine_names. */
void simrng_changed_argument(int routine) {
  doubt(routine_names[routine], "the routine on this line changes an argument of its caller, and "
        "simrng does not");
}

static void pass_if_all_was_tried(void) {
  for (struct held *it = held; it; it = it->next)
    if (memcmp(it->place, it->first, it->size))
      doubt(DRAW, "it changes another variable than its seeds, which may count its calls");
  for (int i = 0; i < CONDITIONS; i++)
    if (ways[i] == 1 || ways[i] == 2) {
      printf(MARK "condition %d %s", i, ways[i] == 1 ? "false" : "true");
      finish();
    }
  printf(MARK "passed\n");
  fflush(stdout);
}

/* The number that gives `value` when it is multiplied by `factor`, modulo a prime below 2^32. */
static double divided(unsigned long long value, unsigned long long factor, unsigned long long prime) {
  value %= prime;
  for (unsigned long long power = prime - 2; power; power >>= 1, factor = factor * factor % prime)
    if (power & 1) value = value * factor % prime;
  return (double)value;
}

/* Calls `use` with the values at which arithmetic modulo `modulus` is likely to go wrong: the least,
 * the greatest, and those next to a power of two or to a number in the copy's code. */
static void for_each_edge(long long modulus, void (*use)(long long)) {
  for (int i = 1; i <= 40; i++) use(i), use(modulus - i);
  for (int i = 0; i < 32 + COUNT(numbers); i++) {
    double middle = i < 32 ? (double)(1LL << i) : numbers[i - 32];
    for (int step = -1; step <= 1; step++) {
      long long value = (long long)(middle < 1 ? middle * (modulus + 1) : middle) + step;
      if (0 < value && value < modulus) use(value);
    }
  }
}
