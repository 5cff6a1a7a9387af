/* The setter takes an int, which in C++ makes it another function than the classic one. */

static long zrng[101];

float lcgrand(int stream) { return ++zrng[stream] % 2 ? 0.25f : 0.75f; }
void lcgrandst(int zset, int stream) { zrng[stream] = zset; }

int main() {
  lcgrandst(12345, 1);
  return lcgrand(1) > 1;
}
