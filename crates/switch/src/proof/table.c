/* The trial of a family that keeps its seeds in a table. The family's description comes before it.
 *
 * The trial holds a mirror of what the copy's table should be, and so sees every byte that a call
 * changes. It finds the table's layout by looking for the default seed of stream 1. */

static char *table, *mirror;
static int size, width, is_real, first, last;

void simrng_watch(void *start, int bytes) {
  if (table) return;
  table = start, size = bytes;
  mirror = memcpy(malloc(size), table, size);
}

static char *cell(char *base, int stream, int word) {
  return base + ((stream - first) * WORDS + word) * width;
}

static double value_at(const char *place) {
  double real;
  long long wide;
  unsigned narrow;
  memcpy(is_real ? (void *)&real : width == 8 ? (void *)&wide : (void *)&narrow, place, width);
  return is_real ? real : width == 8 ? (double)wide : narrow;
}

static void store(int stream, const double *seed) {
  for (int i = 0; i < WORDS; i++) {
    long long whole = (long long)seed[i];
    memcpy(cell(table, stream, i), is_real ? (const void *)&seed[i] : &whole, width);
  }
}

static int holds(int stream, const double *seed) {
  for (int i = 0; i < WORDS; i++)
    if (value_at(cell(table, stream, i)) != seed[i]) return 0;
  return 1;
}

/* A call may change its own stream's row, and nothing else. A large table is searched only now and
 * then, and whenever the copy has taken a new path. */
static void require_no_other_change(const char *routine, int stream) {
  static int calls;
  memcpy(cell(mirror, stream, 0), cell(table, stream, 0), WORDS * width);
  if ((size < 4096 || has_new_way || calls++ % 256 == 0) && memcmp(table, mirror, size))
    doubt(routine, "a call for stream %d changes the seed of another stream, so it does not use its "
          "table of default seeds as the original does", stream);
  has_new_way = 0;
}

static void find_layout(void) {
  double seed[WORDS];
  USE_GET(OURS, seed, 1);
  for (int kind = 0; kind < 3; kind++) {
    is_real = kind == 0, width = kind == 2 ? 4 : 8;
    for (int row = 0; row < 2 && (row + 1) * WORDS * width <= size; row++)
      if (value_at(table + row * WORDS * width) == seed[0]) {
        first = 1 - row, last = first + size / (WORDS * width) - 1;
        return;
      }
  }
  doubt(DRAW, "its table of default seeds is not the textbook's");
}

static void draw(int stream) {
  double before = value_at(cell(table, stream, 0)), seed[WORDS];
  double own = USE_DRAW(OWN, stream), ours = (RESULT)USE_DRAW(OURS, stream);
  USE_GET(OURS, seed, stream);
  require_no_other_change(DRAW, stream);
  if (!holds(stream, seed))
    doubt(DRAW, "%s, or it does more to the seed. Stream %d goes wrong after the seed %.0f",
          WRONG_STEP, stream, before);
  if (own != ours)
    doubt(DRAW, "%s. After the seed %.0f, stream %d gives %.17g in place of %.17g", WRONG_RESULT,
          before, stream, own, ours);
}

static void set(int stream, const double *seed) {
  double given[WORDS];
  memcpy(given, seed, sizeof given);
  USE_SET(OURS, given, stream);
  if (HAS_SET) USE_SET(OWN, given, stream);
  else store(stream, seed);
  require_no_other_change(SET, stream);
}

static void try_seed_on(int stream, const double *seed) {
  double read[WORDS];
  set(stream, seed);
  if (!holds(stream, seed))
    doubt(SET, "its setter does not store the seed %.0f in stream %d as it is", seed[0], stream);
  if (HAS_GET) {
    USE_GET(OWN, read, stream);
    require_no_other_change(GET, stream);
    if (!holds(stream, seed) || !holds(stream, read))
      doubt(GET, "its getter does not just return the seed %.0f of stream %d", seed[0], stream);
  }
  draw(stream);
}

static void try_seed(const double *seed) {
  static int turn;
  int stream = 1 + turn++ % last;
  if (STOPS()) doubt(DRAW, "it stops the program after the seed %.0f", seed[0]);
  try_seed_on(stream, seed);
  draw(stream);
}

static void try_edge(long long value) { seeds_around(value, try_seed); }

/* A copy may refuse stream 0. `require_no_lost_guard` judges that. */
static void try_stream(int stream, int draws) {
  double seed[WORDS];
  if (STOPS()) {
    if (stream > 0) doubt(DRAW, "it stops the program when it is given stream %d", stream);
    return;
  }
  USE_GET(OURS, seed, stream);
  if (!holds(stream, seed))
    doubt(DRAW, "its table of default seeds is not the textbook's, at stream %d", stream);
  for (int i = 0; i < draws; i++) steps = 0, draw(stream);
  try_seed_on(stream, seed);
}

/* Faithful copies differ in what they draw from a seed that is not valid. But if one gives simrng's
 * numbers, the paths that it took have been tried. */
static void try_invalid_seed(const double *seed) {
  static char known[CONDITIONS + 1];
  long long error;
  memcpy(known, ways, sizeof ways);
  if (!STOPS()) {
    set(1, seed);
    error = (long long)value_at(cell(table, 1, 0)) - (long long)seed[0];
    if (error % MODULUS && error % (1LL << 32))
      doubt(SET, "its setter does not store the seed %.0f as it is", seed[0]);
    memcpy(known, ways, sizeof ways);
    if (USE_DRAW(OWN, 1) == (RESULT)USE_DRAW(OURS, 1) && USE_DRAW(OWN, 1) == (RESULT)USE_DRAW(OURS, 1))
      return;
  }
  memcpy(ways, known, sizeof ways);
}

/* simrng serves `stream` in silence. So the copy may refuse it only by a guard that is kept. */
static void require_no_lost_guard(int stream) {
  static const char *const routines[] = {GET, DRAW, SET};
  static double seed[WORDS];
  if (!LOSES_GUARDS || stream < FIRST || stream > LAST) return;
  for (volatile int i = 0; i < COUNT(routines); i++) {
    for (int word = 0; word < WORDS; word++) seed[word] = 12345;
    if (STOPS()) {
      if (!is_guard_kept)
        doubt(routines[i], "it stops the program when it is given stream %d, which simrng would "
              "serve in silence", stream);
    } else if (i == 0 && HAS_GET) USE_GET(OWN, seed, stream);
    else if (i == 1) USE_DRAW(OWN, stream);
    else if (i == 2 && HAS_SET) USE_SET(OWN, seed, stream);
  }
}

int main(void) {
  if (STOPS()) doubt(DRAW, "it stops the program when it is given stream 1");
  USE_DRAW(OWN, 1);
  if (table) memcpy(table, mirror, size);
  find_layout();
  if (last > LAST) doubt(DRAW, "its table has more streams than the original's %d", LAST);

  for (int stream = 1; stream <= last; stream++) try_stream(stream, stream == 1 ? 10000 : 1 + 2000 / last);
  if (first == 0 && FIRST == 0) try_stream(0, 20);
  for_each_edge(MODULUS, try_edge);
  special_seeds(try_seed);
  for (int i = 0; i < COUNT(invalid_seeds); i++) try_invalid_seed(invalid_seeds[i]);
  has_new_way = 1;
  require_no_other_change(DRAW, 1);
  pass_if_all_was_tried();

  /* This comes last, since a faithful copy reads past its table here, and may crash. */
  if (!STOPS()) USE_DRAW(OWN, last + 1);
  if (memcmp(table, mirror, size)) doubt(DRAW, "it takes stream %d for another stream", last + 1);
  require_no_lost_guard(0);
  require_no_lost_guard(last + 1);
  require_no_lost_guard(LAST);
  finish();
}
