/* A queue that asks for its input on standard input, with its own copy of lcgrand beside it. */

#include <math.h>
#include <stdio.h>

float lcgrand(int stream);

int main(void) {
  double mean_service, delay = 0, total = 0;
  int customers, i;
  printf("Mean service time? ");
  if (scanf("%lf", &mean_service) != 1) return 1;
  printf("Customers? ");
  if (scanf("%d", &customers) != 1) return 1;
  for (i = 0; i < customers; i++) {
    total += delay;
    delay = fmax(0, delay - mean_service * log(lcgrand(2)) + log(lcgrand(1)));
  }
  printf("\nAverage delay = %f\n", total / customers);
  return 0;
}
