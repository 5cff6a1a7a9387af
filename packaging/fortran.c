/* The second member of the static library on Linux. The linker takes it only if these names are
 * still missing, so that another library keeps a RAND of its own. */

float simrng_fortran_rand(const int *stream);
void simrng_fortran_randst(const int *seed, const int *stream);
int simrng_fortran_irandg(const int *stream);

float rand_(const int *stream) { return simrng_fortran_rand(stream); }

void randst_(const int *seed, const int *stream) { simrng_fortran_randst(seed, stream); }

int irandg_(const int *stream) { return simrng_fortran_irandg(stream); }

/* simrng-f77 asks for this name, so that an old rand.f in the build is an error. */
void simrng_fortran_rand_is_linked(void) {}
