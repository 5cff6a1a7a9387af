! Calls every function of the simrng module. Expected values are from reference/ and published ones.
! It prints reference/rngstream_write_c.txt, between two lines of its own.

module checks
  implicit none
  private :: plain
  integer :: last_level = -1
  character(:), allocatable :: last_message
contains
  ! Under -fdefault-integer-8, statuses and comparisons come in two kinds.
  integer function plain(value)
    class(*), intent(in) :: value
    select type (value)
    type is (integer(4)); plain = value
    type is (integer(8)); plain = int(value)
    type is (logical(4)); plain = merge(1, 0, value)
    type is (logical(8)); plain = merge(1, 0, value)
    class default; error stop 4
    end select
  end function

  subroutine check(holds, what)
    class(*), intent(in) :: holds
    character(*), intent(in) :: what
    if (plain(holds) == 1) return
    print *, "failed: ", what
    error stop 3
  end subroutine

  subroutine ok(status)
    use simrng, only: simrng_last_error
    class(*), intent(in) :: status
    call check(plain(status) == 0, simrng_last_error())
  end subroutine

  subroutine refused(status, cause)
    class(*), intent(in) :: status
    character(*), intent(in) :: cause
    call check(plain(status) == -1, cause)
    call check(index(last_message, cause) > 0, last_message)
  end subroutine

  subroutine keep_message(level, message)
    integer, intent(in) :: level
    character(*), intent(in) :: message
    last_level = level
    last_message = message
  end subroutine
end module

program every_function
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  use checks
  use simrng
  implicit none
  real(real64), parameter :: first_of_mrg32k3a = 0.12701112204657714_real64
  integer(int64), parameter :: second_stream(6) = [3692455944_int64, 1366884236_int64, &
    2968912127_int64, 335948734_int64, 4161675175_int64, 475798818_int64]

  call simrng_set_message_handler(keep_message)
  print '(a)', "before"
  call printing()
  print '(a)', "after"
  call classic()
  call rngstreams()
  call handles()
  call variates()
  call numbered()
  call simrng_set_message_handler()
  call check(simrng_rn_reset(-1) == -1, "a message on standard error")

contains

  subroutine printing()
    type(RngStream), pointer :: arrivals, nameless
    arrivals => RngStream_CreateStream("arrivals   ")
    nameless => RngStream_CreateStream("")
    call RngStream_WriteState(arrivals)
    call RngStream_WriteState(nameless)
    call RngStream_ResetNextSubstream(arrivals)
    call RngStream_SetAntithetic(arrivals, .true.)
    call check(RngStream_RandU01(arrivals) > 0, "a draw")
    call RngStream_WriteStateFull(arrivals)
    call RngStream_IncreasedPrecis(nameless, .true.)
    call RngStream_WriteStateFull(nameless)
    call simrng_rngstream_free(nameless)
    call RngStream_DeleteStream(arrivals)
    call check(.not. associated(arrivals), "deleted")
    call RngStream_DeleteStream(arrivals)
  end subroutine

  subroutine classic()
    real :: plain(3000) ! of either size, as the flags say
    real(real64) :: seed(6), doubles(5)
    type(simrng_usage) :: usage
    integer(int64) :: shared
    integer :: i

    call check(lcgrandgt(2) == 281629770, "lcgrandgt")
    call check(lcgrand(1) == transfer(int(z'3ecd11fe', int32), 1.0_real32), "lcgrand")
    call check(simrng_lcgrand_double(1) == transfer(int(z'3f1d13ef', int32), 1.0_real32), "as a double")
    call lcgrandst(5, 3)
    call ok(simrng_lcgrand_fill(3, plain))
    call lcgrandst(5_int64, 3)
    do i = 1, size(plain)
      call check(plain(i) == lcgrand(3), "lcgrand's fill")
    end do
    call ok(simrng_lcgrand_fill(3, plain(1:0)))
    call refused(simrng_lcgrand_fill(101, plain), "101")

    call mrandgt(seed, 1)
    call check(seed(3) == 2377447708_int64, "mrandgt")
    call check(transfer(mrand(1), shared) == int(z'3fe0a7427887e602', int64), "mrand")
    call mrandst(seed, 7)
    doubles = -1
    call ok(simrng_mrand_fill(7, doubles(1:5:2)))
    call check(transfer(doubles(5), shared) == int(z'3fdf7eac49d6ebfd', int64), "a strided fill")
    call check(doubles(4) == -1, "between the strides")

    call ok(simrng_lcgrand_usage(3, usage))
    call check(usage%draws == 6000 .and. usage%reseeds == 2, "lcgrand's usage")
    call ok(simrng_mrand_usage(7, usage))
    call check(usage%draws == 3, "mrand's usage")
    call check(simrng_check_overlap() == 0, "no overlap yet")
    do i = 1, 34
      call ok(simrng_lcgrand_fill(10, plain))
    end do
    call ok(simrng_lcgrand_fill(11, plain))
    call ok(simrng_lcgrand_overlap(10, 11, shared))
    call check(shared == 2000, "overlap")
    call check(simrng_check_overlap() == 1, "the overlap check")
    call check(last_level == SIMRNG_WARNING, "the overlap warning")
    call check(len(simrng_backend()) >= 4, "backend")
  end subroutine

  subroutine rngstreams()
    type(RngStream), pointer :: g, copy
    character(:), allocatable :: saved
    integer(int64) :: words(6)
    real(real64) :: u(1)

    call ok(RngStream_SetPackageSeed(second_stream))
    call RngStream_GetPackageSeed(words)
    call check(all(words == second_stream), "the package seed")
    call ok(RngStream_SetPackageSeed([-602511352, 1366884236, -1326055169, 335948734, -133292121, 475798818]))
    call RngStream_GetPackageSeed(words)
    call check(all(words == second_stream), "signed words")
    call refused(RngStream_SetPackageSeed([0, 0, 0, 1, 1, 1]), "zero")

    call ok(simrng_rngstream_new("direct", 1, 0, g))
    call check(all(g%Ig == second_stream), "a direct stream")
    call ok(RngStream_SetSeed(g, [12345, 12345, 12345, 12345, 12345, 12345]))
    call check(RngStream_RandInt(g, 1, 1000) == 128, "RandInt")
    call RngStream_AdvanceState(g, 127, -1)
    call RngStream_GetState(g, words)
    call check(all(words == second_stream), "AdvanceState")
    call RngStream_ResetStartSubstream(g)
    call ok(simrng_rngstream_save(g, saved))
    call ok(simrng_rngstream_restore(saved, copy))
    call ok(simrng_rngstream_fill(copy, u))
    call check(u(1) == first_of_mrg32k3a, "a restored stream")
    call RngStream_ResetNextSubstream(g)
    call RngStream_ResetStartStream(g)
    call check(RngStream_RandU01(g) == first_of_mrg32k3a, "ResetStartStream")
    call RngStream_DeleteStream(g)
    call RngStream_DeleteStream(copy)

    call ok(simrng_rngstream_new("", 0_int64, 0_int64, g, seed=second_stream))
    call check(all(g%Cg == second_stream), "a direct stream from a seed")
    call RngStream_DeleteStream(g)
    call refused(simrng_rngstream_new("", 0, 0, g, seed=second_stream + 2_int64**32), "seed")
  end subroutine

  subroutine handles()
    type(simrng_generator), pointer :: g, copy
    type(simrng_entry) :: item
    character(:), allocatable :: text
    character(40) :: padded
    integer(int64) :: z
    integer :: i, face
    real(real64) :: u(1)

    padded = "minstd(seed=9)"
    call ok(simrng_new(padded, g))
    call ok(simrng_reseed(g, 1))
    call ok(simrng_jump(g, 9999))
    call ok(simrng_jump_pow2(g, 40))
    call ok(simrng_jump_back_pow2(g, 41))
    call ok(simrng_jump(g, 2_int64**40))
    call ok(simrng_save(g, text))
    call ok(simrng_restore(text, copy))
    call ok(simrng_raw(copy, z))
    call check(z == 1043618065, "minstd's 10000th")
    call ok(simrng_raw_max(g, z))
    call check(z == 2147483646, "raw_max")
    call refused(simrng_restore(text(:20), copy), "saved state")
    call simrng_free(copy)
    call simrng_free(g)
    call simrng_free(g)

    call ok(simrng_new("mrg32k3a", g))
    call ok(simrng_clone(g, copy))
    call check(simrng_uniform(g) == first_of_mrg32k3a, "uniform")
    call ok(simrng_set_antithetic(copy, .true.))
    call ok(simrng_fill(copy, u))
    call check(u(1) == 1 - first_of_mrg32k3a, "an antithetic fill")
    call ok(simrng_reset_substream(g))
    call ok(simrng_integer(g, 1, 10, face))
    call check(face == 2, "a 32-bit integer")
    call ok(simrng_integer(g, 2_int64**40, 2_int64**40 + 9, z))
    call check(z == 2_int64**40 + 3, "a 64-bit integer")
    call ok(simrng_seek(g, 7, 2))
    call ok(simrng_next_substream(g))
    call ok(simrng_substream(g, z))
    call check(z == 3, "substream")
    call ok(simrng_reset_stream(g))
    call ok(simrng_stream(g, z))
    call check(z == 7, "stream")
    call ok(simrng_spec(g, text))
    call check(text == "mrg32k3a(stream=7)", text)
    call simrng_free(copy)
    call simrng_free(g)

    call refused(simrng_new("minsdt", g), "did you mean `minstd`")
    call check(last_level == SIMRNG_ERROR .and. .not. associated(g), "a failure stores nothing")
    call check(simrng_last_error() == last_message, "last_error")
    call check(simrng_catalogue_size() > 25, "the catalogue")
    do i = 0, simrng_catalogue_size() - 1
      call ok(simrng_catalogue_entry(i, item))
      call check(index(item%example, item%name) == 1, item%name)
      call check(index("good legacy depends bad", item%verdict) > 0, item%verdict)
      call ok(simrng_new(item%example, g))
      call simrng_free(g)
    end do
  end subroutine

  ! The value is SciPy's quantile of the first number of stream 1.
  subroutine first_variate(found, expected)
    real(real64), intent(in) :: found, expected
    call check(abs(found - expected) < 1e-8_real64, "a variate")
    call ok(simrng_rn_define(5, "mrg32k3a(stream=1)"))
  end subroutine

  subroutine variates()
    type(simrng_dist), pointer :: d
    type(simrng_generator), pointer :: g
    real(real64) :: x(3), y(3)
    call ok(simrng_rn_define(5, "mrg32k3a(stream=1)"))
    call first_variate(simrng_rn_uniform(5, 2.0_real64, 5.0_real64), 4.278745587_real64)
    call first_variate(simrng_rn_exponential(5, 2.0_real64), 2.850751262_real64)
    call first_variate(simrng_rn_normal(5, 10.0_real64, 2.0_real64), 11.40991632_real64)
    call first_variate(simrng_rn_lognormal(5, 0.0_real64, 0.5_real64), 1.422589894_real64)
    call first_variate(simrng_rn_gamma(5, 2.5_real64, 0.4_real64), 1.34871979_real64)
    call first_variate(simrng_rn_weibull(5, 1.5_real64, 1.0_real64), 1.266541875_real64)
    call first_variate(simrng_rn_beta(5, 2.0_real64, 3.0_real64), 0.5507962781_real64)
    call first_variate(simrng_rn_triangular(5, 1.0_real64, 2.0_real64, 5.0_real64), 3.301466028_real64)
    call first_variate(simrng_rn_poisson(5, 4.0_real64), 5.0_real64)
    call first_variate(simrng_rn_binomial(5, 10.0_real64, 0.3_real64), 4.0_real64)
    call refused(simrng_dist_new("erlang(k=0, mean=6)", d), "k must be a whole number from 1")
    call ok(simrng_dist_new("erlang(k=3, mean=6)  ", d))
    call first_variate(simrng_rn_variate(5, d), 7.968527587_real64)
    call first_variate(simrng_dist_quantile(d, simrng_rn(5)), 7.968527587_real64)
    call ok(simrng_new("mrg32k3a(stream=1)", g))
    y(1) = simrng_variate(g, d)
    call ok(simrng_variate_fill(g, d, y(2:)))
    call ok(simrng_rn_variate_fill(5, d, x))
    call check(all(x == y), "the variates of a handle and of a stream")
    call simrng_free(g)
    call simrng_dist_free(d)
    call check(.not. associated(d), "a freed distribution")
  end subroutine

  subroutine numbered()
    type(simrng_usage) :: usage
    type(simrng_generator), pointer :: g
    real(real64) :: u(2)
    call check(simrng_rn(0) == first_of_mrg32k3a, "rn")
    call ok(simrng_rn_next_substream(0))
    call ok(simrng_rn_fill(0, u))
    call check(abs(u(1) - 0.0793989898_real64) < 1e-9, "the first number of the second substream")
    call refused(simrng_rn_reset(2_int64**32), "outside the valid range")
    call simrng_set_exit_on_error(.false.)
    call check(index(simrng_version(), ".") > 1, "the version")
    call ok(simrng_rn_define(1, "minstd"))
    call ok(simrng_rn_reseed(1, 1))
    call ok(simrng_rn_skip(1, 9999))
    call ok(simrng_checkpoint_save("saved.txt  "))
    call ok(simrng_rn_reset(1))
    call check(simrng_rn_999(1) == 0, "16807 of 2^31-1")
    call ok(simrng_set_replication(3))
    call check(simrng_replication() == 3 .and. last_level == SIMRNG_NOTICE, "a replication")
    call ok(simrng_new_for_replication(2, g))
    call check(simrng_uniform(g) /= simrng_rn(2), "a handle of the replication")
    call simrng_free(g)
    call check(simrng_seed() > 0, "a seed")
    call ok(simrng_checkpoint_restore("saved.txt"))
    call check(simrng_rn_999(1) == 485, "1043618065 of 2^31-1")
    call ok(simrng_rn_usage(1, usage))
    call check(usage%draws == 1, "rn's usage")
    call ok(simrng_rngs_test())
    call simrng_rngs_plant_seeds(2)
    call check(simrng_rngs_get_seed() == 2 * 22925, "a planted seed")
    call simrng_rngs_select_stream(5)
    call simrng_rngs_put_seed(1)
    call check(simrng_rngs_random() == 48271 / 2147483647.0_real64, "rngs")
    call ok(simrng_rngs_fill(u))
    call check(u(1) == 182605794 / 2147483647.0_real64, "a fill of rngs")
    call simrng_observe("Delay  ", 1.5)
    call simrng_observe_for("Delay", 4, 3.0_real64)
    call ok(simrng_report("report.txt "))
    call ok(simrng_report())
  end subroutine

end program
