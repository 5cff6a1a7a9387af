/* Streams 1 and 2 overlap, and a handler is waiting for the warning at exit. */

#include <stdio.h>

#include "lcgrand.h"
#include "simrng.h"

static void handle(int level, const char *message, void *context) {
  (void)level;
  fprintf((FILE *)context, "handled: %s\n", message);
}

int main(void) {
  simrng_set_message_handler(handle, stdout);
  lcgrand(2);
  for (int i = 0; i < 100001; i++) lcgrand(1);
  return 0;
}
