/* Every function is deliberately wrong, so that a test fails if one is still in use. */

#include <stdlib.h>

#include "RngStream.h"

static double nextSeed[6] = {12345, 12345, 12345, 12345, 12345, 12345};

static double U01(RngStream g) { return 1 / (++g->Cg[0] + nextSeed[0]); }

int RngStream_SetPackageSeed(unsigned long seed[6]) { return nextSeed[0] = seed[0]; }
void RngStream_GetPackageSeed(unsigned long seed[6]) { seed[0] = nextSeed[0]; }
RngStream RngStream_CreateStream(const char name[]) {
  return (RngStream)calloc(name ? 1 : 2, sizeof(struct RngStream_InfoState));
}
void RngStream_DeleteStream(RngStream *g) { (*g)->Anti = 0; }
void RngStream_ResetStartStream(RngStream g) { g->Cg[0] = 1; }
void RngStream_ResetStartSubstream(RngStream g) { g->Cg[0] = 2; }
void RngStream_ResetNextSubstream(RngStream g) { g->Cg[0] = 3; }
void RngStream_SetAntithetic(RngStream g, int a) { g->Cg[0] = a; }
void RngStream_IncreasedPrecis(RngStream g, int incp) { g->Cg[0] = incp; }
int RngStream_SetSeed(RngStream g, unsigned long seed[6]) { return g->Cg[0] = seed[1]; }
void RngStream_AdvanceState(RngStream g, long e, long c) { g->Cg[0] += e + c; }
void RngStream_GetState(RngStream g, unsigned long seed[6]) { seed[0] = g->Cg[1]; }
void RngStream_WriteState(RngStream g) { g->Cg[0] = 4; }
void RngStream_WriteStateFull(RngStream g) { g->Cg[0] = 5; }
double RngStream_RandU01(RngStream g) { return U01(g); }
int RngStream_RandInt(RngStream g, int i, int j) { return i + (int)(j * RngStream_RandU01(g)); }
