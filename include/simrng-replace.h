/* simrng-replace: makes a program's own copy of lcgrand or mrand lose to simrng's, with no edit.
 *
 * `pkg-config --cflags simrng-replace` puts this header in front of every source file. It makes
 * the classic functions weak, so that the compiler neither inlines the program's definitions nor
 * assumes anything about them, and the linker takes those of the static library instead.
 *
 * If the compiler has sent you here:
 *   "conflicting types", "ambiguating" or "differ only in their return type", for lcgrand
 *       Give -DSIMRNG_LCGRAND_DOUBLE if the program's lcgrand returns a double, and only then.
 *   "static declaration follows non-static", or "declared extern and later static"
 *       No flag can replace a static function. Delete the word `static` from the copy.
 *   anything else about lcgrand, lcgrandst, lcgrandgt, mrandst or mrandgt
 *       The copy's argument types have been edited. Put back the ones below.
 *   a clash with an mrand that is not the textbook's
 *       Rename that one with -Dmrand=own_mrand.
 *
 * It includes no other header, so a program's own feature macros still come first.
 * Licence: MIT OR Apache-2.0.
 */

#if !defined(SIMRNG_REPLACE_H) && !defined(__ASSEMBLER__) && !defined(__GFORTRAN__)
#define SIMRNG_REPLACE_H

#if defined(_MSC_VER) && !defined(__GNUC__)
#error "Visual C++ cannot replace a copy of lcgrand. Delete the copy, and link simrng.lib instead."
#endif

/* Weak alone is not enough: GCC inlines a weak function that is declared `inline`. */
#if defined(__clang__) || __GNUC__ < 8
#define SIMRNG_REPLACEABLE __attribute__((__weak__, __noinline__))
#else
#define SIMRNG_REPLACEABLE __attribute__((__weak__, __noipa__))
#endif
/* It would then warn, at the copy, that `inline` has been overruled. */
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wattributes"
#endif

#ifdef SIMRNG_LCGRAND_DOUBLE
#define lcgrand simrng_lcgrand_double
#endif

#ifdef __cplusplus
extern "C" {
#endif

#ifdef SIMRNG_LCGRAND_DOUBLE
SIMRNG_REPLACEABLE double lcgrand(int); /* a float in your program? Drop -DSIMRNG_LCGRAND_DOUBLE */
#else
SIMRNG_REPLACEABLE float lcgrand(int); /* a double in your program? Add -DSIMRNG_LCGRAND_DOUBLE */
#endif
SIMRNG_REPLACEABLE void lcgrandst(long, int);
SIMRNG_REPLACEABLE long lcgrandgt(int);

#ifndef mrand
SIMRNG_REPLACEABLE double mrand(int);
#endif
SIMRNG_REPLACEABLE void mrandst(double *, int);
SIMRNG_REPLACEABLE void mrandgt(double *, int);

/* A weak copy still beats a shared library, so linking with anything less than
 * `pkg-config --libs simrng-replace` must fail. Only the static library has this name. */
void simrng_static_library_is_linked(void);

#ifdef __cplusplus
}
#endif

#undef SIMRNG_REPLACEABLE

#ifdef __cplusplus
/* In C++ a copy with other argument types is an overload, and would be kept without a word: its
 * lcgrandst(int, int) would seed a generator that is no longer drawn from. These calls are looked
 * up again at the end of the file, when any overload makes them ambiguous. */
struct simrng_any_argument {
  template <class simrng_type> operator simrng_type() const;
};

template <class simrng_any> int simrng_refuse_overloads() {
  return sizeof(lcgrand(simrng_any()), 0) + sizeof(lcgrandgt(simrng_any()), 0) +
         sizeof(lcgrandst(simrng_any(), simrng_any()), 0) +
#ifndef mrand
         sizeof(mrand(simrng_any()), 0) +
#endif
         sizeof(mrandst(simrng_any(), simrng_any()), 0) +
         sizeof(mrandgt(simrng_any(), simrng_any()), 0);
}
#endif

/* A constructor, since no optimiser or linker may drop one. */
__attribute__((__constructor__)) static void simrng_require_static_library(void) {
  __asm__ __volatile__("" : : "r"(simrng_static_library_is_linked));
#ifdef __cplusplus
  simrng_refuse_overloads<simrng_any_argument>();
#endif
}

#endif
