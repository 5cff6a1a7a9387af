/* A library that draws from stream 1. The name suits its twin in Fortran. */

float lcgrand(int stream);

float draw_(void) { return lcgrand(1); }
