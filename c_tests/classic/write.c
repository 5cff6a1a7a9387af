/* Makes the calls behind reference/rngstream_write_c.txt. Valid as C89 and as C++98, so that it also
 * tries every header, and both forms of DeleteStream, in each. */

#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

int main(void) {
  RngStream arrivals = RngStream_CreateStream("arrivals");
  RngStream nameless = RngStream_CreateStream("");
  RngStream_WriteState(arrivals);
  RngStream_WriteState(nameless);
  RngStream_WriteState(NULL);
  RngStream_ResetNextSubstream(arrivals);
  RngStream_SetAntithetic(arrivals, 1);
  RngStream_RandU01(arrivals);
  RngStream_WriteStateFull(arrivals);
  RngStream_IncreasedPrecis(nameless, 1);
  RngStream_WriteStateFull(nameless);
  RngStream_WriteStateFull(NULL);

  RngStream_DeleteStream(nameless);
  RngStream_DeleteStream(&arrivals);
  RngStream_DeleteStream(&arrivals);
  return arrivals != NULL;
}
