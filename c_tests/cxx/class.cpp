// What the class does beyond the trace. The first argument names the case.

#include <algorithm>
#include <numeric>
#include <random>
#include <sstream>
#include <vector>

#include "../check.h"

class RngStream;
#include "RngStream.h"

#if __cplusplus >= 202002L
static_assert(std::uniform_random_bit_generator<RngStream>);
#endif

static const uint64_t M1 = 4294967087, M2 = 4294944443;

static std::string printed(const RngStream &g) {
  std::ostringstream text;
  std::streambuf *screen = std::cout.rdbuf(text.rdbuf());
  g.WriteStateFull();
  std::cout.rdbuf(screen);
  return text.str();
}

static void copies() {
  RngStream *original = new RngStream("a name too long for any small-string buffer");
  original->SetAntithetic(true);
  RngStream copied = *original, assigned = "from a string";
  assigned = *original;
  const std::string before = printed(*original);
  CHECK(before.find("RngStream a name too long") != std::string::npos);
  const double u = original->RandU01();
  delete original;
  CHECK(printed(copied) == before && printed(assigned) == before);
  CHECK(copied.RandU01() == u && assigned.RandU01() == u);

  // Only the two constructions from a name took a stream: this is stream 2 of the 2002 paper.
  unsigned long next[6];
  RngStream::GetPackageSeed(next);
  CHECK(next[0] == 1015873554);
}

static void fills() {
  RngStream g;
  g.IncreasedPrecis(true);
  RngStream twin = g;
  double u[100];
  CHECK(simrng_rngstream_fill(g.handle(), u, COUNT(u)) == 0);
  for (double each : u) CHECK(each == twin.RandU01());
  CHECK(printed(g) == printed(twin));
}

static void set_mode(RngStream &g, int mode) {
  g.SetAntithetic(mode & 1);
  g.IncreasedPrecis(mode & 2);
}

// Each result is the recurrence's integer, which the state shows, so it is as uniform as that is.
static void bits() {
  for (int mode = 0; mode < 4; mode++) {
    RngStream g;
    set_mode(g, mode);
    RngStream stepped = g;
    for (int i = 0; i < 100000; i++) {
      const uint64_t result = g();
      unsigned long state[6];
      g.GetState(state);
      const uint64_t z = (state[2] + M1 - 1 - state[5]) % M1 + 1;
      CHECK(result == (mode & 1 ? M1 + 1 - z : z));
    }
    stepped.AdvanceState(0, 100000);
    CHECK(printed(g) == printed(stepped));
  }
}

static void extremes() {
  const unsigned long lowest[6] = {1, 1, 6, 1, 1, 5}, highest[6] = {1, 1, M2 - 1, 1, 1, M2 - 1};
  for (int mode = 0; mode < 4; mode++) {
    for (const unsigned long *after : {lowest, highest}) {
      RngStream g;
      set_mode(g, mode);
      CHECK(g.SetSeed(after));
      g.AdvanceState(0, -1);
      CHECK(g() == ((after == lowest) != (mode & 1) ? g.min() : g.max()));
    }
  }
}

static void standard_library() {
  for (int mode = 0; mode < 4; mode++) {
    RngStream g;
    set_mode(g, mode);
    const int draws = 40000;
    int ones[64] = {0};
    double sum = 0;
    std::normal_distribution<double> normal(10, 1);
    for (int i = 0; i < draws; i++) {
      const uint64_t word = std::uniform_int_distribution<uint64_t>()(g);
      for (int bit = 0; bit < 64; bit++) ones[bit] += word >> bit & 1;
      sum += normal(g);
    }
    // Five standard deviations.
    for (int count : ones) CHECK(std::abs(count - draws / 2) < 500);
    CHECK(std::abs(sum / draws - 10) < 0.025);

    std::vector<int> deck(52);
    std::iota(deck.begin(), deck.end(), 0);
    std::shuffle(deck.begin(), deck.end(), g);
    CHECK(!std::is_sorted(deck.begin(), deck.end()));
  }
}

// Run with a bad SIMRNG_REPLICATION.
static void handled_error() {
  simrng_set_message_handler([](int, const char *, void *) {}, nullptr);
  try {
    RngStream g;
  } catch (const std::runtime_error &error) {
    puts(error.what());
  }
}

int main(int argc, char **argv) {
  CASE(copies);
  CASE(fills);
  CASE(bits);
  CASE(extremes);
  CASE(standard_library);
  CASE(handled_error);
  return 2;
}
