// Makes the calls behind reference/rngstream_write_cxx.txt. Valid C++98.

#include "simrng.h"

#include "RngStream.h"
#include "lcgrand.h"

#include "RngStream.h"

int main() {
  RngStream arrivals("arrivals"), nameless;
  arrivals.WriteState();
  nameless.WriteState();
  arrivals.ResetNextSubstream();
  arrivals.SetAntithetic(true);
  arrivals.RandU01();
  arrivals.WriteStateFull();
  nameless.IncreasedPrecis(true);
  const RngStream copy = nameless;
  copy.WriteStateFull();
}
