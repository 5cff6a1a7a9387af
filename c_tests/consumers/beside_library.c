/* A program that uses RngStreams, and a library that has a generator of its own. */

#include <stdio.h>

#include "RngStream.h"

float draw_(void);

int main(void) {
  RngStream g = RngStream_CreateStream("g");
  printf("%f\n", RngStream_RandU01(g));
  printf("%f\n", draw_());
  RngStream_DeleteStream(&g);
  return 0;
}
