! Five machines and one mechanic. A machine runs for 40 hours on average before it fails. The
! mechanic repairs the machines in the order of their failures, in 5 hours on average.

program repairs
  use, intrinsic :: iso_fortran_env, only: real64
  use simrng
  implicit none
  integer, parameter :: machines = 5, total = 20000
  ! Each source of randomness has its own stream.
  integer, parameter :: lives = 1, repair_times = 2

  type(simrng_dist), pointer :: life
  real(real64) :: fails_at(machines), free_at, hours, busy, down
  integer :: repair, next

  if (simrng_dist_new("exponential(mean=40)", life) /= 0) error stop 1
  if (simrng_rn_variate_fill(lives, life, fails_at) /= 0) error stop 1
  free_at = 0
  busy = 0
  down = 0

  do repair = 1, total
    next = minloc(fails_at, 1)
    hours = simrng_rn_exponential(repair_times, 5.0_real64)
    free_at = max(free_at, fails_at(next)) + hours
    busy = busy + hours
    down = down + (free_at - fails_at(next))
    fails_at(next) = free_at + simrng_rn_variate(lives, life)
  end do

  print '(a, f9.4)', "Average hours down   ", down / total
  print '(a, f9.4)', "Mechanic utilisation ", busy / free_at
  call simrng_dist_free(life)
end program
