#include <stdbool.h>

#include "lcgrand.h"

bool neighbour_survives_a_panic(void);

int main(void) { return !(neighbour_survives_a_panic() && lcgrandgt(1) == 1973272912); }
