/* A program that asks for the header by its other name. */

#include <RngStreams.h>
#include <stdio.h>

int main(void) {
  RngStream g = RngStream_CreateStream("g");
  printf("%.6f\n", RngStream_RandU01(g));
  RngStream_DeleteStream(g);
  return 0;
}
