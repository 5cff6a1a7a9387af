/* Loads the library named by the argument, uses it and unloads it, three times; then forks and exits. */

#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"

int main(int argc, char **argv) {
  int status;
  CHECK(argc == 2);
  for (int i = 0; i < 3; i++) {
    void *library = dlopen(argv[1], RTLD_NOW);
    CHECK(library);
    float (*lcgrand)(int) = (float (*)(int))dlsym(library, "lcgrand");
    void (*lcgrandst)(long, int) = (void (*)(long, int))dlsym(library, "lcgrandst");
    int (*fill)(int, float *, size_t) = (int (*)(int, float *, size_t))dlsym(library, "simrng_lcgrand_fill");
    /* Each load starts afresh, as a private copy of the generator would. */
    CHECK(float_bits(lcgrand(1)) == 0x3ecd11fe);
    lcgrandst(5, 1);
    CHECK(fill(101, NULL, 0) == -1 && dlclose(library) == 0);
  }
  if (fork() != 0) CHECK(wait(&status) > 0 && status == 0);
  return 0;
}
