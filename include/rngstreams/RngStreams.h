/* The name that some builds use for RngStream.h. It has a folder of its own so that it hides a
 * system copy only from a build that asks for simrng-rngstreams. Licence: MIT OR Apache-2.0. */

#include "../RngStream.h"
