/* The classic methods, as a yardstick. See docs/performance.md. */

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  double current[6], substream[6];
  int antithetic, increased_precision;
} baseline_stream;

float baseline_lcgrand(int stream);
double baseline_mrand(int stream);
double baseline_uniform(baseline_stream *g);
void baseline_advance(baseline_stream *g, long e, long c);
void baseline_next_substream(baseline_stream *g);

#ifdef __cplusplus
}
#endif
