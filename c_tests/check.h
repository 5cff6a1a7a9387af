/* What every C test needs. */

#ifndef CHECK_H
#define CHECK_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Exit status 1 belongs to the library's own errors. */
#define CHECK(condition)                                                                           \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition);                      \
      exit(3);                                                                                     \
    }                                                                                              \
  } while (0)

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* In main: runs the function that the first argument names. */
#define CASE(function)                                                                             \
  if (argc > 1 && strcmp(argv[1], #function) == 0) return function(), 0

#define HASH_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t hash_in(uint64_t hash, uint64_t bits) {
  return (hash ^ bits) * UINT64_C(0x100000001b3);
}

static inline uint64_t float_bits(float value) {
  uint32_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static inline uint64_t double_bits(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static inline uint64_t read_hex(void) {
  uint64_t value;
  CHECK(scanf("%" SCNx64, &value) == 1);
  return value;
}

static inline int64_t read_integer(void) {
  int64_t value;
  CHECK(scanf("%" SCNd64, &value) == 1);
  return value;
}

#endif
