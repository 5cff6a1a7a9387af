/* A program that uses the C library's generators, and knows nothing of simrng. */

#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../check.h"

static void show(void) {
  printf("%d\n", rand());
  printf("%ld\n", random());
  printf("%.17g\n", drand48());
  printf("%ld\n", lrand48());
  printf("%ld\n", mrand48());
}

static void seeded(void) {
  unsigned short seed[3] = {1, 2, 3}, saved[3];
  show();
  srand(7), srand48(7), show();
  srandom(7), srand48(7), show();
  for (int i = 0; i < 2000; i++) drand48();
  memcpy(saved, seed48(seed), sizeof saved);
  seed48(saved);
  const double resumed = drand48();
  srand48(7);
  for (int i = 0; i < 2003; i++) drand48();
  CHECK(drand48() == resumed);
}

static void from_the_clock(void) { srand((unsigned)time(NULL)), printf("%d\n", rand()); }

static void in_a_loop(void) {
  for (int i = 0; i < 50; i++) srand(5), rand();
}

static void forked(void) {
  rand();
  if (fork() != 0) wait(NULL);
  printf("%d\n", rand());
}

int main(int argc, char **argv) {
  CASE(seeded);
  CASE(from_the_clock);
  CASE(in_a_loop);
  CASE(forked);
  return 2;
}
