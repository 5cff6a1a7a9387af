C     Three routines and a helper, with the seeds in COMMON.
      DOUBLE PRECISION FUNCTION RAND(N)
      IMPLICIT INTEGER*8 (Z)
      PARAMETER (MODLUS = 2147483647)
      COMMON /SEEDS/ NSEED(3)
      ITOP(I) = IOR(ISHFT(I, -7), 1)
      IF (N .LT. 1 .OR. N .GT. 100) THEN
        WRITE (*, 90) N
        STOP 1
      END IF
      Z = NSEED(N)
      CALL TIMES(Z, 630360016)
      IF (Z - MODLUS) 20, 10, 10
   10 Z = Z - MODLUS
   20 NSEED(N) = Z
      RAND = DBLE(ITOP(NSEED(N))) / 2D0**24
   90 FORMAT (' NO STREAM', I9)
      END

      SUBROUTINE TIMES(Z, M)
      INTEGER*8 Z, MASK
      DATA MASK /Z'7FFFFFFF'/
      Z = Z * M
      Z = IAND(Z, MASK) + ISHFT(Z, -31)
      END

      SUBROUTINE RANDST(IZ, N)
      COMMON /SEEDS/ NSEED(3)
      NSEED(N) = IZ
      END

      FUNCTION IRANDG(N)
      COMMON /SEEDS/ NSEED(3)
      IRANDG = NSEED(N)
      END

      BLOCK DATA
      COMMON /SEEDS/ NSEED(3)
      DATA NSEED /1973272912, 281629770, 20006270/
      END
