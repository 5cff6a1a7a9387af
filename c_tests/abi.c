/* The ABI: every exported symbol with its type, and every layout and constant. Programs built
 * against any release rely on these, so lines may be added but never changed or removed.
 *
 * This compiles only while the headers agree with it, and a test holds the library to its names. */

#include <stddef.h>

#include "RngStream.h"
#include "lcgrand.h"
#include "mrand.h"
#include "simrng.h"

#undef RngStream_DeleteStream

float lcgrand(int);
double simrng_lcgrand_double(int);
void lcgrandst(long, int);
long lcgrandgt(int);
double mrand(int);
void mrandst(double *, int);
void mrandgt(double *, int);
int RngStream_SetPackageSeed(const unsigned long[6]);
void RngStream_GetPackageSeed(unsigned long[6]);
RngStream RngStream_CreateStream(const char *);
void RngStream_DeleteStream(RngStream *);
void simrng_rngstream_free(RngStream);
void RngStream_ResetStartStream(RngStream);
void RngStream_ResetStartSubstream(RngStream);
void RngStream_ResetNextSubstream(RngStream);
void RngStream_SetAntithetic(RngStream, int);
void RngStream_IncreasedPrecis(RngStream, int);
int RngStream_SetSeed(RngStream, const unsigned long[6]);
void RngStream_AdvanceState(RngStream, long, long);
void RngStream_GetState(RngStream, unsigned long[6]);
void RngStream_WriteState(RngStream);
void RngStream_WriteStateFull(RngStream);
double RngStream_RandU01(RngStream);
int RngStream_RandInt(RngStream, int, int);
void simrng_set_message_handler(simrng_message_handler, void *);
const char *simrng_last_error(void);
void simrng_set_exit_on_error(int);
const char *simrng_version(void);
int simrng_lcgrand_fill(int, float *, size_t);
int simrng_mrand_fill(int, double *, size_t);
int simrng_rngstream_fill(struct RngStream_InfoState *, double *, size_t);
const char *simrng_backend(void);
int simrng_new(const char *, struct simrng **);
int simrng_new_for_replication(int, struct simrng **);
int simrng_clone(const struct simrng *, struct simrng **);
void simrng_free(struct simrng *);
double simrng_uniform(struct simrng *);
int simrng_raw(struct simrng *, uint64_t *);
int simrng_raw_max(const struct simrng *, uint64_t *);
int simrng_integer(struct simrng *, int64_t, int64_t, int64_t *);
int simrng_fill(struct simrng *, double *, size_t);
int simrng_set_antithetic(struct simrng *, int);
int simrng_reseed(struct simrng *, uint64_t);
int simrng_jump(struct simrng *, int64_t);
int simrng_jump_pow2(struct simrng *, int);
int simrng_jump_back_pow2(struct simrng *, int);
int simrng_seek(struct simrng *, uint64_t, uint64_t);
int simrng_stream(const struct simrng *, uint64_t *);
int simrng_substream(const struct simrng *, uint64_t *);
int simrng_reset_stream(struct simrng *);
int simrng_reset_substream(struct simrng *);
int simrng_next_substream(struct simrng *);
int simrng_save(const struct simrng *, char **);
int simrng_restore(const char *, struct simrng **);
int simrng_spec(const struct simrng *, char **);
void simrng_free_text(char *);
int simrng_catalogue_size(void);
int simrng_catalogue_entry(int, struct simrng_entry *);
int simrng_rngstream_new(const char *, const uint32_t *, uint64_t, uint64_t, struct RngStream_InfoState **);
int simrng_rngstream_save(const struct RngStream_InfoState *, char **);
int simrng_rngstream_restore(const char *, struct RngStream_InfoState **);
int simrng_rn_define(int, const char *);
double simrng_rn(int);
int simrng_rn_999(int);
int simrng_rn_reseed(int, int64_t);
int simrng_rn_skip(int, int64_t);
int simrng_rn_reset(int);
int simrng_rn_fill(int, double *, size_t);
int simrng_rn_next_substream(int);
double simrng_rn_uniform(int, double, double);
double simrng_rn_exponential(int, double);
double simrng_rn_normal(int, double, double);
double simrng_rn_lognormal(int, double, double);
double simrng_rn_gamma(int, double, double);
double simrng_rn_weibull(int, double, double);
double simrng_rn_beta(int, double, double);
double simrng_rn_triangular(int, double, double, double);
double simrng_rn_poisson(int, double);
double simrng_rn_binomial(int, double, double);
int simrng_dist_new(const char *, simrng_dist **);
void simrng_dist_free(simrng_dist *);
double simrng_dist_quantile(const simrng_dist *, double);
double simrng_rn_variate(int, const simrng_dist *);
int simrng_rn_variate_fill(int, const simrng_dist *, double *, size_t);
double simrng_variate(simrng *, const simrng_dist *);
int simrng_variate_fill(simrng *, const simrng_dist *, double *, size_t);
int simrng_gsl_attach(void *, simrng *);
int simrng_gsl_uniform(void *, double *);
int simrng_gsl_bits(void *, int64_t *);
int simrng_gsl_rn_seed(int, uint64_t);
void simrng_build_saw(const char *);
int64_t simrng_build_draw(int);
int simrng_build_seed(int, uint64_t);
int64_t simrng_build_token(int);
void *simrng_build_random_number_prepare(int, void (*)(const uint32_t *));
void simrng_build_random_number_seed(uint32_t *, size_t, int);
int simrng_gsl_seed(void *, uint64_t);
int simrng_rn_usage(int, struct simrng_usage *);
int simrng_lcgrand_usage(int, struct simrng_usage *);
int simrng_mrand_usage(int, struct simrng_usage *);
int simrng_lcgrand_overlap(int, int, int64_t *);
int simrng_check_overlap(void);
int simrng_report(const char *);
int simrng_set_replication(int64_t);
int64_t simrng_replication(void);
int32_t simrng_seed(void);
void simrng_observe(const char *, double);
void simrng_observe_for(const char *, double, double);
double simrng_rngs_random(void);
void simrng_rngs_put_seed(int64_t);
int64_t simrng_rngs_get_seed(void);
void simrng_rngs_plant_seeds(int64_t);
void simrng_rngs_select_stream(int);
int simrng_rngs_test(void);
int simrng_rngs_fill(double *, size_t);
int simrng_checkpoint_save(const char *);
int simrng_checkpoint_restore(const char *);

/* Fortran 77's. */
float rand_(const int *);
void randst_(const int *, const int *);
int irandg_(const int *);

#define POINTER sizeof(void *)
#define SIZE(tag, size) _Static_assert(sizeof(struct tag) == (size), #tag)
#define FIELD(tag, field, type, offset)                                                            \
  _Static_assert(offsetof(struct tag, field) == (offset) &&                                        \
                     __builtin_types_compatible_p(__typeof__(((struct tag *)0)->field), type),     \
                 #field)

SIZE(RngStream_InfoState, 152 + POINTER);
FIELD(RngStream_InfoState, Cg, double[6], 0);
FIELD(RngStream_InfoState, Bg, double[6], 48);
FIELD(RngStream_InfoState, Ig, double[6], 96);
FIELD(RngStream_InfoState, Anti, int, 144);
FIELD(RngStream_InfoState, IncPrec, int, 148);
FIELD(RngStream_InfoState, name, char *, 152);

SIZE(simrng_entry, 5 * POINTER);
FIELD(simrng_entry, name, const char *, 0 * POINTER);
FIELD(simrng_entry, example, const char *, 1 * POINTER);
FIELD(simrng_entry, summary, const char *, 2 * POINTER);
FIELD(simrng_entry, period, const char *, 3 * POINTER);
FIELD(simrng_entry, verdict, const char *, 4 * POINTER);

SIZE(simrng_usage, 48);
FIELD(simrng_usage, draws, int64_t, 0);
FIELD(simrng_usage, reseeds, int64_t, 8);
FIELD(simrng_usage, headroom, int64_t, 16);
FIELD(simrng_usage, overlap, int64_t, 24);
FIELD(simrng_usage, repeated, int64_t, 32);
FIELD(simrng_usage, approximate, int64_t, 40);

typedef struct RngStream_InfoState *RngStream;
typedef void (*simrng_message_handler)(int, const char *, void *);
_Static_assert(SIMRNG_NOTICE == 0 && SIMRNG_WARNING == 1 && SIMRNG_ERROR == 2, "levels");
