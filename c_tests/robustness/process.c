/* Threads, forks, signals, late draws and garbage. Nothing may crash or hang. */

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"
#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

enum { THREADS = 16, ROUNDS = 2000 };

static int is_uniform(double u) { return u > 0 && u < 1; }

/* Uses numbered stream `s` of every family in every way, and returns a hash of the numbers. */
static uint64_t exercise(int s, int rounds) {
  uint64_t hash = HASH_START;
  for (int round = 0; round < rounds; round++) {
    float floats[40];
    double u[43], state[6];
    u[40] = lcgrand(s), u[41] = mrand(s), u[42] = simrng_rn(s);
    CHECK(simrng_lcgrand_fill(s, floats, 40) == 0 && simrng_mrand_fill(s, u, 40) == 0);
    for (int i = 0; i < 43; i++) {
      CHECK(is_uniform(u[i]) && is_uniform(floats[i % 40]));
      hash = hash_in(hash, double_bits(u[i]) ^ float_bits(floats[i % 40]));
    }
    lcgrandst(lcgrandgt(s), s);
    mrandgt(state, s);
    mrandst(state, s);
    if (round % 100 == 99) CHECK(simrng_rn_reset(s) == 0);
  }
  return hash;
}

static void run_threads(int count, void *(*work)(void *), void (*meanwhile)(void)) {
  pthread_t threads[THREADS];
  for (intptr_t t = 0; t < count; t++) CHECK(pthread_create(&threads[t], 0, work, (void *)t) == 0);
  if (meanwhile) meanwhile();
  for (int t = 0; t < count; t++) CHECK(pthread_join(threads[t], NULL) == 0);
}

static uint64_t hashes[THREADS];

static void *on_own_stream(void *t) {
  hashes[(intptr_t)t] = exercise((int)(intptr_t)t, ROUNDS);
  return NULL;
}

static void own_streams(void) {
  run_threads(THREADS, on_own_stream, NULL);
  CHECK(simrng_set_replication(simrng_replication()) == 0);
  for (int t = 0; t < THREADS; t++) CHECK(hashes[t] == exercise(t, ROUNDS));
}

static struct RngStream_InfoState shared = {{1, 2, 3, 4, 5, 6}, {0}, {0}, 0, 0, NULL};

static void *on_shared_stream(void *t) {
  for (int i = 0; i < 20; i++) {
    simrng_usage usage;
    exercise(1, ROUNDS / 20);
    lcgrandst(i + 1, 1);
    CHECK(simrng_rn_define(1, i % 2 ? "minstd" : "mrg32k3a") == 0);
    CHECK(simrng_lcgrand_usage(1, &usage) == 0);
    for (int k = 0; k < 1000; k++) CHECK(is_uniform(RngStream_RandU01(&shared)));
  }
  return t;
}

static void shared_stream(void) { run_threads(THREADS, on_shared_stream, NULL); }

enum { LOCK_HOLDERS = 2 };
static atomic_int holders_under_way, is_finished;

static void take_every_lock(int turn) {
  RngStream g = RngStream_CreateStream("");
  RngStream_DeleteStream(&g);
  lcgrandst(turn % 1000 + 1, 1);
  exercise(1, 1);
}

static void *hold_locks(void *t) {
  for (int turn = 0; !is_finished; turn++) {
    lcgrandst(turn % 1000 + 1, 1);
    lcgrand(1);
    lcgrandgt(1);
    simrng_rn(1);
    RngStream_GetPackageSeed((unsigned long[6]){0});
    if (turn == 2000) holders_under_way++;
  }
  return t;
}

/* A thread that is starting holds none of our locks, but it calls malloc. AddressSanitizer's malloc, unlike the C
   library's, would then stay locked in a forked child. */
static void wait_for_holders(void) {
  while (holders_under_way < LOCK_HOLDERS) usleep(1000);
}

static void fork_often(void) {
  wait_for_holders();
  for (int i = 0; i < 40; i++) {
    int status;
    pid_t child = fork();
    if (child == 0) {
      alarm(60);
      take_every_lock(i);
      CHECK(simrng_report("/dev/null") == 0);
      _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
  }
  is_finished = 1;
}

static void fork_among_threads(void) { run_threads(LOCK_HOLDERS, hold_locks, fork_often); }

/* The child carries on from where the parent was, and exits in the ordinary way. */
static void fork_and_exit(void) {
  int status;
  lcgrand(1);
  if (fork() != 0) CHECK(wait(&status) > 0 && status == 0);
  CHECK(float_bits(lcgrand(1)) == 0x3f1d13ef);
}

static void exit_now(void) {
  wait_for_holders();
  exit(0);
}

static void exit_among_threads(void) { run_threads(LOCK_HOLDERS, hold_locks, exit_now); }

#if defined(__x86_64__) || defined(__i386__)
__attribute__((force_align_arg_pointer)) /* qemu 7 misaligns a signal handler's stack. */
#endif
static void save_and_exit(int signal) {
  /* A checkpoint may be refused here, but one that is saved is sound. */
  CHECK(signal == SIGVTALRM);
  if (simrng_checkpoint_save("c") == 0) CHECK(simrng_checkpoint_restore("c") == 0);
  exit(0);
}

static void exit_from_signal_handler(void) {
  struct itimerval soon = {{0, 0}, {0, 20000}};
  for (int turn = 0;; turn++) {
    lcgrandst(turn % 2 + 1, 1);
    lcgrand(1), mrand(1);
    for (int i = 0; i < 10; i++) simrng_rn(1);
    /* From here on the loop does not call malloc, as allocations.c shows for the same calls. */
    if (turn == 2000) CHECK(signal(SIGVTALRM, save_and_exit) != SIG_ERR && setitimer(ITIMER_VIRTUAL, &soon, NULL) == 0);
  }
}

static void ignore_message(int level, const char *message, void *context) {
  (void)level, (void)message, (void)context;
}

static void garbage(void) {
  const double odd[] = {0, -0.0, 1, -1, 0.5, 4294944443.0, 4294967087.0, 0x1p32, 0x1p53, 1e-310, 1e308, INFINITY, NAN};
  struct RngStream_InfoState g = {{0}, {0}, {0}, 0, 0, NULL};
  int failures = 0;
  simrng_set_message_handler(ignore_message, NULL);
  CHECK(freopen("/dev/null", "w", stdout));
  srand(1);
  for (int round = 0; round < 5000; round++) {
    double u[20], words[18];
    unsigned long state[6];
    for (int i = 0; i < 18; i++) words[i] = rand() % 8 ? rand() : odd[rand() % COUNT(odd)];
    for (int i = 0; round % 4 == 0 && i < 20; i++) ((unsigned char *)words)[rand() % 144] = rand();
    memcpy(&g, words, sizeof words);
    g.Anti = rand() % 3 - 1, g.IncPrec = rand() % 3 - 1;

    u[0] = RngStream_RandU01(&g);
    CHECK(isnan(u[0]) ? memcmp(&g, words, sizeof words) == 0 : u[0] >= 0 && u[0] <= 1);
    failures += isnan(u[0]) != 0;
    simrng_rngstream_fill(&g, u, round % 20);
    RngStream_RandInt(&g, 1, 6);
    RngStream_AdvanceState(&g, round - 2500, round);
    RngStream_GetState(&g, state);
    RngStream_WriteStateFull(&g);
    RngStream_ResetNextSubstream(&g);
  }
  CHECK(failures > 1000 && failures < 4000);
}

int main(int argc, char **argv) {
  alarm(200);
  CASE(own_streams);
  CASE(shared_stream);
  CASE(fork_among_threads);
  CASE(fork_and_exit);
  CASE(exit_among_threads);
  CASE(exit_from_signal_handler);
  CASE(garbage);
  return 2;
}
