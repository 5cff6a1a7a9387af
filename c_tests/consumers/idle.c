/* A program that is linked with the library and never calls it. */

int main(void) { return 0; }
