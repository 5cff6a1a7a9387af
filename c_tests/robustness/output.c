/* A model with output of its own, which does what its arguments say, in order.
 *
 *   overlap        draws so that two streams overlap         draw S     draws once from stream S
 *   print N        prints N lines                            results    writes 2000 lines to results.txt,
 *   fclose         closes stderr                                        and never closes it
 *   reopen FILE    sends stderr to FILE                      chdir DIR
 *   save FILE      saves a checkpoint, or says "refused"     children N forks N children, which each draw
 *                                                                       from a stream of their own
 */

#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"
#include "lcgrand.h"
#include "simrng.h"

#define IS(name) (strcmp(word, name) == 0)

static void print_lines(FILE *file, int count) {
  CHECK(file);
  for (int i = 1; i <= count; i++) fprintf(file, "line %d\n", i);
}

static void fork_children(int count) {
  for (int child = 1; child <= count; child++)
    if (fork() == 0) exit(lcgrand(child) == 0);
  while (wait(NULL) > 0) continue;
}

int main(int argc, char **argv) {
  for (char **next = argv + 1; next < argv + argc;) {
    const char *word = *next++;
    if (IS("overlap"))
      for (int i = 0; i < 100001; i++) lcgrand(1), lcgrand(2);
    else if (IS("draw")) lcgrand(atoi(*next++));
    else if (IS("print")) print_lines(stdout, atoi(*next++));
    else if (IS("results")) print_lines(fopen("results.txt", "w"), 2000);
    else if (IS("fclose")) fclose(stderr);
    else if (IS("reopen")) CHECK(freopen(*next++, "w", stderr));
    else if (IS("chdir")) CHECK(chdir(*next++) == 0);
    else if (IS("children")) fork_children(atoi(*next++));
    else if (IS("save")) printf("%s", simrng_checkpoint_save(*next++) == 0 ? "" : "refused\n");
    else return 2;
  }
  return 0;
}
