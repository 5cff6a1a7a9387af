// A program that needs two packages at once: it declares lcgrand as C++, and uses the class.

#include <cstdio>

#include "RngStream.h"

float lcgrand(int stream);

int main() {
  std::printf("%f\n", lcgrand(1));
  std::printf("%f\n", RngStream("g").RandU01());
}
