/* The only source of a program whose main function is in a library. */

typedef int nothing;
