/* Made by macros, in 64 bits, with a guard, an assertion, and a setter of another name. */

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { STREAMS = 4 };
typedef float real;
static uint64_t state[STREAMS] = {0x1, 0x759DC150, 0x10C9544A, 0x131457E};
static const uint64_t M = (UINT64_C(1) << 31) - 1;
int stream, z;

#define FOLD(x) do { x = (x & M) + (x >> 31); } while (0)
#define GENERATOR(name) real name(int stream) { \
    uint64_t z; \
    if (stream < 0 || stream >= STREAMS) { fprintf(stderr, "no stream %d\n", stream); exit(1); } \
    z = state[stream] * 630360016u; \
    FOLD(z); \
    FOLD(z); \
    if (z >= M) z -= M; \
    assert(z < M); \
    state[stream] = z; \
    return (real)((z >> 7) | 1) / (1L << 24); }

GENERATOR(lcgrand)
void put(int stream, unsigned long seed) { state[stream] = seed; }
unsigned lcgrandgt(int stream) { return (unsigned)state[stream]; }

#define lcgrandst(seed, stream) put(stream, seed)
