/* The generator is in another file, or in none. */

#include "prototypes.h"

#include "model.h"
