C     A library that draws from stream 1, and sets the seed it has read.
      REAL FUNCTION DRAW()
      EXTERNAL RAND
      CALL RANDST(IRANDG(1), 1)
      DRAW = RAND(1)
      END
