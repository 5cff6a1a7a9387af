/* The most memory that the process has held, in KiB. */

#ifndef PEAK_MEMORY_H
#define PEAK_MEMORY_H

#include "check.h"

#ifdef _WIN32
/* The tests that measure memory are not run under Wine. */
static inline long peak_kibibytes(void) { return -1; }
#else
#include <sys/resource.h>

static inline long peak_kibibytes(void) {
  struct rusage resources;
  CHECK(getrusage(RUSAGE_SELF, &resources) == 0);
  return resources.ru_maxrss;
}
#endif

#endif
