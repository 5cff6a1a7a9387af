/* RngStreams: the C++ class of L'Ecuyer, Simard, Chen and Kelton (2002), on simrng's C interface.
 *
 * Build with `pkg-config --cflags --libs simrng-cxx`. Each method does what the function of the
 * same name in ../RngStream.h does. Valid as C++98. Licence: MIT OR Apache-2.0.
 */

#ifndef __cplusplus
/* The C files of a program that also has C++ ones. */
#include "../RngStream.h"
#elif !defined(SIMRNG_RNGSTREAM_CLASS_H)
#define SIMRNG_RNGSTREAM_CLASS_H

#ifdef SIMRNG_RNGSTREAM_H
#error "One file cannot have both the C typedef RngStream and the C++ class: include only one."
#endif

#include <cstdlib>
#include <iostream>
#include <stdexcept>
#include <string>

/* The class needs the C typedef's name. */
#define RngStream simrng_rngstream_pointer
#include "../RngStream.h"
#undef RngStream
#include "../simrng.h"

#if __cplusplus >= 201103L
#define SIMRNG_CONSTEXPR constexpr
#else
#define SIMRNG_CONSTEXPR
#endif

/* One stream. A copy is independent, and goes on to give the same numbers. */
class RngStream {
public:
  /* Starts at the package seed, which then moves on 2^127 steps. Throws std::runtime_error if
   * that fails and a message handler keeps the library from exiting. */
  RngStream(const char *name = "") : state_(next_stream()), name_(name ? name : "") {}

  /* The two setters return true on success. On failure they change nothing. */
  static bool SetPackageSeed(const unsigned long seed[6]) {
    return RngStream_SetPackageSeed(seed) == 0;
  }
  bool SetSeed(const unsigned long seed[6]) { return RngStream_SetSeed(&state_, seed) == 0; }

  static void GetPackageSeed(unsigned long seed[6]) { RngStream_GetPackageSeed(seed); }
  void GetState(unsigned long seed[6]) const {
    RngStream_InfoState copy = state_;
    RngStream_GetState(&copy, seed);
  }

  void ResetStartStream() { RngStream_ResetStartStream(&state_); }
  void ResetStartSubstream() { RngStream_ResetStartSubstream(&state_); }
  void ResetNextSubstream() { RngStream_ResetNextSubstream(&state_); }
  void SetAntithetic(bool a) { RngStream_SetAntithetic(&state_, a); }
  void IncreasedPrecis(bool incp) { RngStream_IncreasedPrecis(&state_, incp); }
  void AdvanceState(long e, long c) { RngStream_AdvanceState(&state_, e, c); }

  double RandU01() { return RngStream_RandU01(&state_); }
  int RandInt(int i, int j) { return RngStream_RandInt(&state_, i, j); }

  /* These two print to std::cout. */
  void WriteState() const {
    write_title("The current state of the Rngstream");
    write_words("Cg", state_.Cg);
    std::cout << "\n";
  }
  void WriteStateFull() const {
    write_title("The RngStream");
    std::cout << "   anti = " << (state_.Anti ? "true" : "false") << "\n";
    std::cout << "   incPrec = " << (state_.IncPrec ? "true" : "false") << "\n";
    write_words("Ig", state_.Ig);
    write_words("Bg", state_.Bg);
    write_words("Cg", state_.Cg);
    std::cout << "\n";
  }

  /* The rest is not in the original. */

  /* The stream as the C functions take it: simrng_rngstream_fill(g.handle(), out, n). It belongs
   * to this object and has no name. */
  RngStream_InfoState *handle() { return &state_; }

  /* A uniform random bit generator, for <random> and std::shuffle. A call takes one step and
   * returns MRG32k3a's own integer, mirrored if the stream is antithetic. It ignores increased
   * precision, since the standard distributions take as many results as they need. */
  typedef uint32_t result_type;
  static SIMRNG_CONSTEXPR result_type(min)() { return 1; }
  static SIMRNG_CONSTEXPR result_type(max)() { return 4294967087U; }
  result_type operator()() {
    const int precision = state_.IncPrec;
    state_.IncPrec = 0;
    const double u = RandU01();
    state_.IncPrec = precision;
    if (!(u > 0)) fail();
    /* u is within 2^-52 of the integer over max() + 1, so rounding recovers it. */
    return static_cast<result_type>(u * ((max)() + 1.0) + 0.5);
  }

private:
  static RngStream_InfoState next_stream() {
    RngStream_InfoState *created = RngStream_CreateStream(NULL);
    if (!created) fail();
    const RngStream_InfoState state = *created;
    simrng_rngstream_free(created);
    return state;
  }

  /* For an error that a message handler has taken, where no result could stand for failure. */
  static void fail() {
#if defined(__EXCEPTIONS) || defined(__cpp_exceptions)
    throw std::runtime_error(simrng_last_error());
#else
    std::abort();
#endif
  }

  void write_title(const char *title) const {
    std::cout << title << (name_.empty() ? "" : " ") << name_ << ":\n";
  }

  static void write_words(const char *field, const double words[6]) {
    std::cout << "   " << field << " = { ";
    for (int i = 0; i < 6; i++)
      std::cout << static_cast<unsigned long>(words[i]) << (i < 5 ? ", " : " }\n");
  }

  RngStream_InfoState state_;
  std::string name_;
};

#undef SIMRNG_CONSTEXPR

#endif
