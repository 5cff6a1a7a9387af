/* Built by Clang as Visual C++ would build it, but with no C library, since we have none of
 * Microsoft's. It exits with 0 if the numbers are right. */

#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

int _fltused;

static int near(double u, double expected) { return u > expected - 1e-6 && u < expected + 1e-6; }

int mainCRTStartup(void) {
  RngStream g = RngStream_CreateStream("g");
  int is_right = near(lcgrand(1), 0.400528) && near(RngStream_RandU01(g), 0.127011);
  RngStream_DeleteStream(&g);
  return is_right ? 0 : 3;
}
