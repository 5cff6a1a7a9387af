/* Prints three numbers that are in reference/. Its declarations come before it. */

#include <stdio.h>

int main(void) {
  double first;
  lcgrandst(12345, 3);
  first = lcgrand(1);
  printf("%.17g\n%ld\n", first, (long)lcgrandgt(2));
  printf("%.17g\n", (double)lcgrand(3));
  return 0;
}
