/* Schrage's method in 32 bits, in the C of before 1989, with a table that starts at stream 1. */

static int seeds[3] = {1973272912, 281629770, 20006270};
static int first = 24112, second = 26143, k;

static int times(a, z) int a, z; {
  k = z / (2147483647 / a);
  z = a * (z - k * (2147483647 / a)) - k * (2147483647 % a);
  return z > 0 ? z : z + 2147483647;
}

double lcgrand(stream) int stream; {
  register int *z = &seeds[stream - 1];
  *z = times(second, times(first, *z));
  return (2 * (*z / 256) + 1) * 5.9604644775390625e-8;
}

lcgrandst(zset, stream) long zset; int stream; { seeds[stream - 1] = zset; }
long lcgrandgt(stream) { return seeds[stream - 1]; }
