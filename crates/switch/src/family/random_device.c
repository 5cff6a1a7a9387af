/* Stands between a program and std::random_device, in GNU's C++ library or in LLVM's.
 * A function is compiled only if WRAP_ and its symbol is defined. */

#include <stdint.h>

int64_t simrng_build_draw(int generator);

enum { OF_RANDOM_DEVICE = 5 };

#if defined _WIN32 && !defined _WIN64
#define METHOD __attribute__((thiscall))
#else
#define METHOD
#endif

#define RANDOM_DEVICE(symbol)                                                                      \
  METHOD unsigned __real_##symbol(void *);                                                         \
  METHOD unsigned __wrap_##symbol(void *device) {                                                  \
    const int64_t bits = simrng_build_draw(OF_RANDOM_DEVICE);                                      \
    return bits < 0 ? __real_##symbol(device) : (unsigned)bits;                                    \
  }

#ifdef WRAP__ZNSt13random_device9_M_getvalEv
RANDOM_DEVICE(_ZNSt13random_device9_M_getvalEv)
#endif

#ifdef WRAP__ZNSt3__113random_deviceclEv
RANDOM_DEVICE(_ZNSt3__113random_deviceclEv)
#endif
