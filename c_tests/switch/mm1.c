/* Like the textbook's programs, it reads a fixed file and writes a fixed file. */

#include <math.h>
#include <stdio.h>

float lcgrand(int stream);

int main(void) {
  FILE *in = fopen("mm1.in", "r"), *out = fopen("mm1.out", "w");
  double delay = 0, total = 0;
  int count, i;
  if (!in || !out || fscanf(in, "%d", &count) != 1) {
    fputs("mm1.in cannot be read\n", stderr);
    return 2;
  }
  for (i = 0; i < count; i++) {
    total += delay;
    delay -= 0.5 * log(lcgrand(2));
    delay += log(lcgrand(1));
    if (delay < 0) delay = 0;
  }
  fprintf(out, "Customers     %d\nAverage delay %.12f\n", count, total / count);
  puts("done");
  return 0;
}
