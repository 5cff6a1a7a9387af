# Like most old makefiles, this one has no place for other flags.

workshop: workshop.o simlib.o
	cc -o workshop workshop.o simlib.o -lm

workshop.o: workshop.c simlib.h
	cc -O2 -c workshop.c

simlib.o: simlib.c simlib.h
	cc -O2 -c simlib.c

clean:
	rm -f workshop *.o
