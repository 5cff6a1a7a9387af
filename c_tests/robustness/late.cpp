// Draws before main, in an exit handler and in a static destructor. Only the very last draw
// overlaps stream 2, so the warning shows that every one was counted.

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "simrng.h"

static void draw() {
  RngStream g = RngStream_CreateStream("");
  CHECK(lcgrand(1) > 0 && simrng_rn(1) > 0 && RngStream_RandU01(g) > 0);
  CHECK(simrng_rngstream_fill(g, NULL, 1) == -1 && strstr(simrng_last_error(), "NULL"));
  RngStream_DeleteStream(&g);
}

static struct DrawsAtBothEnds {
  DrawsAtBothEnds() { draw(); }
  ~DrawsAtBothEnds() { draw(); }
} global;

int main() {
  atexit(draw);
  lcgrand(2);
  for (int i = 0; i < 99998; i++) lcgrand(1);
}
