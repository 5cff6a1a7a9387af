/* A feature macro that must come before any system header, and an mrand that is not the textbook's. */

#define _GNU_SOURCE
#include <stdio.h>
#include <string.h>

float lcgrand(int stream) { return 1.0f / (stream + 1); }

static int mrand(void) { return 4; }

int main(void) {
  printf("%.6f %d%s\n", lcgrand(1), mrand(), strchrnul("gnu", '!'));
  return 0;
}
