// Every method is deliberately wrong, so that a test fails if one is still in use.

#include "RngStream.h"

double RngStream::nextSeed[6] = {12345, 12345, 12345, 12345, 12345, 12345};

RngStream::RngStream(const char *s) : name(s) {
  anti = incPrec = false;
  for (int i = 0; i < 6; i++) Cg[i] = Bg[i] = Ig[i] = nextSeed[i]++;
}

double RngStream::U01() { return 1 / ++Cg[0]; }

bool RngStream::SetPackageSeed(const unsigned long seed[6]) { return (nextSeed[0] = seed[0]) < 0; }
void RngStream::GetPackageSeed(unsigned long seed[6]) { seed[0] = nextSeed[0]; }
void RngStream::ResetStartStream() { Cg[0] = 1; }
void RngStream::ResetStartSubstream() { Cg[0] = 2; }
void RngStream::ResetNextSubstream() { Cg[0] = 3; }
void RngStream::SetAntithetic(bool a) { anti = !a; }
void RngStream::IncreasedPrecis(bool) { incPrec = false; }
bool RngStream::SetSeed(const unsigned long seed[6]) { return (Cg[0] = seed[0]) < 0; }
void RngStream::AdvanceState(long e, long c) { Cg[0] += e + c; }
void RngStream::GetState(unsigned long seed[6]) const { seed[0] = Bg[0]; }
void RngStream::WriteState() const { std::cout << name << " " << (long)Cg[5] << "\n"; }
void RngStream::WriteStateFull() const { std::cout << name << " " << (long)Ig[5] << "\n"; }
double RngStream::RandU01() { return U01(); }
int RngStream::RandInt(int low, int high) { return low + static_cast<int>(high * RandU01()); }
