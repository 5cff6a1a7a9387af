// Times variates on request: ours, GSL's, the C++ library's and MKL's.
//
// Reads lines of "source work repeats", and answers each with the nanoseconds that they took. Every
// number is added into a checksum. Each peer has its fastest method and its default generator. MKL
// has no default, so it is timed with MRG32k3a, which is ours, and with the Mersenne Twister.

#include <chrono>
#include <cmath>
#include <functional>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "../../c_tests/check.h"
#include "../c/baseline.h"
#include "simrng.h"

#ifdef HAVE_GSL
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#endif
#ifdef HAVE_MKL
#include <mkl_vsl.h>
#endif

namespace {

constexpr int FILL = 4096, MANY = 1000;
const std::vector<double> WEIGHTS = {1, 2, 4, 8, 12, 9, 6, 3, 2, 1};

alignas(64) double doubles[FILL];
volatile uint64_t sink;
std::map<std::string, std::function<void(long)>> works;

// `draw` is given a number that changes at every call.
template <class Draw> void calls(const std::string &name, Draw draw) {
  works[name] = [draw](long repeats) mutable {
    static long done;
    uint64_t sum = 0;
    for (long i = done, end = done += repeats; i < end; i++) sum += double_bits(draw(i));
    sink = sum;
  };
}
#define CALLS(name, draw) calls(name, [=]([[maybe_unused]] long i) mutable { return draw; })

template <class Number, class Fill> void fills(const std::string &name, Number *out, Fill fill) {
  works[name] = [=](long repeats) {
    typedef uint64_t Pair __attribute__((vector_size(16), may_alias));
    Pair sum = {};
    for (; repeats > 0; repeats--) {
      CHECK(fill() == 0);
      const Pair *at = reinterpret_cast<Pair *>(out), *end = reinterpret_cast<Pair *>(out + FILL);
      for (; at < end; at += 8)
        sum += ((at[0] + at[1]) + (at[2] + at[3])) + ((at[4] + at[5]) + (at[6] + at[7]));
    }
    sink = sum[0] + sum[1];
  };
}

// From 2 to 3, and seldom the same twice.
double changing(long i) { return 2 + (i & 0xfffff) * 0x1p-20; }
double one_of_many(long i) { return 1 + i % MANY * 0.01; }

// An M/M/1 queue with a utilisation of 0.8, as the textbook programs it.
template <class Exponential> void queue(const std::string &name, Exponential exponential) {
  works[name] = [=](long events) {
    double line[1024], now = 0, arrival = 0, departure = INFINITY, delays = 0, area = 0;
    unsigned front = 0, waiting = 0;
    for (; events > 0; events--) {
      const bool arrives = arrival <= departure;
      const double next = arrives ? arrival : departure;
      area += waiting * (next - now);
      now = next;
      if (arrives) {
        arrival = now + exponential(1, 1.0);
        if (departure < INFINITY) line[(front + waiting++) % 1024] = now;
        else departure = now + exponential(2, 0.8);
      } else if (waiting > 0) {
        delays += now - line[front++ % 1024];
        waiting--;
        departure = now + exponential(2, 0.8);
      } else {
        departure = INFINITY;
      }
    }
    sink = double_bits(delays + area);
  };
}

simrng_dist *prepared(const std::string &spec) {
  simrng_dist *d;
  CHECK(simrng_dist_new(spec.c_str(), &d) == 0);
  return d;
}

void add_ours() {
  for (const auto &entry : std::map<std::string, std::string>{
           {"exponential", "exponential(mean=2)"},
           {"normal", "normal(mean=10, sd=2)"},
           {"lognormal", "lognormal(mu=1, sigma=0.5)"},
           {"weibull", "weibull(shape=1.5, scale=2)"},
           {"gamma", "gamma(shape=2.5, scale=2)"},
           {"beta", "beta(a=2, b=5)"},
           {"poisson", "poisson(mean=4)"},
           {"binomial", "binomial(n=100, p=0.3)"},
           {"table", "discrete(values=[0,1,2,3,4,5,6,7,8,9], weights=[1,2,4,8,12,9,6,3,2,1])"}}) {
    const std::string name = entry.first, spec = entry.second;
    const simrng_dist *d = prepared(spec);
    CALLS("prepared " + name, simrng_rn_variate(1, d));
    fills("fill " + name, doubles, [=] { return simrng_rn_variate_fill(1, d, doubles, FILL); });
    CALLS("new " + name, (simrng_dist_free(prepared(spec)), 0));
  }
  CALLS("plain exponential", simrng_rn_exponential(1, 2));
  CALLS("plain normal", simrng_rn_normal(1, 10, 2));
  CALLS("plain lognormal", simrng_rn_lognormal(1, 1, 0.5));
  CALLS("plain weibull", simrng_rn_weibull(1, 1.5, 2));
  CALLS("plain gamma", simrng_rn_gamma(1, 2.5, 2));
  CALLS("plain beta", simrng_rn_beta(1, 2, 5));
  CALLS("plain poisson", simrng_rn_poisson(1, 4));
  CALLS("plain binomial", simrng_rn_binomial(1, 100, 0.3));
  CALLS("plain uniform", simrng_rn(1));
  fills("fill uniform", doubles, [] { return simrng_rn_fill(1, doubles, FILL); });

  CALLS("plain alternating", i & 1 ? simrng_rn_exponential(1, 2) : simrng_rn_normal(1, 10, 2));
  CALLS("plain new_mean", simrng_rn_exponential(1, changing(i)));
  CALLS("plain new_poisson_mean", simrng_rn_poisson(1, changing(i)));
  CALLS("plain new_shape", simrng_rn_gamma(1, changing(i), 2));
  works["prepared many"] = [many = std::vector<simrng_dist *>()](long repeats) mutable {
    while (many.size() < MANY)
      many.push_back(prepared("gamma(scale=2, shape=" + std::to_string(one_of_many(many.size())) + ")"));
    uint64_t sum = 0;
    for (long i = 0; i < repeats; i++) sum += double_bits(simrng_rn_variate(1, many[i % MANY]));
    sink = sum;
  };
  queue("plain queue", [](int j, double mean) { return simrng_rn_exponential(j, mean); });
  queue("log queue", [](int j, double mean) { return -mean * log(simrng_rn(j)); });
  queue("textbook queue", [](int j, double mean) { return -mean * log(baseline_mrand(j)); });
}

void add_standard_library() {
  static std::mt19937_64 engine;
  auto add = [](const std::string &name, auto law) { CALLS("std " + name, law(engine)); };
  std::exponential_distribution exponential(0.5);
  std::normal_distribution normal(10.0, 2.0);
  std::gamma_distribution two(2.0), five(5.0);
  add("exponential", exponential);
  add("normal", normal);
  add("lognormal", std::lognormal_distribution(1.0, 0.5));
  add("weibull", std::weibull_distribution(1.5, 2.0));
  add("gamma", std::gamma_distribution(2.5, 2.0));
  add("poisson", std::poisson_distribution(4.0));
  add("binomial", std::binomial_distribution(100, 0.3));
  add("table", std::discrete_distribution(WEIGHTS.begin(), WEIGHTS.end()));
  CALLS("std beta", 1 / (1 + five(engine) / two(engine)));
  CALLS("std alternating", i & 1 ? exponential(engine) : normal(engine));
  CALLS("std new_mean", changing(i) * exponential(engine));
}

void add_gsl() {
#ifdef HAVE_GSL
  gsl_rng *r = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_ran_discrete_t *table = gsl_ran_discrete_preproc(WEIGHTS.size(), WEIGHTS.data());
  CALLS("gsl exponential", gsl_ran_exponential(r, 2));
  CALLS("gsl normal", 10 + gsl_ran_gaussian_ziggurat(r, 2));
  CALLS("gsl lognormal", exp(1 + gsl_ran_gaussian_ziggurat(r, 0.5)));
  CALLS("gsl weibull", gsl_ran_weibull(r, 2, 1.5));
  CALLS("gsl gamma", gsl_ran_gamma(r, 2.5, 2));
  CALLS("gsl beta", gsl_ran_beta(r, 2, 5));
  CALLS("gsl poisson", gsl_ran_poisson(r, 4));
  CALLS("gsl binomial", gsl_ran_binomial(r, 0.3, 100));
  CALLS("gsl table", gsl_ran_discrete(r, table));
  CALLS("gsl alternating", i & 1 ? gsl_ran_exponential(r, 2) : 10 + gsl_ran_gaussian_ziggurat(r, 2));
  CALLS("gsl new_mean", gsl_ran_exponential(r, changing(i)));
  CALLS("gsl new_poisson_mean", gsl_ran_poisson(r, changing(i)));
  CALLS("gsl new_shape", gsl_ran_gamma(r, changing(i), 2));
  CALLS("gsl_inversion new_shape", gsl_cdf_gamma_Pinv(gsl_rng_uniform_pos(r), changing(i), 2));
  CALLS("gsl many", gsl_ran_gamma(r, one_of_many(i), 2));
  queue("gsl queue", [=](int, double mean) { return gsl_ran_exponential(r, mean); });
#endif
}

void add_mkl([[maybe_unused]] const std::string &source) {
#ifdef HAVE_MKL
  alignas(64) static int counts[FILL];
  VSLStreamStatePtr s;
  CHECK(vslNewStream(&s, source == "mkl" ? VSL_BRNG_MRG32K3A : VSL_BRNG_MT19937, 12345) == VSL_STATUS_OK);
#define FILLS(name, out, function, method, ...)                                                    \
  fills(source + name, out, [=] { return function(VSL_RNG_METHOD_##method, s, FILL, out, __VA_ARGS__); })
  FILLS(" uniform", doubles, vdRngUniform, UNIFORM_STD, 0, 1);
  FILLS(" exponential", doubles, vdRngExponential, EXPONENTIAL_ICDF, 0, 2);
  FILLS(" normal", doubles, vdRngGaussian, GAUSSIAN_ICDF, 10, 2);
  FILLS("_other normal", doubles, vdRngGaussian, GAUSSIAN_BOXMULLER2, 10, 2);
  FILLS(" lognormal", doubles, vdRngLognormal, LOGNORMAL_ICDF, 1, 0.5, 0, 1);
  FILLS("_other lognormal", doubles, vdRngLognormal, LOGNORMAL_BOXMULLER2, 1, 0.5, 0, 1);
  FILLS(" weibull", doubles, vdRngWeibull, WEIBULL_ICDF, 1.5, 0, 2);
  FILLS(" gamma", doubles, vdRngGamma, GAMMA_GNORM, 2.5, 0, 2);
  FILLS(" beta", doubles, vdRngBeta, BETA_CJA, 2, 5, 0, 1);
  FILLS(" poisson", counts, viRngPoisson, POISSON_POISNORM, 4);
  FILLS("_other poisson", counts, viRngPoisson, POISSON_PTPE, 4);
  FILLS(" binomial", counts, viRngBinomial, BINOMIAL_BTPE, 100, 0.3);
#endif
}

} // namespace

int main() {
  add_ours();
  add_standard_library();
  add_gsl();
  add_mkl("mkl");
  add_mkl("mkl_twister");
  std::cout << simrng_backend() << std::endl;
  std::string source, work;
  for (long repeats; std::cin >> source >> work >> repeats;) {
    // Work that a source does not have takes no time.
    const auto found = works.find(source + " " + work);
    const auto start = std::chrono::steady_clock::now();
    if (found != works.end()) found->second(repeats);
    const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - start;
    std::cout << (found == works.end() ? 0 : time.count()) << std::endl;
  }
}
