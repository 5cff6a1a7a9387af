C     A program's private RAND, with deliberately wrong numbers.
      REAL FUNCTION RAND(ISTRM)
      COMMON /SEEDS/ IZRNG(100)
      IZRNG(ISTRM) = IZRNG(ISTRM) + 1
      RAND = 0.25
      END

      SUBROUTINE RANDST(IZSET, ISTRM)
      COMMON /SEEDS/ IZRNG(100)
      IZRNG(ISTRM) = IZSET
      END

      INTEGER FUNCTION IRANDG(ISTRM)
      COMMON /SEEDS/ IZRNG(100)
      IRANDG = IZRNG(ISTRM)
      END
