C     The single-server queue of queue.c, in Fortran 77: exponential
C     interarrival and service times, first in first out, starting
C     empty, until 1000 customers have begun service.
C
C     Like the textbook's programs it has no EXTERNAL RAND, so link it
C     with simrng-f77, or gfortran will use its own RAND.
      PROGRAM QUEUE
      INTEGER NCUST, LIMIT
      REAL ARRIVE, SERVE, NEVER
      PARAMETER (NCUST = 1000, LIMIT = 256)
      PARAMETER (ARRIVE = 1.0, SERVE = 0.5, NEVER = 1.0E30)
C     LINE is a ring of the waiting customers' arrival times.
      REAL LINE(0:LIMIT - 1), NOW, NEXT, TARR, TDEP, EXPON
      REAL DELAY, QAREA, BAREA
      INTEGER FRONT, NWAIT, BUSY, NBEGUN
      DATA FRONT, NWAIT, BUSY, NBEGUN /4*0/
      DATA NOW, DELAY, QAREA, BAREA /4*0.0/

      TARR = EXPON(ARRIVE)
      TDEP = NEVER

   10 NEXT = MIN(TARR, TDEP)
      QAREA = QAREA + NWAIT * (NEXT - NOW)
      BAREA = BAREA + BUSY * (NEXT - NOW)
      NOW = NEXT

      IF (TARR .LE. TDEP) THEN
        IF (NWAIT .EQ. LIMIT) THEN
          PRINT *, 'The line overflowed at time', NOW
          STOP 1
        END IF
        LINE(MOD(FRONT + NWAIT, LIMIT)) = NOW
        NWAIT = NWAIT + 1
        TARR = NOW + EXPON(ARRIVE)
      ELSE
        BUSY = 0
        TDEP = NEVER
      END IF

      IF (BUSY .EQ. 0 .AND. NWAIT .GT. 0) THEN
        DELAY = DELAY + (NOW - LINE(FRONT))
        FRONT = MOD(FRONT + 1, LIMIT)
        NWAIT = NWAIT - 1
        NBEGUN = NBEGUN + 1
        BUSY = 1
        TDEP = NOW + EXPON(SERVE)
      END IF
      IF (NBEGUN .LT. NCUST) GO TO 10

      PRINT 20, 'Average delay in queue  ', DELAY / NBEGUN
      PRINT 20, 'Average number in queue ', QAREA / NOW
      PRINT 20, 'Server utilisation      ', BAREA / NOW
      PRINT 20, 'Time simulation ended   ', NOW
   20 FORMAT (A, F9.3)
      END

C     The logarithm is in double precision, as C's is.
      REAL FUNCTION EXPON(AMEAN)
      REAL AMEAN
      EXPON = REAL(-AMEAN * LOG(DBLE(RAND(1))))
      END
