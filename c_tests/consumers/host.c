/* Draws from stream 1, and then has each plug-in that is named draw from it. */

#include <stdio.h>

#ifdef _WIN32
#include <windows.h>
#define dlopen(name, flags) LoadLibraryA(name)
#define dlsym(library, name) (void (*)(void)) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#endif

float lcgrand(int stream);

int main(int argc, char **argv) {
  printf("%f\n", lcgrand(1));
  for (int i = 1; i < argc; i++) {
    void *plugin = dlopen(argv[i], RTLD_LAZY | RTLD_LOCAL);
    if (!plugin) return 1;
    printf("%f\n", ((float (*)(void))dlsym(plugin, "draw_"))());
  }
  return 0;
}
