C     Calls the three routines, and prints three numbers that are in
C     reference/. Like the textbook's programs it has no EXTERNAL RAND,
C     unless DECLARED is defined.
      PROGRAM MODEL
#ifdef DECLARED
      EXTERNAL RAND
#endif
      CALL RANDST(12345, 3)
      U = RAND(1)
      V = RAND(3)
      PRINT '(F27.24 / I10 / F27.24)', U, IRANDG(2), V
      END
