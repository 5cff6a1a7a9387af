/* Prints as many numbers from lcgrand as its argument says, or one. Tests build their models from
 * this and a shell script. */

#include <stdio.h>
#include <stdlib.h>

#include "lcgrand.h"

int main(int argc, char **argv) {
  int count = argc > 1 ? atoi(argv[1]) : 1;
  while (count-- > 0) printf("%.6f\n", lcgrand(1));
  return 0;
}
