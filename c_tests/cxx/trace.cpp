// Replays the RngStreams trace on standard input through the class, and prints the number of rows.

#include <map>

#include "../check.h"
#include "RngStream.h"

static void read_seed(unsigned long seed[6]) {
  for (int i = 0; i < 6; i++) seed[i] = read_integer();
}

static void replay(const std::string &call, RngStream &g) {
  unsigned long seed[6], state[6];
  if (call == "start_stream") g.ResetStartStream();
  else if (call == "start_substream") g.ResetStartSubstream();
  else if (call == "next_substream") g.ResetNextSubstream();
  else if (call == "antithetic") g.SetAntithetic(read_integer());
  else if (call == "precision") g.IncreasedPrecis(read_integer());
  else if (call == "u01") CHECK(double_bits(g.RandU01()) == read_hex());
  else if (call == "hash") {
    uint64_t hash = HASH_START;
    for (int64_t n = read_integer(); n > 0; n--) hash = hash_in(hash, double_bits(g.RandU01()));
    CHECK(hash == read_hex());
  } else if (call == "int") {
    int i = read_integer(), j = read_integer();
    CHECK(g.RandInt(i, j) == read_integer());
  } else if (call == "advance") {
    long e = read_integer(), c = read_integer();
    g.AdvanceState(e, c);
  } else if (call == "seed") {
    read_seed(seed);
    CHECK(g.SetSeed(seed) == (read_integer() == 0));
  } else {
    CHECK(call == "state");
    read_seed(seed);
    g.GetState(state);
    CHECK(memcmp(seed, state, sizeof seed) == 0);
  }
}

int main() {
  std::map<int64_t, RngStream> streams;
  int rows = 0;
  for (std::string call; std::cin >> call; rows++) {
    if (call == "package_seed") {
      unsigned long seed[6];
      read_seed(seed);
      CHECK(RngStream::SetPackageSeed(seed) == (read_integer() == 0));
      continue;
    }
    int64_t k = read_integer();
    if (call == "create" || call == "delete") streams.erase(k);
    if (call == "create") streams.insert({k, RngStream()});
    else if (call != "delete") replay(call, streams.at(k));
  }
  printf("%d rows\n", rows);
}
