/* Holds the account of lcgrand's use against a list of every number drawn, over random scripts of
 * draws, fills, reads, reseeds and checkpoints. The argument is the count of scripts.
 *
 * All of a script's seeds lie near the default seed of stream 2, so that they often collide. */

#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"
#include "lcgrand.h"
#include "simrng.h"

#define P 2147483647
enum { STREAMS = 4, STEPS = 30, LONGEST = 60, NEAR = 400, MOST_DRAWS = STEPS * LONGEST };

static long step(long z) { return (long)((uint64_t)z * 630360016 % P); }

static const long defaults[STREAMS] = {1, 1973272912, 281629770, 20006270};

/* Two stretches share numbers on purpose if they have one seed, or one lineage. */
typedef struct {
  long seed, lineage;
} Stretch;

static int are_related(Stretch a, Stretch b) { return a.seed == b.seed || a.lineage == b.lineage; }

static struct {
  long z, last_seed;
  int has_moved, draws, reseeds;
  Stretch stretch;
} streams[STREAMS];

static struct {
  long z;
  int stream;
  Stretch stretch;
} drawn[MOST_DRAWS];
static int draws;

/* Each seed that the program knows, with the lineage that it had when it was first met. */
static Stretch known[STEPS];
static int knowns;

static long lineage_of(long seed, long lineage_if_new) {
  for (int i = 0; i < knowns; i++)
    if (known[i].seed == seed) return known[i].lineage;
  known[knowns++] = (Stretch){seed, lineage_if_new};
  return lineage_if_new;
}

static void draw(int s, int count, int as_fill) {
  float filled[LONGEST];
  if (as_fill) CHECK(simrng_lcgrand_fill(s, filled, count) == 0);
  for (int i = 0; i < count; i++, draws++) {
    drawn[draws].z = streams[s].z = step(streams[s].z);
    drawn[draws].stream = s, drawn[draws].stretch = streams[s].stretch;
    CHECK((as_fill ? filled[i] : lcgrand(s)) == (streams[s].z >> 7 | 1) / 16777216.0f);
  }
  streams[s].draws += count, streams[s].has_moved = 1;
}

static void read_seed(int s) {
  CHECK(lcgrandgt(s) == streams[s].z);
  lineage_of(streams[s].z, streams[s].stretch.lineage);
  streams[s].last_seed = streams[s].z, streams[s].has_moved = 0;
}

static void reseed(int s, long seed) {
  lcgrandst(seed, s);
  streams[s].reseeds++;
  /* Handing back the seed that was just read changes nothing. */
  if (!streams[s].has_moved && streams[s].last_seed == seed) return;
  const long lineage = lineage_of(seed, seed);
  streams[s].stretch = (Stretch){seed, seed == defaults[s] ? seed : lineage};
  streams[s].z = streams[s].last_seed = seed, streams[s].has_moved = 0;
}

/* The different numbers that stream a drew, and that an unrelated stretch of one of `others` drew too. */
static int64_t shared(int a, int others) {
  static long found[MOST_DRAWS];
  int count = 0;
  for (int i = 0; i < draws; i++) {
    int is_shared = 0;
    for (int j = 0; j < draws && drawn[i].stream == a && !is_shared; j++)
      is_shared = drawn[j].z == drawn[i].z && others >> drawn[j].stream & 1 &&
                  !are_related(drawn[i].stretch, drawn[j].stretch);
    for (int j = 0; j < count && is_shared; j++) is_shared = found[j] != drawn[i].z;
    if (is_shared) found[count++] = drawn[i].z;
  }
  return count;
}

/* The draws that stream s can make before it meets an unrelated number, up to NEAR. */
static int headroom(int s) {
  long z = streams[s].z;
  for (int room = 0; room < NEAR; room++) {
    z = step(z);
    for (int i = 0; i < draws; i++)
      if (drawn[i].z == z && !are_related(drawn[i].stretch, streams[s].stretch)) return room;
  }
  return NEAR;
}

/* Returns whether anything overlapped. */
static int check_account(void) {
  int overlaps = 0;
  for (int s = 0; s < STREAMS; s++) {
    simrng_usage usage;
    CHECK(simrng_lcgrand_usage(s, &usage) == 0 && !usage.approximate);
    CHECK(usage.draws == streams[s].draws && usage.reseeds == streams[s].reseeds);
    CHECK(usage.overlap == shared(s, ~(1 << s)) && usage.repeated == shared(s, 1 << s));
    CHECK(usage.draws == 0 || (usage.headroom < NEAR ? usage.headroom : NEAR) == headroom(s));
    for (int other = 0; other < s; other++) {
      int64_t count;
      CHECK(simrng_lcgrand_overlap(s, other, &count) == 0 && count == shared(s, 1 << other));
    }
    overlaps |= usage.overlap || usage.repeated;
  }
  CHECK(simrng_check_overlap() == overlaps);
  return overlaps;
}

static int run_script(const long near[NEAR]) {
  const int steps = 1 + rand() % STEPS;
  for (int s = 0; s < STREAMS; s++)
    streams[s].z = defaults[s], streams[s].has_moved = 1, streams[s].stretch = (Stretch){defaults[s], defaults[s]};
  for (int i = 0; i < steps; i++) {
    const int s = rand() % STREAMS, choice = rand() % 16;
    /* Round numbers make one stretch end just where another starts. */
    if (choice < 7) draw(s, rand() % 2 ? 10 * (1 + rand() % 6) : 1 + rand() % LONGEST, choice < 3);
    else if (choice < 10) read_seed(s);
    else if (choice < 12 && knowns > 0) reseed(s, known[rand() % knowns].seed);
    else if (choice < 15) reseed(s, near[rand() % (NEAR / 20) * 10 + NEAR / 4]);
    else CHECK(simrng_checkpoint_save("c") == 0 && simrng_checkpoint_restore("c") == 0);
  }
  return check_account();
}

int main(int argc, char **argv) {
  long near[NEAR], z = defaults[1];
  int counts[2] = {0, 0};
  CHECK(argc == 2);
  for (int i = 0; i < 100000 + NEAR / 2; i++, z = step(z))
    if (i >= 100000 - NEAR / 2) near[i - (100000 - NEAR / 2)] = z;
  for (int script = 1; script <= atoi(argv[1]); script++) {
    int status;
    srand(script);
    if (fork() == 0) _exit(run_script(near));
    CHECK(wait(&status) > 0 && WIFEXITED(status));
    if (WEXITSTATUS(status) > 1) return printf("script %d failed\n", script), 3;
    counts[WEXITSTATUS(status)]++;
  }
  CHECK(counts[0] > 0 && counts[1] > 0);
  return 0;
}
