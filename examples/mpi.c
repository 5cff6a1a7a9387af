/* Replications shared among MPI ranks, with the same result for any number of them.
 *
 *   mpicc mpi.c $(pkg-config --cflags --libs simrng) -lm && mpirun -n 4 ./a.out */

#include <mpi.h>

#include "delay.h"

#define REPLICATIONS 400
#define MEAN_SERVICE 0.5

int main(int argc, char **argv) {
  static double own[REPLICATIONS], delays[REPLICATIONS];
  int rank, ranks;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  for (int r = rank; r < REPLICATIONS; r += ranks) own[r] = average_delay(MEAN_SERVICE, r, 0);
  /* Each sum has one term that is not zero, so it is exact. */
  MPI_Reduce(own, delays, REPLICATIONS, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  if (rank == 0) print_estimate(estimate(delays, REPLICATIONS));

  MPI_Finalize();
  return EXIT_SUCCESS;
}
