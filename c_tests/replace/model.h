/* Calls each classic function, and prints six numbers that are in reference/. Valid C89 and C++98. */

#include <stdio.h>

int main(void) {
  double seed[6] = {12345, 12345, 12345, 12345, 12345, 12345};
  lcgrandst(12345, 3);
  mrandst(seed, 3);
  mrandgt(seed, 2);
  printf("%.17g\n%ld\n%.17g\n", (double)lcgrand(1), lcgrandgt(2), (double)lcgrand(3));
  printf("%.17g\n%.17g\n%.17g\n", mrand(1), seed[0], mrand(3));
  return 0;
}
