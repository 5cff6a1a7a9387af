/* An "unchanged" classic program, which does what its arguments say. It uses nothing from simrng.h.
 *
 *   draw S N       draws N numbers from lcgrand stream S       seed S Z   lcgrandst(Z, S)
 *   save S         keeps lcgrandgt(S)                          replay S   gives that to stream S
 *   lcgrand S      prints the next number, as do mrand S, and rngstream, which creates a stream
 *   mrandst S      sets a fixed seed; so do setseed and package, for RngStreams
 *   mrandgt S      saves and restores the stream; so do getstate and getpackage
 *   logged S N K   draws N numbers, and reads the seed after every K
 *   tables         reads the default seeds; then table S K gives that of stream K to stream S
 *   writepackage   keeps the package seed in a file            readpackage  sets it from there
 *   frompackage    gives the package seed to a new stream with RngStream_SetSeed
 */

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"

#define IS(name) (strcmp(word, name) == 0)

static char **next;
static long number(void) { return atol(*next++); }

int main(int argc, char **argv) {
  double doubles[6] = {1, 2, 3, 4, 5, 6};
  unsigned long words[6] = {1, 2, 3, 4, 5, 6};
  long saved = 0, table[20] = {0};
  for (next = argv + 1; next < argv + argc;) {
    const char *word = *next++;
    if (IS("draw")) {
      int stream = (int)number();
      for (long n = number(); n > 0; n--) lcgrand(stream);
    } else if (IS("seed")) {
      int stream = (int)number();
      lcgrandst(number(), stream);
    } else if (IS("logged")) {
      const int stream = (int)number();
      for (long i = 1, n = number(), every = number(); i <= n; i++)
        if (lcgrand(stream) > 0 && i % every == 0) lcgrandgt(stream);
    } else if (IS("tables")) {
      for (size_t k = 0; k < COUNT(table); k++) table[k] = lcgrandgt((int)k);
    } else if (IS("table")) {
      const int stream = (int)number();
      lcgrandst(table[number()], stream);
    } else if (IS("writepackage")) {
      FILE *file = fopen("package", "wb");
      RngStream_GetPackageSeed(words);
      CHECK(file && fwrite(words, sizeof words, 1, file) == 1 && fclose(file) == 0);
    } else if (IS("readpackage")) {
      FILE *file = fopen("package", "rb");
      CHECK(file && fread(words, sizeof words, 1, file) == 1 && fclose(file) == 0);
      CHECK(RngStream_SetPackageSeed(words) == 0);
    } else if (IS("save")) saved = lcgrandgt((int)number());
    else if (IS("replay")) lcgrandst(saved, (int)number());
    else if (IS("lcgrand")) printf("%.17g\n", lcgrand((int)number()));
    else if (IS("mrand")) printf("%.17g\n", mrand((int)number()));
    else if (IS("mrandst")) mrandst(doubles, (int)number());
    else if (IS("package")) CHECK(RngStream_SetPackageSeed(words) == 0);
    else if (IS("mrandgt")) {
      int stream = (int)number();
      mrandgt(doubles, stream);
      mrandst(doubles, stream);
    } else if (IS("getpackage")) {
      RngStream_GetPackageSeed(words);
      CHECK(RngStream_SetPackageSeed(words) == 0);
    } else {
      if (IS("frompackage")) RngStream_GetPackageSeed(words);
      RngStream g = RngStream_CreateStream("");
      CHECK(IS("rngstream") || IS("setseed") || IS("getstate") || IS("frompackage"));
      if (IS("getstate")) RngStream_GetState(g, words);
      if (!IS("rngstream")) CHECK(RngStream_SetSeed(g, words) == 0);
      printf("%.17g\n", RngStream_RandU01(g));
      RngStream_DeleteStream(&g);
    }
  }
  return 0;
}
