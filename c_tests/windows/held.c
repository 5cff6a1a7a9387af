/* Saves and restores a checkpoint while something else holds its file for a moment, as a virus
 * scanner or another rank does. */

#include <windows.h>

#include "../check.h"
#include "lcgrand.h"
#include "simrng.h"

static DWORD WINAPI let_go(void *file) {
  Sleep(200);
  CHECK(CloseHandle(file));
  return 0;
}

static void hold(DWORD sharing) {
  HANDLE file = CreateFileA("c", GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL);
  CHECK(file != INVALID_HANDLE_VALUE && CreateThread(NULL, 0, let_go, file, 0, NULL));
}

int main(void) {
  /* These forbid reading, writing and renaming in turn. */
  const DWORD sharing[] = {0, FILE_SHARE_READ, FILE_SHARE_READ | FILE_SHARE_WRITE};
  CHECK(simrng_checkpoint_save("c") == 0);
  for (size_t i = 0; i < COUNT(sharing); i++) {
    lcgrand(1);
    hold(sharing[i]);
    CHECK(simrng_checkpoint_save("c") == 0);
    float next = lcgrand(1);
    hold(0);
    CHECK(simrng_checkpoint_restore("c") == 0 && lcgrand(1) == next);
  }
  return 0;
}
