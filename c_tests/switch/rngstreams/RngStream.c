/* A program's own RngStreams, which gives the original's numbers. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../mrg32k3a.h"
#include "RngStream.h"

static double nextSeed[6] = {12345, 12345, 12345, 12345, 12345, 12345};

int RngStream_SetPackageSeed(unsigned long seed[6]) { return take_seed(nextSeed, seed) ? 0 : -1; }
void RngStream_GetPackageSeed(unsigned long seed[6]) { give_seed(nextSeed, seed); }

RngStream RngStream_CreateStream(const char name[]) {
  RngStream g = (RngStream)calloc(1, sizeof(struct RngStream_InfoState));
  if (name) g->name = strcpy((char *)malloc(strlen(name) + 1), name);
  memcpy(g->Ig, nextSeed, sizeof nextSeed);
  RngStream_ResetStartStream(g);
  advance(nextSeed, 127, 0);
  return g;
}

void RngStream_DeleteStream(RngStream *g) { free((*g)->name), free(*g), *g = 0; }

void RngStream_ResetStartStream(RngStream g) {
  memcpy(g->Bg, g->Ig, sizeof g->Bg);
  RngStream_ResetStartSubstream(g);
}

void RngStream_ResetStartSubstream(RngStream g) { memcpy(g->Cg, g->Bg, sizeof g->Cg); }

void RngStream_ResetNextSubstream(RngStream g) {
  advance(g->Bg, 76, 0);
  RngStream_ResetStartSubstream(g);
}

void RngStream_SetAntithetic(RngStream g, int a) { g->Anti = a; }
void RngStream_IncreasedPrecis(RngStream g, int incp) { g->IncPrec = incp; }

int RngStream_SetSeed(RngStream g, unsigned long seed[6]) {
  if (!take_seed(g->Ig, seed)) return -1;
  RngStream_ResetStartStream(g);
  return 0;
}

void RngStream_AdvanceState(RngStream g, long e, long c) { advance(g->Cg, e, c); }
void RngStream_GetState(RngStream g, unsigned long seed[6]) { give_seed(g->Cg, seed); }
void RngStream_WriteState(RngStream g) { printf("In its own words: %.0f\n", g->Cg[0]); }
void RngStream_WriteStateFull(RngStream g) { printf("In its own words: %.0f\n", g->Ig[0]); }
double RngStream_RandU01(RngStream g) { return uniform(g->Cg, g->Anti, g->IncPrec); }
int RngStream_RandInt(RngStream g, int i, int j) { return i + (int)((j - i + 1.0) * RngStream_RandU01(g)); }
