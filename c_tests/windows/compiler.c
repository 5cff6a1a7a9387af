/* Stands in for a compiler under Wine. It shows its arguments, and "links" a.exe by copying the
 * program ready.exe. */

#include <stdio.h>
#include <windows.h>

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) printf("[%s]", argv[i]);
  return !CopyFileA("ready.exe", "a.exe", FALSE);
}
