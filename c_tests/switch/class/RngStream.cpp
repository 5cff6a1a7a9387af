// It gives the original's numbers, and prints the original's text.

#include "RngStream.h"

#include <cstring>

#include "../mrg32k3a.h"

double RngStream::nextSeed[6] = {12345, 12345, 12345, 12345, 12345, 12345};

RngStream::RngStream(const char *s) : name(s) {
  anti = incPrec = false;
  std::memcpy(Ig, nextSeed, sizeof Ig);
  ResetStartStream();
  advance(nextSeed, 127, 0);
}

bool RngStream::SetPackageSeed(const unsigned long seed[6]) { return take_seed(nextSeed, seed); }
void RngStream::GetPackageSeed(unsigned long seed[6]) { give_seed(nextSeed, seed); }
void RngStream::ResetStartStream() { std::memcpy(Bg, Ig, sizeof Bg), ResetStartSubstream(); }
void RngStream::ResetStartSubstream() { std::memcpy(Cg, Bg, sizeof Cg); }
void RngStream::ResetNextSubstream() { advance(Bg, 76, 0), ResetStartSubstream(); }
void RngStream::SetAntithetic(bool a) { anti = a; }
void RngStream::IncreasedPrecis(bool incp) { incPrec = incp; }
bool RngStream::SetSeed(const unsigned long seed[6]) { return take_seed(Ig, seed) && (ResetStartStream(), true); }
void RngStream::AdvanceState(long e, long c) { advance(Cg, e, c); }
void RngStream::GetState(unsigned long seed[6]) const { give_seed(Cg, seed); }
double RngStream::RandU01() { return uniform(Cg, anti, incPrec); }
int RngStream::RandInt(int low, int high) { return low + static_cast<int>((high - low + 1.0) * RandU01()); }

static void show(const char *label, const double *state) {
  std::cout << "   " << label << " = { ";
  for (int i = 0; i < 6; i++) std::cout << (unsigned long)state[i] << (i < 5 ? ", " : " }\n");
}

void RngStream::WriteState() const {
  std::cout << "The current state of the Rngstream" << (name.empty() ? "" : " ") << name << ":\n";
  show("Cg", Cg);
  std::cout << "\n";
}

void RngStream::WriteStateFull() const {
  std::cout << "The RngStream" << (name.empty() ? "" : " ") << name << ":\n";
  std::cout << "   anti = " << (anti ? "true" : "false") << "\n   incPrec = " << (incPrec ? "true" : "false") << "\n";
  show("Ig", Ig), show("Bg", Bg), show("Cg", Cg);
  std::cout << "\n";
}
