C     Reads a stream and a count, and prints the last of that many
C     numbers. Then it draws ten from stream 2.
      PROGRAM DRAW
      READ *, ISTRM, N
      DO 10 I = 1, N
        U = RAND(ISTRM)
   10 CONTINUE
      PRINT '(F27.24)', U
      DO 20 I = 1, 10
        U = RAND(2)
   20 CONTINUE
      END
