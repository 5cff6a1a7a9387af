/* The trial of RngStreams: the same calls go to the copy and to simrng, and after each of them the
 * two must draw the same number. */

#define STREAMS 4
#define HAS(name) HAS_RngStream_##name
#define CALL(side, name) side(RngStream_##name)

/* Calls a routine on stream k of each side, if the copy has it. */
#define BOTH(name, ...)                                                    \
  if (HAS(name))                                                           \
  CALL(OWN, name)(own[k], ##__VA_ARGS__), CALL(OURS, name)(ours[k], ##__VA_ARGS__), \
      require_same(k, "RngStream_" #name, "its " #name " does not do what the original's does")

static void *own[STREAMS], *ours[STREAMS];

static long pick(long least, long most) {
  static unsigned long long state = 1;
  state = state * 6364136223846793005ULL + 1442695040888963407ULL;
  return least + (long)((state >> 33) % (most - least + 1));
}

static void require_same(int k, const char *routine, const char *why) {
  unsigned long states[2][6] = {{0}};
  steps = 0;
  if (CALL(OWN, RandU01)(own[k]) != (RESULT)CALL(OURS, RandU01)(ours[k])) doubt(routine, "%s", why);
  if (!HAS(GetState)) return;
  CALL(OWN, GetState)(own[k], states[0]), CALL(OURS, GetState)(ours[k], states[1]);
  if (memcmp(states[0], states[1], sizeof states[0]))
    doubt("RngStream_GetState", "its GetState does not give the original's state");
}

void simrng_require_name(const char *kept, const char *given) {
  if (strcmp(kept ? kept : "", given))
    doubt("RngStream_CreateStream", "its CreateStream does not keep the whole name of a stream");
}

static void create_named(int k, const char *name) {
  own[k] = CALL(OWN, CreateStream)(name);
  ours[k] = CALL(OURS, CreateStream)(name);
}

static void create(int k, const char *routine, const char *why) {
  create_named(k, k ? "arrivals" : "");
  require_same(k, routine, why);
}

/* A setter that returns nothing is taken to return 1. */
static void set_seed(int k, unsigned long *seed) {
  if (!HAS(SetSeed)) return;
  if (CALL(OWN, SetSeed)(own[k], seed) + CALL(OURS, SetSeed)(ours[k], seed) == -1)
    doubt("RngStream_SetSeed", "its SetSeed does not take the seeds that the original's takes");
  require_same(k, "RngStream_SetSeed", "it draws another number than the original after SetSeed");
}

static void set_package_seed(int k, unsigned long *seed) {
  unsigned long read[2][6] = {{0}};
  if (HAS(SetPackageSeed)) CALL(OWN, SetPackageSeed)(seed), CALL(OURS, SetPackageSeed)(seed);
  create(k, "RngStream_SetPackageSeed", "its streams do not start where the original's do after SetPackageSeed");
  if (!HAS(GetPackageSeed)) return;
  CALL(OWN, GetPackageSeed)(read[0]), CALL(OURS, GetPackageSeed)(read[1]);
  if (memcmp(read[0], read[1], sizeof read[0]))
    doubt("RngStream_GetPackageSeed", "its GetPackageSeed does not give the original's seed");
}

static void try_seed(const double *words) {
  unsigned long seed[6];
  for (int i = 0; i < 6; i++) seed[i] = (unsigned long)words[i];
  for (int k = 0; k < STREAMS; k++) set_seed(k, seed);
}

static void try_edge(long long value) { seeds_around(value, try_seed); }

static void make_any_call(int k) {
  unsigned long seed[6];
  long size = 1L << pick(0, 29), a = pick(-size, size), b = pick(0, size), e = pick(-40, 130);
  for (int i = 0; i < 6; i++) seed[i] = 2 * (unsigned long)pick(1, 2147000000) + pick(0, 1);
  switch (pick(0, 9)) {
    case 0: BOTH(ResetStartStream); break;
    case 1: BOTH(ResetStartSubstream); break;
    case 2: BOTH(ResetNextSubstream); break;
    case 3: BOTH(SetAntithetic, a & 1); break;
    case 4: BOTH(IncreasedPrecis, a & 1); break;
    case 5: BOTH(AdvanceState, b & 1 ? e : 0, a); break;
    case 6: set_seed(k, seed); break;
    case 7: if (b & 1) set_package_seed(k, seed); break;
    default:
      if (HAS(RandInt) && CALL(OWN, RandInt)(own[k], a, a + b) != CALL(OURS, RandInt)(ours[k], a, a + b))
        doubt("RngStream_RandInt", "its RandInt does not give the original's numbers");
  }
}

#define PRINT(name)                                                                      \
  if (HAS(name))                                                                         \
  printf(MARK "own\n"), CALL(OWN, name)(own[k]), printf(MARK "ours RngStream_" #name "\n"), \
      CALL(OURS, name)(ours[k]), printf(MARK "printed\n")

static void try_name(const char *name) {
  create_named(0, name);
  require_same(0, "RngStream_CreateStream", "a new stream's numbers depend on its name");
}

/* The texts in the copy's code, and each character by itself and in a longer name. */
static void try_names(void) {
  static const char *const texts[] = {TEXTS ""};
  static char name[1000];
  const int k = 0;
  for (int i = 0; i < COUNT(texts); i++) try_name(texts[i]);
  for (int letter = ' '; letter <= '~'; letter++) {
    try_name((char[]){letter, 0});
    try_name(memset(name, letter, letter - ' ' + 1));
  }
  try_name(memset(name, 'x', sizeof name - 1));
  PRINT(WriteState);
  PRINT(WriteStateFull);
}

/* Every value but 0 turns a flag on. */
static void try_flag(int value) {
  for (int k = 0; k < STREAMS; k++) {
    BOTH(SetAntithetic, value);
    BOTH(SetAntithetic, k & 1);
    BOTH(IncreasedPrecis, value);
    BOTH(IncreasedPrecis, k >> 1);
  }
}

int main(void) {
  unsigned long invalid[6] = {0};
  if (STOPS()) doubt(DRAW, "it stops the program where the original does not");
  create(0, DRAW, "its default package seed is not 12345 six times, or it draws other numbers");
  for (int i = 0; i < 10000; i++) require_same(0, DRAW, "it draws other numbers than the original");
  for (int k = 1; k < STREAMS; k++) {
    create(k, "RngStream_CreateStream", "its streams do not start 2^127 steps apart");
    BOTH(SetAntithetic, k & 1);
    BOTH(IncreasedPrecis, k >> 1);
  }
  for (int bit = 0; bit < 31; bit++) try_flag(1 << bit), try_flag(-(1 << bit));
  for (int i = 0; i < COUNT(numbers); i++) try_flag((int)(long long)numbers[i]);
  for_each_edge(MODULUS, try_edge);
  special_seeds(try_seed);
  for (int i = 0; i < 1500; i++) make_any_call(pick(0, STREAMS - 1));
  for (int k = 0; k < STREAMS; k++) {
    PRINT(WriteState);
    PRINT(WriteStateFull);
  }
  try_names();
  pass_if_all_was_tried();
  if (!STOPS()) set_seed(0, invalid);
  finish();
}
