C     A program's own RAND, which gives the textbook's numbers by the
C     textbook's method. Like that one, it is a single function with
C     three entries. It has the default seeds of streams 1 to 3.
      REAL FUNCTION RAND(ISTRM)
      INTEGER ISTRM, IZSET, IRANDG, RANDST
      INTEGER Z, LOW, HIGH, K, MULT(2), ZRNG(3), MODLUS
      SAVE ZRNG
      DATA MULT /24112, 26143/, MODLUS /2147483647/
      DATA ZRNG /1973272912, 281629770,
     &           20006270/

      Z = ZRNG(ISTRM)
      DO 10 K = 1, 2
        LOW = MOD(Z, 65536) * MULT(K)
        HIGH = Z / 65536 * MULT(K) + LOW / 65536
        Z = ((MOD(LOW, 65536) - MODLUS) + MOD(HIGH, 32768) * 65536)
     &      + HIGH / 32768
        IF (Z .LT. 0) Z = Z + MODLUS
   10 CONTINUE
      ZRNG(ISTRM) = Z
      RAND = (2 * (Z / 256) + 1) / 16777216.0
      RETURN

      ENTRY RANDST(IZSET, ISTRM)
      ZRNG(ISTRM) = IZSET
      RETURN

      ENTRY IRANDG(ISTRM)
      IRANDG = ZRNG(ISTRM)
      RETURN
      END
