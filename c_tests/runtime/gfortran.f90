! A program that uses gfortran's generators, and knows nothing of simrng. With an argument, it
! leaves the first seed to the system.
program intrinsics
  implicit none
  real :: table(3, 4)
  double precision :: first, again
  integer :: n
  integer, allocatable :: seed(:)

  call random_seed(size=n)
  allocate (seed(2 * n), source=42)
  if (command_argument_count() == 0) call random_seed(put=seed)
  call random_number(table(:, ::2))
  call random_seed(get=seed(::2))
  call random_number(first)
  call random_seed(put=seed(::2))
  call random_number(again)
  if (first /= again) error stop "the seed that was got does not resume the sequence"
  print *, table(3, 3), first

  call random_init(.true., .true.)
  call random_number(first)
  call srand(3)
  print *, first, rand()
  print *, irand(4)
end program
