/* A program's own lcgrand, which gives the textbook's numbers by the textbook's method: two
 * multiplications, each in 16-bit halves. It has the default seeds of streams 0 to 3. */

#define MODLUS 2147483647
#define MULT1 24112
#define MULT2 26143

static long zrng[] = {1, 1973272912, 281629770, 20006270};

float lcgrand(int stream) {
  long z = zrng[stream], low, high;
  low = (z & 65535) * MULT1;
  high = (z >> 16) * MULT1 + (low >> 16);
  z = (low & 65535) - MODLUS + ((high & 32767) << 16) + (high >> 15);
  if (z < 0) z += MODLUS;
  low = (z & 65535) * MULT2;
  high = (z >> 16) * MULT2 + (low >> 16);
  z = (low & 65535) - MODLUS + ((high & 32767) << 16) + (high >> 15);
  if (z < 0) z += MODLUS;
  zrng[stream] = z;
  return (z >> 7 | 1) / 16777216.0;
}

void lcgrandst(long zset, int stream) { zrng[stream] = zset; }

long lcgrandgt(int stream) { return zrng[stream]; }
