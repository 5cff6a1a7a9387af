/* Counts the library's uses of the heap. The linker's --wrap sends its calls here. */

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

static long heap_calls;

#define COUNTED(type, name, parameters, arguments) \
  type __real_##name parameters;                   \
  type __wrap_##name parameters { return heap_calls++, __real_##name arguments; }

COUNTED(void *, malloc, (size_t size), (size))
COUNTED(void *, calloc, (size_t count, size_t size), (count, size))
COUNTED(void *, realloc, (void *old, size_t size), (old, size))
COUNTED(int, posix_memalign, (void **out, size_t alignment, size_t size), (out, alignment, size))
COUNTED(void, free, (void *old), (old))

/* One of each family but bbs, whose arithmetic is on the heap. */
static const char *specs[] = {
    "mrg32k3a", "mt19937", "lcgrand", "gpssh", "ansi_c", "lecuyer88", "wichmann_hill", "fmrg", "fmcg", "fibonacci(m=1000003)",
    "midsquare", "quadratic(m=2^32, a2=4, a1=5, c=1)", "tausworthe(r=3, q=31, bits=31)", "combine(minstd, gpssh)",
    "shuffle(minstd, randu, size=5)", "choose(minstd, gpssh, by=randu)"};

enum { SPECS = sizeof specs / sizeof *specs };

static RngStream stream;
static simrng *handles[SPECS];

static void draw_from_everything(void) {
  float floats[100];
  double doubles[100];
  for (int turn = 0; turn < 1100; turn++) {
    lcgrandst(turn % 2 + 1, 1);
    lcgrand(1), lcgrand(2), mrand(1), simrng_rn(0), RngStream_RandU01(stream);
    for (int k = 0; k < SPECS; k++) simrng_rn(k + 1), simrng_uniform(handles[k]);
  }
  CHECK(simrng_lcgrand_fill(2, floats, 100) == 0 && simrng_mrand_fill(1, doubles, 100) == 0);
  for (int j = 0; j <= SPECS; j++) CHECK(simrng_rn_fill(j, doubles, 100) == 0);
}

int main(void) {
  stream = RngStream_CreateStream("");
  for (int k = 0; k < SPECS; k++) CHECK(simrng_rn_define(k + 1, specs[k]) == 0 && simrng_new(specs[k], &handles[k]) == 0);
  draw_from_everything();
  CHECK(heap_calls > 0);

  heap_calls = 0;
  for (int round = 0; round < 3; round++) draw_from_everything();
  CHECK(heap_calls == 0);

  for (int k = 0; k < SPECS; k++) simrng_free(handles[k]);
  RngStream_DeleteStream(&stream);
  return 0;
}
