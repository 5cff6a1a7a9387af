// A class with shared seeds, inside namespaces, beside members that have nothing to do with them.

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>

namespace sim::detail {
constexpr std::int64_t modulus = 2'147'483'647, multiplier = 24112LL * 26143;
template <class T> constexpr T next(T z) { return static_cast<T>(z * multiplier % modulus); }
}

namespace sim {
class Random {
  static std::array<std::int64_t, 4> seeds;
  std::map<std::string, int> uses;

public:
  Random() { uses["none"] = 0; }
  double expon(int stream) { return uses["expon"]++, -std::log(uniform(stream)); }
  static auto uniform(std::size_t stream) noexcept -> float {
    auto &z = seeds[stream];
    z = detail::next<std::int64_t>(z);
    if (z < 0) z += detail::modulus;
    return std::ldexp(static_cast<float>(z >> 7 | 1), -24);
  }
  static void seed(long value, int stream) { seeds[stream] = value; }
  static long seed_of(int stream) { return seeds[stream]; }
};
std::array<std::int64_t, 4> Random::seeds = {{1, 1973272912, 281629770, 20006270}};
}

#define lcgrand sim::Random::uniform
#define lcgrandst sim::Random::seed
#define lcgrandgt sim::Random::seed_of
