! Other names, in a module, with kinds from another.
module kinds
  use iso_fortran_env, only: int64
  integer, parameter :: dp = kind(1d0), wide = int64
end module

module random
  use kinds
  implicit none
  private
  public :: uniform, set_seed, seed_of, expon
  type :: tally
    integer :: z = 0
  end type
  type(tally) :: calls
  integer(wide), parameter :: m = 2_wide**31 - 1
  integer(wide) :: a = 630360016
  integer(wide), dimension(3), save :: seeds = [1973272912, 281629770, 20006270]
contains
  real(dp) function expon(stream)
    integer, intent(in) :: stream
    calls%z = calls%z + 1
    expon = -log(uniform(stream))
  end function

  pure function next(z)
    integer(wide), intent(in) :: z
    integer(wide) :: next
    next = modulo(a * z, m)
  end function

  function uniform(stream) &
      result(u)
    integer, intent(in) :: stream
    real(dp) :: u
    seeds(stream) = next(seeds(stream)); u = real(ior(shiftr(seeds(stream), 7), 1_wide), kind=dp) / 2**24
  end function uniform

  subroutine set_seed(seed, stream)
    integer, intent(in) :: seed, stream
    seeds(stream) = seed
  end subroutine

  integer function seed_of(stream)
    integer, intent(in) :: stream
    seed_of = seeds(stream)
  end function
end module

program model
  use random
  call set_seed(12345, 3)
  print '(f27.24 / i10 / f27.24)', uniform(1), seed_of(2), uniform(stream=3)
end
