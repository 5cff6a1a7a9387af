/* Stands between a program and the C library's generators. The linker's --wrap sends each call here.
 * A function is compiled only if WRAP_ and its name is defined. */

#include <stdint.h>
#include <stdlib.h>

/* It returns 32 bits in a replication, and otherwise -1. */
int64_t simrng_build_draw(int generator);
/* It returns 1 in a replication, which has then taken the seed. */
int simrng_build_seed(int generator, uint64_t seed);
int64_t simrng_build_token(int generator);

/* The library's numbers for the generators. In glibc, `rand` and `random` share one state. */
#ifdef __GLIBC__
enum { OF_RAND = 0, OF_RANDOM = 0, OF_DRAND48 = 2 };
#else
enum { OF_RAND = 0, OF_RANDOM = 1, OF_DRAND48 = 2 };
#endif

#ifdef WRAP_rand
int __real_rand(void);
int __wrap_rand(void) {
  const int64_t bits = simrng_build_draw(OF_RAND);
  return bits < 0 ? __real_rand() : (int)(bits & RAND_MAX);
}
#endif

#ifdef WRAP_srand
void __real_srand(unsigned);
void __wrap_srand(unsigned seed) {
  if (!simrng_build_seed(OF_RAND, seed)) __real_srand(seed);
}
#endif

#ifdef WRAP_random
long __real_random(void);
long __wrap_random(void) {
  const int64_t bits = simrng_build_draw(OF_RANDOM);
  return bits < 0 ? __real_random() : (long)(bits & 0x7fffffff);
}
#endif

#ifdef WRAP_srandom
void __real_srandom(unsigned);
void __wrap_srandom(unsigned seed) {
  if (!simrng_build_seed(OF_RANDOM, seed)) __real_srandom(seed);
}
#endif

/* 48 bits from two draws in a replication, and otherwise -1. */
static __inline int64_t simrng_48_bits(void) {
  const int64_t high = simrng_build_draw(OF_DRAND48);
  return high < 0 ? -1 : high << 16 | (simrng_build_draw(OF_DRAND48) & 0xffff);
}

#ifdef WRAP_drand48
double __real_drand48(void);
double __wrap_drand48(void) {
  const int64_t bits = simrng_48_bits();
  return bits < 0 ? __real_drand48() : (double)bits / 281474976710656.0;
}
#endif

#ifdef WRAP_lrand48
long __real_lrand48(void);
long __wrap_lrand48(void) {
  const int64_t bits = simrng_48_bits();
  return bits < 0 ? __real_lrand48() : (long)(bits >> 17);
}
#endif

#ifdef WRAP_mrand48
long __real_mrand48(void);
long __wrap_mrand48(void) {
  const int64_t bits = simrng_48_bits();
  return bits < 0 ? __real_mrand48() : (int32_t)(uint32_t)(bits >> 16);
}
#endif

#ifdef WRAP_srand48
void __real_srand48(long);
void __wrap_srand48(long seed) {
  if (!simrng_build_seed(OF_DRAND48, (uint32_t)seed)) __real_srand48(seed);
}
#endif

#ifdef WRAP_seed48
unsigned short *__real_seed48(unsigned short *);
unsigned short *__wrap_seed48(unsigned short *seed) {
  static unsigned short before[3];
  /* Bit 48 keeps these seeds apart from those of srand48. */
  const uint64_t given = (uint64_t)1 << 48 | (uint64_t)seed[2] << 32 | (uint64_t)seed[1] << 16 | seed[0];
  const int64_t token = simrng_build_token(OF_DRAND48);
  int i;
  if (!simrng_build_seed(OF_DRAND48, given)) return __real_seed48(seed);
  for (i = 0; i < 3; i++) before[i] = (unsigned short)(token >> 16 * i);
  return before;
}
#endif
