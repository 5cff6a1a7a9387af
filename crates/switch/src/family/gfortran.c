/* Stands between a program and the generators of gfortran 8 or later. The linker's --wrap sends each
 * call here. A function is compiled only if WRAP_ and its symbol is defined. If any of RANDOM_NUMBER,
 * RANDOM_SEED or RANDOM_INIT is wrapped, then _gfortran_random_seed_i4 must be too. */

#include <stddef.h>
#include <stdint.h>
#include <string.h>

int64_t simrng_build_draw(int generator);
int simrng_build_seed(int generator, uint64_t seed);

/* ---- RAND, IRAND and SRAND */

enum { OF_IRAND = 3 };

/* The argument of RAND is a seed unless it is 0, and 1 stands for SRAND(0). */
static __inline int64_t simrng_irand_bits(const int32_t *flag) {
  if (flag && *flag != 0) simrng_build_seed(OF_IRAND, *flag == 1 ? 0 : (uint32_t)*flag);
  return simrng_build_draw(OF_IRAND);
}

#ifdef WRAP__gfortran_rand
float __real__gfortran_rand(int32_t *);
float __wrap__gfortran_rand(int32_t *flag) {
  const int64_t bits = simrng_irand_bits(flag);
  return bits < 0 ? __real__gfortran_rand(flag) : (float)(bits >> 8) / 16777216.0f;
}
#endif

#ifdef WRAP__gfortran_irand
int32_t __real__gfortran_irand(int32_t *);
int32_t __wrap__gfortran_irand(int32_t *flag) {
  const int64_t bits = simrng_irand_bits(flag);
  return bits < 0 ? __real__gfortran_irand(flag) : (int32_t)(1 + bits % 2147483646);
}
#endif

#ifdef WRAP__gfortran_srand
void __real__gfortran_srand(int32_t *);
void __wrap__gfortran_srand(int32_t *seed) {
  if (!simrng_build_seed(OF_IRAND, (uint32_t)*seed)) __real__gfortran_srand(seed);
}
#endif

/* ---- RANDOM_NUMBER, RANDOM_SEED and RANDOM_INIT. The runtime always draws; only its seeds change. */

#ifdef WRAP__gfortran_random_seed_i4

enum { MOST_WORDS = 64 };

/* gfortran's description of an array. */
typedef struct {
  char *first;
  ptrdiff_t offset;
  struct { size_t size; int version; signed char rank, type; short attribute; } element;
  ptrdiff_t span;
  struct { ptrdiff_t stride, low, high; } dimension[15];
} simrng_array;

typedef void simrng_random_seed(void *size, simrng_array *put, simrng_array *get);
typedef struct { volatile uint64_t draws; volatile uint32_t is_ready; } simrng_tally;

simrng_random_seed __real__gfortran_random_seed_i4;
simrng_tally *simrng_build_random_number_prepare(int wants_new_seed, void (*put)(const uint32_t *));
void simrng_build_random_number_seed(uint32_t *words, size_t n, int is_putting);

static simrng_array simrng_list(const uint32_t *words, size_t size) {
  simrng_array list;
  memset(&list, 0, sizeof list);
  list.first = (char *)words;
  list.element.size = size, list.element.rank = list.element.type = 1;
  list.span = (ptrdiff_t)size;
  list.dimension[0].stride = 1, list.dimension[0].high = (ptrdiff_t)(4 * MOST_WORDS / size) - 1;
  return list;
}

static void simrng_put(const uint32_t *words) {
  simrng_array list = simrng_list(words, 4);
  __real__gfortran_random_seed_i4(NULL, &list, NULL);
}

static __inline uint64_t simrng_count(const simrng_array *array) {
  uint64_t count = 1;
  int i;
  for (i = 0; i < array->element.rank; i++) {
    const ptrdiff_t extent = array->dimension[i].high - array->dimension[i].low + 1;
    count *= extent > 0 ? (uint64_t)extent : 0;
  }
  return count;
}

static __thread simrng_tally *simrng_own_tally;

static __attribute__((noinline, cold)) simrng_tally *simrng_prepare(int wants_new_seed) {
  return simrng_own_tally = simrng_build_random_number_prepare(wants_new_seed, simrng_put);
}

/* The first draw of a thread has a function of its own, so that the others need no stack frame. */
#define RANDOM_NUMBER(symbol, count)                                                               \
  void __real_##symbol(void *);                                                                    \
  static __attribute__((noinline, cold)) void simrng_first_##symbol(void *harvest) {               \
    simrng_tally *tally = simrng_prepare(0);                                                       \
    if (tally) tally->draws += count;                                                              \
    __real_##symbol(harvest);                                                                      \
  }                                                                                                \
  void __wrap_##symbol(void *harvest) {                                                            \
    simrng_tally *tally = simrng_own_tally;                                                        \
    if (tally && tally->is_ready) tally->draws += count, __real_##symbol(harvest);                 \
    else simrng_first_##symbol(harvest);                                                           \
  }

#ifdef WRAP__gfortran_random_r4
RANDOM_NUMBER(_gfortran_random_r4, 1)
#endif
#ifdef WRAP__gfortran_random_r8
RANDOM_NUMBER(_gfortran_random_r8, 1)
#endif
#ifdef WRAP__gfortran_random_r10
RANDOM_NUMBER(_gfortran_random_r10, 1)
#endif
#ifdef WRAP__gfortran_random_r16
RANDOM_NUMBER(_gfortran_random_r16, 1)
#endif
#ifdef WRAP__gfortran_arandom_r4
RANDOM_NUMBER(_gfortran_arandom_r4, simrng_count(harvest))
#endif
#ifdef WRAP__gfortran_arandom_r8
RANDOM_NUMBER(_gfortran_arandom_r8, simrng_count(harvest))
#endif
#ifdef WRAP__gfortran_arandom_r10
RANDOM_NUMBER(_gfortran_arandom_r10, simrng_count(harvest))
#endif
#ifdef WRAP__gfortran_arandom_r16
RANDOM_NUMBER(_gfortran_arandom_r16, simrng_count(harvest))
#endif

/* RANDOM_SEED for integers of `bytes` bytes. The runtime reports any mistake in the call. */
static void simrng_seed_with(simrng_random_seed *real, size_t bytes, void *size, simrng_array *put, simrng_array *get) {
  simrng_array *array = put ? put : get, list;
  uint32_t words[MOST_WORDS] = {0};
  union { int32_t i4; int64_t i8; } length;
  size_t n, i;
  real(&length, NULL, NULL);
  n = bytes == 4 ? (size_t)length.i4 : (size_t)length.i8;
  if (size || !array || (put && get) || simrng_count(array) < n || n * bytes > sizeof words) {
    real(size, put, get);
    if (!size && !array) simrng_prepare(1);
    return;
  }
  list = simrng_list(words, bytes);
  if (put) {
    for (i = 0; i < n; i++) memcpy(list.first + i * bytes, put->first + (ptrdiff_t)(i * bytes) * put->dimension[0].stride, bytes);
    simrng_build_random_number_seed(words, n * bytes / 4, 1);
    real(NULL, &list, NULL);
  } else {
    simrng_prepare(0);
    real(NULL, NULL, &list);
    simrng_build_random_number_seed(words, n * bytes / 4, 0);
    for (i = 0; i < n; i++) memcpy(get->first + (ptrdiff_t)(i * bytes) * get->dimension[0].stride, list.first + i * bytes, bytes);
  }
}

void __wrap__gfortran_random_seed_i4(void *size, simrng_array *put, simrng_array *get) {
  simrng_seed_with(__real__gfortran_random_seed_i4, 4, size, put, get);
}

#ifdef WRAP__gfortran_random_seed_i8
simrng_random_seed __real__gfortran_random_seed_i8;
void __wrap__gfortran_random_seed_i8(void *size, simrng_array *put, simrng_array *get) {
  simrng_seed_with(__real__gfortran_random_seed_i8, 8, size, put, get);
}
#endif

#ifdef WRAP__gfortran_random_init
void __real__gfortran_random_init(int32_t, int32_t, int);
void __wrap__gfortran_random_init(int32_t is_repeatable, int32_t is_image_distinct, int image) {
  uint32_t state[MOST_WORDS] = {0}, moved[MOST_WORDS];
  simrng_array list = simrng_list(state, 4);
  int32_t n;
  __real__gfortran_random_init(is_repeatable, is_image_distinct, image);
  if (!is_repeatable) {
    simrng_prepare(1);
    return;
  }
  /* The state that it has set counts as a seed that was put. */
  __real__gfortran_random_seed_i4(&n, NULL, NULL);
  __real__gfortran_random_seed_i4(NULL, NULL, &list);
  memcpy(moved, state, sizeof state);
  simrng_build_random_number_seed(moved, (size_t)n, 1);
  if (memcmp(moved, state, sizeof state) != 0) simrng_put(moved);
}
#endif

#endif
