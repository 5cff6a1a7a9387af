! simrng for Fortran 2008: every function of lcgrand.h, mrand.h, RngStream.h and simrng.h, under the
! same name. Those headers say what each does. Compile this file with the flags of your program.
!
! What differs from C:
! - Strings are Fortran's, and lose their trailing blanks. Text comes back in an allocatable string.
! - Fills take an array of one dimension, and no length.
! - Integers may have 32 or 64 bits. A word of an RngStreams seed may be signed, as R shows it.
! - Flags are logicals.
! - A stream is a `type(RngStream), pointer`, and a handle a `type(simrng_generator), pointer`.
! - A distribution is a `type(simrng_dist), pointer`. A variate's parameters are doubles, such as 2d0.
!
! Every kind is explicit, so -fdefault-real-8, -fdefault-integer-8, -ff2c and -fno-underscoring change
! nothing.
! Licence: MIT OR Apache-2.0.

module simrng
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: output_unit
  implicit none
  private

  public :: lcgrand, simrng_lcgrand_double, lcgrandst, lcgrandgt, mrand, mrandst, mrandgt
  public :: RngStream_SetPackageSeed, RngStream_GetPackageSeed, RngStream_CreateStream, RngStream_DeleteStream
  public :: RngStream_ResetStartStream, RngStream_ResetStartSubstream, RngStream_ResetNextSubstream
  public :: RngStream_SetAntithetic, RngStream_IncreasedPrecis, RngStream_SetSeed, RngStream_AdvanceState
  public :: RngStream_GetState, RngStream_WriteState, RngStream_WriteStateFull, RngStream_RandU01, RngStream_RandInt
  public :: simrng_rngstream_new, simrng_rngstream_save, simrng_rngstream_restore, simrng_rngstream_free
  public :: simrng_lcgrand_fill, simrng_mrand_fill, simrng_rngstream_fill, simrng_backend
  public :: simrng_set_message_handler, simrng_message_handler, simrng_last_error
  public :: simrng_set_exit_on_error, simrng_version, simrng_rn_fill, simrng_rn_next_substream
  public :: simrng_new, simrng_clone, simrng_free, simrng_uniform, simrng_raw, simrng_raw_max, simrng_integer
  public :: simrng_fill, simrng_set_antithetic, simrng_reseed, simrng_jump, simrng_jump_pow2, simrng_jump_back_pow2
  public :: simrng_seek, simrng_stream, simrng_substream
  public :: simrng_reset_stream, simrng_reset_substream, simrng_next_substream
  public :: simrng_save, simrng_restore, simrng_spec, simrng_catalogue_size, simrng_catalogue_entry
  public :: simrng_rn_define, simrng_rn, simrng_rn_999, simrng_rn_reseed, simrng_rn_skip, simrng_rn_reset
  public :: simrng_rn_usage, simrng_lcgrand_usage, simrng_mrand_usage, simrng_lcgrand_overlap, simrng_check_overlap
  public :: simrng_report, simrng_set_replication, simrng_replication, simrng_checkpoint_save, simrng_checkpoint_restore
  public :: simrng_seed, simrng_new_for_replication, simrng_observe, simrng_observe_for
  public :: simrng_rngs_random, simrng_rngs_put_seed, simrng_rngs_get_seed, simrng_rngs_plant_seeds
  public :: simrng_rngs_select_stream, simrng_rngs_test, simrng_rngs_fill
  public :: simrng_rn_uniform, simrng_rn_exponential, simrng_rn_normal, simrng_rn_lognormal, simrng_rn_gamma
  public :: simrng_rn_weibull, simrng_rn_beta, simrng_rn_triangular, simrng_rn_poisson, simrng_rn_binomial
  public :: simrng_dist_new, simrng_dist_free, simrng_dist_quantile
  public :: simrng_rn_variate, simrng_rn_variate_fill, simrng_variate, simrng_variate_fill

  integer, parameter :: i32 = c_int32_t, i64 = c_int64_t

  integer(c_int), parameter, public :: SIMRNG_NOTICE = 0, SIMRNG_WARNING = 1, SIMRNG_ERROR = 2

  type, bind(c), public :: RngStream
    real(c_double) :: Cg(6), Bg(6), Ig(6)
    integer(c_int) :: Anti, IncPrec
    type(c_ptr) :: name
  end type

  ! Only its address means anything: copy one with simrng_clone, never with `=`.
  type, bind(c), public :: simrng_generator
    private
    character(kind=c_char) :: opaque
  end type

  ! The same holds for a distribution.
  type, bind(c), public :: simrng_dist
    private
    character(kind=c_char) :: opaque
  end type

  type, bind(c), public :: simrng_usage
    integer(i64) :: draws, reseeds, headroom, overlap, repeated, approximate
  end type

  type, public :: simrng_entry
    character(:), allocatable :: name, example, summary, period, verdict
  end type

  abstract interface
    subroutine simrng_message_handler(level, message)
      integer, intent(in) :: level
      character(*), intent(in) :: message
    end subroutine
  end interface

  procedure(simrng_message_handler), pointer :: message_handler => null()

  ! The functions that Fortran calls as they are.
  interface
    real(c_double) function simrng_lcgrand_double(stream) bind(c, name="simrng_lcgrand_double")
      import
      integer(c_int), value :: stream
    end function
    integer(c_long) function lcgrandgt(stream) bind(c, name="lcgrandgt")
      import
      integer(c_int), value :: stream
    end function
    real(c_double) function mrand(stream) bind(c, name="mrand")
      import
      integer(c_int), value :: stream
    end function
    subroutine mrandst(seed, stream) bind(c, name="mrandst")
      import
      real(c_double), intent(in) :: seed(6)
      integer(c_int), value :: stream
    end subroutine
    subroutine mrandgt(seed, stream) bind(c, name="mrandgt")
      import
      real(c_double), intent(inout) :: seed(6)
      integer(c_int), value :: stream
    end subroutine
    subroutine RngStream_ResetStartStream(g) bind(c, name="RngStream_ResetStartStream")
      import
      type(RngStream) :: g
    end subroutine
    subroutine RngStream_ResetStartSubstream(g) bind(c, name="RngStream_ResetStartSubstream")
      import
      type(RngStream) :: g
    end subroutine
    subroutine RngStream_ResetNextSubstream(g) bind(c, name="RngStream_ResetNextSubstream")
      import
      type(RngStream) :: g
    end subroutine
    real(c_double) function RngStream_RandU01(g) bind(c, name="RngStream_RandU01")
      import
      type(RngStream) :: g
    end function
    integer(c_int) function RngStream_RandInt(g, i, j) bind(c, name="RngStream_RandInt")
      import
      type(RngStream) :: g
      integer(c_int), value :: i, j
    end function
    subroutine simrng_rngstream_free(g) bind(c, name="simrng_rngstream_free")
      import
      type(RngStream) :: g
    end subroutine
    real(c_double) function simrng_uniform(g) bind(c, name="simrng_uniform")
      import
      type(simrng_generator) :: g
    end function
    real(c_double) function simrng_rn_uniform(j, low, high) bind(c, name="simrng_rn_uniform")
      import
      integer(c_int), value :: j
      real(c_double), value :: low, high
    end function
    real(c_double) function simrng_rn_exponential(j, mean) bind(c, name="simrng_rn_exponential")
      import
      integer(c_int), value :: j
      real(c_double), value :: mean
    end function
    real(c_double) function simrng_rn_normal(j, mean, sd) bind(c, name="simrng_rn_normal")
      import
      integer(c_int), value :: j
      real(c_double), value :: mean, sd
    end function
    real(c_double) function simrng_rn_lognormal(j, mu, sigma) bind(c, name="simrng_rn_lognormal")
      import
      integer(c_int), value :: j
      real(c_double), value :: mu, sigma
    end function
    real(c_double) function simrng_rn_gamma(j, shape, scale) bind(c, name="simrng_rn_gamma")
      import
      integer(c_int), value :: j
      real(c_double), value :: shape, scale
    end function
    real(c_double) function simrng_rn_weibull(j, shape, scale) bind(c, name="simrng_rn_weibull")
      import
      integer(c_int), value :: j
      real(c_double), value :: shape, scale
    end function
    real(c_double) function simrng_rn_beta(j, a, b) bind(c, name="simrng_rn_beta")
      import
      integer(c_int), value :: j
      real(c_double), value :: a, b
    end function
    real(c_double) function simrng_rn_triangular(j, low, mode, high) bind(c, name="simrng_rn_triangular")
      import
      integer(c_int), value :: j
      real(c_double), value :: low, mode, high
    end function
    real(c_double) function simrng_rn_poisson(j, mean) bind(c, name="simrng_rn_poisson")
      import
      integer(c_int), value :: j
      real(c_double), value :: mean
    end function
    real(c_double) function simrng_rn_binomial(j, n, p) bind(c, name="simrng_rn_binomial")
      import
      integer(c_int), value :: j
      real(c_double), value :: n, p
    end function
    real(c_double) function simrng_dist_quantile(d, u) bind(c, name="simrng_dist_quantile")
      import
      type(simrng_dist), intent(in) :: d
      real(c_double), value :: u
    end function
    real(c_double) function simrng_rn_variate(j, d) bind(c, name="simrng_rn_variate")
      import
      integer(c_int), value :: j
      type(simrng_dist), intent(in) :: d
    end function
    real(c_double) function simrng_variate(g, d) bind(c, name="simrng_variate")
      import
      type(simrng_generator) :: g
      type(simrng_dist), intent(in) :: d
    end function
    integer(c_int) function simrng_raw(g, out) bind(c, name="simrng_raw")
      import
      type(simrng_generator) :: g
      integer(i64), intent(inout) :: out
    end function
    integer(c_int) function simrng_raw_max(g, out) bind(c, name="simrng_raw_max")
      import
      type(simrng_generator) :: g
      integer(i64), intent(inout) :: out
    end function
    integer(c_int) function simrng_jump_pow2(g, exponent) bind(c, name="simrng_jump_pow2")
      import
      type(simrng_generator) :: g
      integer(c_int), value :: exponent
    end function
    integer(c_int) function simrng_jump_back_pow2(g, exponent) bind(c, name="simrng_jump_back_pow2")
      import
      type(simrng_generator) :: g
      integer(c_int), value :: exponent
    end function
    integer(c_int) function simrng_stream(g, out) bind(c, name="simrng_stream")
      import
      type(simrng_generator) :: g
      integer(i64), intent(inout) :: out
    end function
    integer(c_int) function simrng_substream(g, out) bind(c, name="simrng_substream")
      import
      type(simrng_generator) :: g
      integer(i64), intent(inout) :: out
    end function
    integer(c_int) function simrng_reset_stream(g) bind(c, name="simrng_reset_stream")
      import
      type(simrng_generator) :: g
    end function
    integer(c_int) function simrng_reset_substream(g) bind(c, name="simrng_reset_substream")
      import
      type(simrng_generator) :: g
    end function
    integer(c_int) function simrng_next_substream(g) bind(c, name="simrng_next_substream")
      import
      type(simrng_generator) :: g
    end function
    integer(c_int) function simrng_catalogue_size() bind(c, name="simrng_catalogue_size")
      import
    end function
    real(c_double) function simrng_rn(j) bind(c, name="simrng_rn")
      import
      integer(c_int), value :: j
    end function
    integer(c_int) function simrng_rn_999(j) bind(c, name="simrng_rn_999")
      import
      integer(c_int), value :: j
    end function
    integer(c_int) function simrng_rn_reset(j) bind(c, name="simrng_rn_reset")
      import
      integer(c_int), value :: j
    end function
    integer(c_int) function simrng_rn_next_substream(j) bind(c, name="simrng_rn_next_substream")
      import
      integer(c_int), value :: j
    end function
    integer(c_int) function simrng_rn_usage(j, out) bind(c, name="simrng_rn_usage")
      import
      integer(c_int), value :: j
      type(simrng_usage), intent(inout) :: out
    end function
    integer(c_int) function simrng_lcgrand_usage(stream, out) bind(c, name="simrng_lcgrand_usage")
      import
      integer(c_int), value :: stream
      type(simrng_usage), intent(inout) :: out
    end function
    integer(c_int) function simrng_mrand_usage(stream, out) bind(c, name="simrng_mrand_usage")
      import
      integer(c_int), value :: stream
      type(simrng_usage), intent(inout) :: out
    end function
    integer(c_int) function simrng_lcgrand_overlap(stream1, stream2, out) bind(c, name="simrng_lcgrand_overlap")
      import
      integer(c_int), value :: stream1, stream2
      integer(i64), intent(inout) :: out
    end function
    integer(c_int) function simrng_check_overlap() bind(c, name="simrng_check_overlap")
      import
    end function
    integer(i32) function simrng_seed() bind(c, name="simrng_seed")
      import
    end function
    real(c_double) function simrng_rngs_random() bind(c, name="simrng_rngs_random")
      import
    end function
    integer(i64) function simrng_rngs_get_seed() bind(c, name="simrng_rngs_get_seed")
      import
    end function
    subroutine simrng_rngs_select_stream(index) bind(c, name="simrng_rngs_select_stream")
      import
      integer(c_int), value :: index
    end subroutine
    integer(c_int) function simrng_rngs_test() bind(c, name="simrng_rngs_test")
      import
    end function
    integer(i64) function simrng_replication() bind(c, name="simrng_replication")
      import
    end function
  end interface

  ! Those that take 64-bit integers, each with a twin below for 32-bit ones.
  interface simrng_integer
    integer(c_int) function integer_64(g, low, high, out) bind(c, name="simrng_integer")
      import
      type(simrng_generator) :: g
      integer(i64), value :: low, high
      integer(i64), intent(inout) :: out
    end function
    module procedure integer_32
  end interface
  interface simrng_reseed
    integer(c_int) function reseed_64(g, seed) bind(c, name="simrng_reseed")
      import
      type(simrng_generator) :: g
      integer(i64), value :: seed
    end function
    module procedure reseed_32
  end interface
  interface simrng_jump
    integer(c_int) function jump_64(g, count) bind(c, name="simrng_jump")
      import
      type(simrng_generator) :: g
      integer(i64), value :: count
    end function
    module procedure jump_32
  end interface
  interface simrng_seek
    integer(c_int) function seek_64(g, stream, substream) bind(c, name="simrng_seek")
      import
      type(simrng_generator) :: g
      integer(i64), value :: stream, substream
    end function
    module procedure seek_32
  end interface
  interface simrng_rn_reseed
    integer(c_int) function rn_reseed_64(j, seed) bind(c, name="simrng_rn_reseed")
      import
      integer(c_int), value :: j
      integer(i64), value :: seed
    end function
    module procedure rn_reseed_32
  end interface
  interface simrng_rn_skip
    integer(c_int) function rn_skip_64(j, count) bind(c, name="simrng_rn_skip")
      import
      integer(c_int), value :: j
      integer(i64), value :: count
    end function
    module procedure rn_skip_32
  end interface
  interface simrng_rngs_put_seed
    subroutine rngs_put_seed_64(x) bind(c, name="simrng_rngs_put_seed")
      import
      integer(i64), value :: x
    end subroutine
    module procedure rngs_put_seed_32
  end interface
  interface simrng_rngs_plant_seeds
    subroutine rngs_plant_seeds_64(x) bind(c, name="simrng_rngs_plant_seeds")
      import
      integer(i64), value :: x
    end subroutine
    module procedure rngs_plant_seeds_32
  end interface
  interface simrng_set_replication
    integer(c_int) function set_replication_64(r) bind(c, name="simrng_set_replication")
      import
      integer(i64), value :: r
    end function
    module procedure set_replication_32
  end interface

  ! Those that are wrapped, for more than one kind of argument.
  interface lcgrandst
    module procedure lcgrandst_32, lcgrandst_64
  end interface
  interface RngStream_SetPackageSeed
    module procedure set_package_seed_32, set_package_seed_64
  end interface
  interface RngStream_SetSeed
    module procedure set_seed_32, set_seed_64
  end interface
  interface RngStream_AdvanceState
    module procedure advance_state_32, advance_state_64
  end interface
  interface simrng_rngstream_new
    module procedure rngstream_new_32, rngstream_new_64
  end interface
  interface simrng_lcgrand_fill
    module procedure lcgrand_fill_32, lcgrand_fill_64
  end interface

  ! Those that take a C int, each with a twin for a 64-bit one, as -fdefault-integer-8 passes.
  interface lcgrand; procedure lcgrand, lcgrand_wide; end interface
  interface simrng_lcgrand_double; procedure simrng_lcgrand_double, lcgrand_double_wide; end interface
  interface lcgrandst; procedure lcgrandst_32_wide; end interface
  interface lcgrandst; procedure lcgrandst_64_wide; end interface
  interface lcgrandgt; procedure lcgrandgt, lcgrandgt_wide; end interface
  interface mrand; procedure mrand, mrand_wide; end interface
  interface mrandst; procedure mrandst, mrandst_wide; end interface
  interface mrandgt; procedure mrandgt, mrandgt_wide; end interface
  interface simrng_lcgrand_fill; procedure lcgrand_fill_32_wide; end interface
  interface simrng_lcgrand_fill; procedure lcgrand_fill_64_wide; end interface
  interface simrng_mrand_fill; procedure simrng_mrand_fill, mrand_fill_wide; end interface
  interface simrng_new_for_replication; procedure simrng_new_for_replication, new_for_replication_wide; end interface
  interface simrng_rngs_select_stream; procedure simrng_rngs_select_stream, rngs_select_stream_wide; end interface
  interface simrng_jump_pow2; procedure simrng_jump_pow2, jump_pow2_wide; end interface
  interface simrng_jump_back_pow2; procedure simrng_jump_back_pow2, jump_back_pow2_wide; end interface
  interface simrng_catalogue_entry; procedure simrng_catalogue_entry, catalogue_entry_wide; end interface
  interface simrng_rn_define; procedure simrng_rn_define, rn_define_wide; end interface
  interface simrng_rn; procedure simrng_rn, rn_wide; end interface
  interface simrng_rn_999; procedure simrng_rn_999, rn_999_wide; end interface
  interface simrng_rn_fill; procedure simrng_rn_fill, rn_fill_wide; end interface
  interface simrng_rn_uniform; procedure simrng_rn_uniform, rn_uniform_wide; end interface
  interface simrng_rn_exponential; procedure simrng_rn_exponential, rn_exponential_wide; end interface
  interface simrng_rn_normal; procedure simrng_rn_normal, rn_normal_wide; end interface
  interface simrng_rn_lognormal; procedure simrng_rn_lognormal, rn_lognormal_wide; end interface
  interface simrng_rn_gamma; procedure simrng_rn_gamma, rn_gamma_wide; end interface
  interface simrng_rn_weibull; procedure simrng_rn_weibull, rn_weibull_wide; end interface
  interface simrng_rn_beta; procedure simrng_rn_beta, rn_beta_wide; end interface
  interface simrng_rn_triangular; procedure simrng_rn_triangular, rn_triangular_wide; end interface
  interface simrng_rn_poisson; procedure simrng_rn_poisson, rn_poisson_wide; end interface
  interface simrng_rn_binomial; procedure simrng_rn_binomial, rn_binomial_wide; end interface
  interface simrng_rn_variate; procedure simrng_rn_variate, rn_variate_wide; end interface
  interface simrng_rn_variate_fill; procedure simrng_rn_variate_fill, rn_variate_fill_wide; end interface
  interface simrng_rn_reseed; procedure rn_reseed_wide; end interface
  interface simrng_rn_skip; procedure rn_skip_wide; end interface
  interface simrng_rn_next_substream; procedure simrng_rn_next_substream, rn_next_substream_wide; end interface
  interface simrng_rn_reset; procedure simrng_rn_reset, rn_reset_wide; end interface
  interface simrng_rn_usage; procedure simrng_rn_usage, rn_usage_wide; end interface
  interface simrng_lcgrand_usage; procedure simrng_lcgrand_usage, lcgrand_usage_wide; end interface
  interface simrng_mrand_usage; procedure simrng_mrand_usage, mrand_usage_wide; end interface
  interface simrng_lcgrand_overlap; procedure simrng_lcgrand_overlap, lcgrand_overlap_wide; end interface
  interface RngStream_RandInt; procedure RngStream_RandInt, rand_int_wide; end interface

  ! What the wrappers call.
  interface
    subroutine c_lcgrandst(zset, stream) bind(c, name="lcgrandst")
      import
      integer(c_long), value :: zset
      integer(c_int), value :: stream
    end subroutine
    integer(c_int) function c_SetPackageSeed(seed) bind(c, name="RngStream_SetPackageSeed")
      import
      integer(c_long), intent(in) :: seed(6)
    end function
    subroutine c_GetPackageSeed(seed) bind(c, name="RngStream_GetPackageSeed")
      import
      integer(c_long), intent(inout) :: seed(6)
    end subroutine
    type(c_ptr) function c_CreateStream(text) bind(c, name="RngStream_CreateStream")
      import
      character(kind=c_char), intent(in) :: text(*)
    end function
    subroutine c_DeleteStream(g) bind(c, name="RngStream_DeleteStream")
      import
      type(c_ptr), intent(inout) :: g
    end subroutine
    subroutine c_SetAntithetic(g, on) bind(c, name="RngStream_SetAntithetic")
      import
      type(RngStream) :: g
      integer(c_int), value :: on
    end subroutine
    subroutine c_IncreasedPrecis(g, on) bind(c, name="RngStream_IncreasedPrecis")
      import
      type(RngStream) :: g
      integer(c_int), value :: on
    end subroutine
    integer(c_int) function c_SetSeed(g, seed) bind(c, name="RngStream_SetSeed")
      import
      type(RngStream) :: g
      integer(c_long), intent(in) :: seed(6)
    end function
    subroutine c_AdvanceState(g, e, c) bind(c, name="RngStream_AdvanceState")
      import
      type(RngStream) :: g
      integer(c_long), value :: e, c
    end subroutine
    subroutine c_GetState(g, seed) bind(c, name="RngStream_GetState")
      import
      type(RngStream) :: g
      integer(c_long), intent(inout) :: seed(6)
    end subroutine
    subroutine c_WriteState(g) bind(c, name="RngStream_WriteState")
      import
      type(RngStream) :: g
    end subroutine
    subroutine c_WriteStateFull(g) bind(c, name="RngStream_WriteStateFull")
      import
      type(RngStream) :: g
    end subroutine
    integer(c_int) function c_rngstream_new(text, seed, stream, substream, out) bind(c, name="simrng_rngstream_new")
      import
      character(kind=c_char), intent(in) :: text(*)
      type(c_ptr), value :: seed
      integer(i64), value :: stream, substream
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_rngstream_save(g, out) bind(c, name="simrng_rngstream_save")
      import
      type(RngStream) :: g
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_rngstream_restore(text, out) bind(c, name="simrng_rngstream_restore")
      import
      character(kind=c_char), intent(in) :: text(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_lcgrand_fill(stream, out, n) bind(c, name="simrng_lcgrand_fill")
      import
      integer(c_int), value :: stream
      real(c_float), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    integer(c_int) function c_mrand_fill(stream, out, n) bind(c, name="simrng_mrand_fill")
      import
      integer(c_int), value :: stream
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    integer(c_int) function c_rngstream_fill(g, out, n) bind(c, name="simrng_rngstream_fill")
      import
      type(RngStream) :: g
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    type(c_ptr) function c_backend() bind(c, name="simrng_backend")
      import
    end function
    subroutine c_set_message_handler(handler, context) bind(c, name="simrng_set_message_handler")
      import
      type(c_funptr), value :: handler
      type(c_ptr), value :: context
    end subroutine
    type(c_ptr) function c_last_error() bind(c, name="simrng_last_error")
      import
    end function
    integer(c_int) function c_new(text, out) bind(c, name="simrng_new")
      import
      character(kind=c_char), intent(in) :: text(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_new_for_replication(stream, out) bind(c, name="simrng_new_for_replication")
      import
      integer(c_int), value :: stream
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_clone(g, out) bind(c, name="simrng_clone")
      import
      type(simrng_generator) :: g
      type(c_ptr), intent(inout) :: out
    end function
    subroutine c_free(g) bind(c, name="simrng_free")
      import
      type(simrng_generator) :: g
    end subroutine
    integer(c_int) function c_fill(g, out, n) bind(c, name="simrng_fill")
      import
      type(simrng_generator) :: g
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    integer(c_int) function c_set_antithetic(g, on) bind(c, name="simrng_set_antithetic")
      import
      type(simrng_generator) :: g
      integer(c_int), value :: on
    end function
    integer(c_int) function c_save(g, out) bind(c, name="simrng_save")
      import
      type(simrng_generator) :: g
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_restore(text, out) bind(c, name="simrng_restore")
      import
      character(kind=c_char), intent(in) :: text(*)
      type(c_ptr), intent(inout) :: out
    end function
    integer(c_int) function c_spec(g, out) bind(c, name="simrng_spec")
      import
      type(simrng_generator) :: g
      type(c_ptr), intent(inout) :: out
    end function
    subroutine c_free_text(text) bind(c, name="simrng_free_text")
      import
      type(c_ptr), value :: text
    end subroutine
    integer(c_int) function c_catalogue_entry(index, out) bind(c, name="simrng_catalogue_entry")
      import
      integer(c_int), value :: index
      type(c_ptr), intent(inout) :: out(5)
    end function
    integer(c_int) function c_rn_define(j, text) bind(c, name="simrng_rn_define")
      import
      integer(c_int), value :: j
      character(kind=c_char), intent(in) :: text(*)
    end function
    integer(c_int) function c_rngs_fill(out, n) bind(c, name="simrng_rngs_fill")
      import
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    subroutine c_observe(text, x) bind(c, name="simrng_observe")
      import
      character(kind=c_char), intent(in) :: text(*)
      real(c_double), value :: x
    end subroutine
    subroutine c_observe_for(text, x, duration) bind(c, name="simrng_observe_for")
      import
      character(kind=c_char), intent(in) :: text(*)
      real(c_double), value :: x, duration
    end subroutine
    integer(c_int) function c_rn_fill(j, out, n) bind(c, name="simrng_rn_fill")
      import
      integer(c_int), value :: j
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    integer(c_int) function c_dist_new(spec, out) bind(c, name="simrng_dist_new")
      import
      character(kind=c_char), intent(in) :: spec(*)
      type(c_ptr), intent(inout) :: out
    end function
    subroutine c_dist_free(d) bind(c, name="simrng_dist_free")
      import
      type(simrng_dist) :: d
    end subroutine
    integer(c_int) function c_rn_variate_fill(j, d, out, n) bind(c, name="simrng_rn_variate_fill")
      import
      integer(c_int), value :: j
      type(simrng_dist), intent(in) :: d
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    integer(c_int) function c_variate_fill(g, d, out, n) bind(c, name="simrng_variate_fill")
      import
      type(simrng_generator) :: g
      type(simrng_dist), intent(in) :: d
      real(c_double), intent(inout) :: out(*)
      integer(c_size_t), value :: n
    end function
    subroutine c_set_exit_on_error(on) bind(c, name="simrng_set_exit_on_error")
      import
      integer(c_int), value :: on
    end subroutine
    type(c_ptr) function c_version() bind(c, name="simrng_version")
      import
    end function
    integer(c_int) function c_report(path) bind(c, name="simrng_report")
      import
      type(c_ptr), value :: path
    end function
    integer(c_int) function c_checkpoint_save(text) bind(c, name="simrng_checkpoint_save")
      import
      character(kind=c_char), intent(in) :: text(*)
    end function
    integer(c_int) function c_checkpoint_restore(text) bind(c, name="simrng_checkpoint_restore")
      import
      character(kind=c_char), intent(in) :: text(*)
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
    integer(c_int) function c_fflush(file) bind(c, name="fflush")
      import
      type(c_ptr), value :: file
    end function
  end interface

contains

  ! ---- Conversions

  pure function to_c(string)
    character(*), intent(in) :: string
    character(len_trim(string) + 1, c_char) :: to_c
    to_c = trim(string) // c_null_char
  end function

  function from_c(text) result(string)
    type(c_ptr), intent(in) :: text
    character(:), allocatable :: string
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(text, letters, [c_strlen(text)])
    allocate (character(size(letters)) :: string)
    string = transfer(letters, string)
  end function

  ! Takes over text that a call has stored, unless its status says that it failed.
  subroutine take_text(status, text, string)
    integer, intent(in) :: status
    type(c_ptr), intent(in) :: text
    character(:), allocatable, intent(inout) :: string
    if (status /= 0) return
    string = from_c(text)
    call c_free_text(text)
  end subroutine

  ! Where C's long has 32 bits, a value outside least..2^32-1+least cannot be passed.
  impure elemental integer(c_long) function to_long(value, least)
    integer(i64), intent(in) :: value, least
    if (c_long == i32 .and. (value < least .or. value >= least + 2_i64**32)) &
      error stop "simrng: an integer is too large for C's long on this platform"
    to_long = int(value, c_long)
  end function

  impure elemental integer(c_long) function signed(value)
    integer(i64), intent(in) :: value
    signed = to_long(value, -2_i64**31)
  end function

  elemental integer(i64) function from_unsigned(word)
    integer(c_long), intent(in) :: word
    from_unsigned = modulo(int(word, i64), 2_i64**32)
  end function

  ! A negative word of 32 bits stands for the unsigned one with the same bits.
  elemental integer(i64) function unsigned(word)
    integer(i64), intent(in) :: word
    unsigned = merge(word + 2_i64**32, word, word < 0 .and. word >= -2_i64**31)
  end function

  ! A number that C's int cannot hold becomes the nearest that it can, which the library refuses.
  elemental integer(c_int) function narrow(number)
    integer(i64), intent(in) :: number
    narrow = int(max(min(number, int(huge(narrow), i64)), -int(huge(narrow), i64)), c_int)
  end function

  ! ---- lcgrand

  ! By way of a double, since -ff2c would misread a float that C returns, bind(c) or not.
  real(c_float) function lcgrand(stream)
    integer(c_int), intent(in) :: stream
    lcgrand = real(simrng_lcgrand_double(stream), c_float)
  end function

  subroutine lcgrandst_64(zset, stream)
    integer(i64), intent(in) :: zset
    integer(c_int), intent(in) :: stream
    call c_lcgrandst(signed(zset), stream)
  end subroutine

  subroutine lcgrandst_32(zset, stream)
    integer(i32), intent(in) :: zset
    integer(c_int), intent(in) :: stream
    call c_lcgrandst(int(zset, c_long), stream)
  end subroutine

  ! ---- RngStreams

  integer function set_package_seed_64(seed) result(status)
    integer(i64), intent(in) :: seed(6)
    status = c_SetPackageSeed(to_long(unsigned(seed), 0_i64))
  end function

  integer function set_package_seed_32(seed) result(status)
    integer(i32), intent(in) :: seed(6)
    status = set_package_seed_64(int(seed, i64))
  end function

  subroutine RngStream_GetPackageSeed(seed)
    integer(i64), intent(out) :: seed(6)
    integer(c_long) :: words(6)
    words = 0
    call c_GetPackageSeed(words)
    seed = from_unsigned(words)
  end subroutine

  function RngStream_CreateStream(name) result(g)
    character(*), intent(in) :: name
    type(RngStream), pointer :: g
    call c_f_pointer(c_CreateStream(to_c(name)), g)
  end function

  subroutine RngStream_DeleteStream(g)
    type(RngStream), pointer, intent(inout) :: g
    type(c_ptr) :: address
    if (.not. associated(g)) return
    address = c_loc(g)
    call c_DeleteStream(address)
    nullify (g)
  end subroutine

  subroutine RngStream_SetAntithetic(g, on)
    type(RngStream), intent(inout) :: g
    logical, intent(in) :: on
    call c_SetAntithetic(g, merge(1_c_int, 0_c_int, on))
  end subroutine

  subroutine RngStream_IncreasedPrecis(g, on)
    type(RngStream), intent(inout) :: g
    logical, intent(in) :: on
    call c_IncreasedPrecis(g, merge(1_c_int, 0_c_int, on))
  end subroutine

  integer function set_seed_64(g, seed) result(status)
    type(RngStream), intent(inout) :: g
    integer(i64), intent(in) :: seed(6)
    status = c_SetSeed(g, to_long(unsigned(seed), 0_i64))
  end function

  integer function set_seed_32(g, seed) result(status)
    type(RngStream), intent(inout) :: g
    integer(i32), intent(in) :: seed(6)
    status = set_seed_64(g, int(seed, i64))
  end function

  subroutine advance_state_64(g, e, c)
    type(RngStream), intent(inout) :: g
    integer, intent(in) :: e
    integer(i64), intent(in) :: c
    call c_AdvanceState(g, int(e, c_long), signed(c))
  end subroutine

  subroutine advance_state_32(g, e, c)
    type(RngStream), intent(inout) :: g
    integer, intent(in) :: e
    integer(i32), intent(in) :: c
    call advance_state_64(g, e, int(c, i64))
  end subroutine

  subroutine RngStream_GetState(g, seed)
    type(RngStream), intent(in) :: g
    integer(i64), intent(out) :: seed(6)
    integer(c_long) :: words(6)
    words = 0
    call c_GetState(g, words)
    seed = from_unsigned(words)
  end subroutine

  ! C and Fortran buffer standard output apart, so the two that print flush both.
  subroutine RngStream_WriteState(g)
    type(RngStream), intent(in) :: g
    flush (output_unit)
    call c_WriteState(g)
    call flush_c()
  end subroutine

  subroutine RngStream_WriteStateFull(g)
    type(RngStream), intent(in) :: g
    flush (output_unit)
    call c_WriteStateFull(g)
    call flush_c()
  end subroutine

  subroutine flush_c()
    integer, volatile :: ignored
    ignored = c_fflush(c_null_ptr)
  end subroutine

  ! The seed comes last here, since it is optional.
  integer function rngstream_new_64(name, stream, substream, g, seed) result(status)
    character(*), intent(in) :: name
    integer(i64), intent(in) :: stream, substream
    type(RngStream), pointer, intent(inout) :: g
    integer(i64), intent(in), optional :: seed(6)
    integer(i32), target :: words(6)
    type(c_ptr) :: start, address
    start = c_null_ptr
    if (present(seed)) then
      ! No modulus admits 2^32-1, so the library refuses a word that does not fit.
      words = int(merge(seed, -1_i64, unsigned(seed) == modulo(seed, 2_i64**32)), i32)
      start = c_loc(words)
    end if
    status = c_rngstream_new(to_c(name), start, stream, substream, address)
    if (status == 0) call c_f_pointer(address, g)
  end function

  integer function rngstream_new_32(name, stream, substream, g, seed) result(status)
    character(*), intent(in) :: name
    integer(i32), intent(in) :: stream, substream
    type(RngStream), pointer, intent(inout) :: g
    integer(i64), intent(in), optional :: seed(6)
    status = rngstream_new_64(name, int(stream, i64), int(substream, i64), g, seed)
  end function

  integer function simrng_rngstream_save(g, saved) result(status)
    type(RngStream), intent(in) :: g
    character(:), allocatable, intent(inout) :: saved
    type(c_ptr) :: text
    status = c_rngstream_save(g, text)
    call take_text(status, text, saved)
  end function

  integer function simrng_rngstream_restore(saved, g) result(status)
    character(*), intent(in) :: saved
    type(RngStream), pointer, intent(inout) :: g
    type(c_ptr) :: address
    status = c_rngstream_restore(to_c(saved), address)
    if (status == 0) call c_f_pointer(address, g)
  end function

  ! ---- Fills

  integer function lcgrand_fill_32(stream, out) result(status)
    integer(c_int), intent(in) :: stream
    real(c_float), intent(inout) :: out(:)
    status = c_lcgrand_fill(stream, out, size(out, kind=c_size_t))
  end function

  ! The same numbers, which doubles hold exactly.
  integer function lcgrand_fill_64(stream, out) result(status)
    integer(c_int), intent(in) :: stream
    real(c_double), intent(inout) :: out(:)
    real(c_float) :: chunk(1024)
    integer(c_size_t) :: done, n
    done = 0
    do
      n = min(size(chunk, kind=c_size_t), size(out, kind=c_size_t) - done)
      status = c_lcgrand_fill(stream, chunk, n)
      if (status /= 0 .or. n == 0) return
      out(done + 1:done + n) = chunk(:n)
      done = done + n
    end do
  end function

  integer function simrng_mrand_fill(stream, out) result(status)
    integer(c_int), intent(in) :: stream
    real(c_double), intent(inout) :: out(:)
    status = c_mrand_fill(stream, out, size(out, kind=c_size_t))
  end function

  integer function simrng_rngstream_fill(g, out) result(status)
    type(RngStream), intent(inout) :: g
    real(c_double), intent(inout) :: out(:)
    status = c_rngstream_fill(g, out, size(out, kind=c_size_t))
  end function

  integer function simrng_fill(g, out) result(status)
    type(simrng_generator), intent(inout) :: g
    real(c_double), intent(inout) :: out(:)
    status = c_fill(g, out, size(out, kind=c_size_t))
  end function

  integer function simrng_rn_fill(j, out) result(status)
    integer(c_int), intent(in) :: j
    real(c_double), intent(inout) :: out(:)
    status = c_rn_fill(j, out, size(out, kind=c_size_t))
  end function

  function simrng_backend() result(name)
    character(:), allocatable :: name
    name = from_c(c_backend())
  end function

  ! ---- Distributions

  integer function simrng_dist_new(spec, d) result(status)
    character(*), intent(in) :: spec
    type(simrng_dist), pointer, intent(inout) :: d
    type(c_ptr) :: address
    status = c_dist_new(to_c(spec), address)
    if (status == 0) call c_f_pointer(address, d)
  end function

  subroutine simrng_dist_free(d)
    type(simrng_dist), pointer, intent(inout) :: d
    if (associated(d)) call c_dist_free(d)
    nullify (d)
  end subroutine

  integer function simrng_rn_variate_fill(j, d, out) result(status)
    integer(c_int), intent(in) :: j
    type(simrng_dist), intent(in) :: d
    real(c_double), intent(inout) :: out(:)
    status = c_rn_variate_fill(j, d, out, size(out, kind=c_size_t))
  end function

  integer function simrng_variate_fill(g, d, out) result(status)
    type(simrng_generator), intent(inout) :: g
    type(simrng_dist), intent(in) :: d
    real(c_double), intent(inout) :: out(:)
    status = c_variate_fill(g, d, out, size(out, kind=c_size_t))
  end function

  ! ---- Messages

  ! With no argument, messages go to standard error again.
  subroutine simrng_set_message_handler(handler)
    procedure(simrng_message_handler), optional :: handler
    if (present(handler)) then
      message_handler => handler
      call c_set_message_handler(c_funloc(pass_message), c_null_ptr)
    else
      call c_set_message_handler(c_null_funptr, c_null_ptr)
    end if
  end subroutine

  subroutine pass_message(level, message, context) bind(c, name="")
    integer(c_int), value :: level
    type(c_ptr), value :: message, context
    if (.not. c_associated(context)) call message_handler(int(level), from_c(message))
  end subroutine

  function simrng_last_error() result(message)
    character(:), allocatable :: message
    message = from_c(c_last_error())
  end function

  subroutine simrng_set_exit_on_error(on)
    logical, intent(in) :: on
    call c_set_exit_on_error(merge(1_c_int, 0_c_int, on))
  end subroutine

  function simrng_version() result(version)
    character(:), allocatable :: version
    version = from_c(c_version())
  end function

  ! ---- Figures by name. A value or a duration may be a real or an integer of any usual kind.

  subroutine simrng_observe(name, x)
    character(*), intent(in) :: name
    class(*), intent(in) :: x
    character(len_trim(name) + 1, c_char) :: text
    text = name
    text(len(text):) = c_null_char
    call c_observe(text, as_double(x))
  end subroutine

  subroutine simrng_observe_for(name, x, duration)
    character(*), intent(in) :: name
    class(*), intent(in) :: x, duration
    character(len_trim(name) + 1, c_char) :: text
    text = name
    text(len(text):) = c_null_char
    call c_observe_for(text, as_double(x), as_double(duration))
  end subroutine

  real(c_double) function as_double(x)
    class(*), intent(in) :: x
    select type (x)
    type is (real(c_double))
      as_double = x
    type is (real(c_float))
      as_double = x
    type is (integer(i32))
      as_double = x
    type is (integer(i64))
      as_double = real(x, c_double)
    class default
      error stop "simrng: an observation must be a real or an integer of 4 or 8 bytes"
    end select
  end function

  ! ---- Park and Geyer's streams

  subroutine rngs_put_seed_32(x)
    integer(i32), intent(in) :: x
    call rngs_put_seed_64(int(x, i64))
  end subroutine

  subroutine rngs_plant_seeds_32(x)
    integer(i32), intent(in) :: x
    call rngs_plant_seeds_64(int(x, i64))
  end subroutine

  subroutine rngs_select_stream_wide(index)
    integer(i64), intent(in) :: index
    call simrng_rngs_select_stream(int(modulo(index, 256_i64), c_int))
  end subroutine

  integer function simrng_rngs_fill(out) result(status)
    real(c_double), intent(inout) :: out(:)
    status = c_rngs_fill(out, size(out, kind=c_size_t))
  end function

  ! ---- Handles

  integer function simrng_new(spec, g) result(status)
    character(*), intent(in) :: spec
    type(simrng_generator), pointer, intent(inout) :: g
    type(c_ptr) :: address
    status = c_new(to_c(spec), address)
    if (status == 0) call c_f_pointer(address, g)
  end function

  integer function simrng_new_for_replication(stream, g) result(status)
    integer(c_int), intent(in) :: stream
    type(simrng_generator), pointer, intent(inout) :: g
    type(c_ptr) :: address
    status = c_new_for_replication(stream, address)
    if (status == 0) call c_f_pointer(address, g)
  end function

  integer function simrng_clone(g, copy) result(status)
    type(simrng_generator), intent(in) :: g
    type(simrng_generator), pointer, intent(inout) :: copy
    type(c_ptr) :: address
    status = c_clone(g, address)
    if (status == 0) call c_f_pointer(address, copy)
  end function

  integer function simrng_restore(saved, g) result(status)
    character(*), intent(in) :: saved
    type(simrng_generator), pointer, intent(inout) :: g
    type(c_ptr) :: address
    status = c_restore(to_c(saved), address)
    if (status == 0) call c_f_pointer(address, g)
  end function

  subroutine simrng_free(g)
    type(simrng_generator), pointer, intent(inout) :: g
    if (associated(g)) call c_free(g)
    nullify (g)
  end subroutine

  integer function integer_32(g, low, high, out) result(status)
    type(simrng_generator), intent(inout) :: g
    integer(i32), intent(in) :: low, high
    integer(i32), intent(inout) :: out
    integer(i64) :: wide
    status = integer_64(g, int(low, i64), int(high, i64), wide)
    if (status == 0) out = int(wide, i32)
  end function

  integer function simrng_set_antithetic(g, on) result(status)
    type(simrng_generator), intent(inout) :: g
    logical, intent(in) :: on
    status = c_set_antithetic(g, merge(1_c_int, 0_c_int, on))
  end function

  integer function reseed_32(g, seed) result(status)
    type(simrng_generator), intent(inout) :: g
    integer(i32), intent(in) :: seed
    status = reseed_64(g, int(seed, i64))
  end function

  integer function jump_32(g, count) result(status)
    type(simrng_generator), intent(inout) :: g
    integer(i32), intent(in) :: count
    status = jump_64(g, int(count, i64))
  end function

  integer function seek_32(g, stream, substream) result(status)
    type(simrng_generator), intent(inout) :: g
    integer(i32), intent(in) :: stream, substream
    status = seek_64(g, int(stream, i64), int(substream, i64))
  end function

  integer function simrng_save(g, saved) result(status)
    type(simrng_generator), intent(in) :: g
    character(:), allocatable, intent(inout) :: saved
    type(c_ptr) :: text
    status = c_save(g, text)
    call take_text(status, text, saved)
  end function

  integer function simrng_spec(g, spec) result(status)
    type(simrng_generator), intent(in) :: g
    character(:), allocatable, intent(inout) :: spec
    type(c_ptr) :: text
    status = c_spec(g, text)
    call take_text(status, text, spec)
  end function

  ! As in C, entries count from 0.
  integer function simrng_catalogue_entry(index, out) result(status)
    integer(c_int), intent(in) :: index
    type(simrng_entry), intent(inout) :: out
    type(c_ptr) :: fields(5)
    status = c_catalogue_entry(index, fields)
    if (status /= 0) return
    out%name = from_c(fields(1))
    out%example = from_c(fields(2))
    out%summary = from_c(fields(3))
    out%period = from_c(fields(4))
    out%verdict = from_c(fields(5))
  end function

  ! ---- Numbered streams, reports, replications and checkpoints

  integer function simrng_rn_define(j, spec) result(status)
    integer(c_int), intent(in) :: j
    character(*), intent(in) :: spec
    status = c_rn_define(j, to_c(spec))
  end function

  integer function rn_reseed_32(j, seed) result(status)
    integer(c_int), intent(in) :: j
    integer(i32), intent(in) :: seed
    status = rn_reseed_64(j, int(seed, i64))
  end function

  integer function rn_skip_32(j, count) result(status)
    integer(c_int), intent(in) :: j
    integer(i32), intent(in) :: count
    status = rn_skip_64(j, int(count, i64))
  end function

  ! With no path, the report goes to standard error.
  integer function simrng_report(path) result(status)
    character(*), intent(in), optional :: path
    character(kind=c_char), allocatable, target :: letters(:)
    if (present(path)) then
      allocate (letters, source=transfer(to_c(path), [c_null_char]))
      status = c_report(c_loc(letters))
    else
      status = c_report(c_null_ptr)
    end if
  end function

  integer function set_replication_32(r) result(status)
    integer(i32), intent(in) :: r
    status = set_replication_64(int(r, i64))
  end function

  integer function simrng_checkpoint_save(path) result(status)
    character(*), intent(in) :: path
    status = c_checkpoint_save(to_c(path))
  end function

  integer function simrng_checkpoint_restore(path) result(status)
    character(*), intent(in) :: path
    status = c_checkpoint_restore(to_c(path))
  end function

  ! ---- The twins for 64-bit stream numbers and exponents

  real(c_float) function lcgrand_wide(stream)
    integer(i64), intent(in) :: stream
    lcgrand_wide = lcgrand(narrow(stream))
  end function

  real(c_double) function lcgrand_double_wide(stream)
    integer(i64), intent(in) :: stream
    lcgrand_double_wide = simrng_lcgrand_double(narrow(stream))
  end function

  subroutine lcgrandst_32_wide(zset, stream)
    integer(i64), intent(in) :: stream
    integer(i32), intent(in) :: zset
    call lcgrandst_32(zset, narrow(stream))
  end subroutine

  subroutine lcgrandst_64_wide(zset, stream)
    integer(i64), intent(in) :: stream
    integer(i64), intent(in) :: zset
    call lcgrandst_64(zset, narrow(stream))
  end subroutine

  integer(c_long) function lcgrandgt_wide(stream)
    integer(i64), intent(in) :: stream
    lcgrandgt_wide = lcgrandgt(narrow(stream))
  end function

  real(c_double) function mrand_wide(stream)
    integer(i64), intent(in) :: stream
    mrand_wide = mrand(narrow(stream))
  end function

  subroutine mrandst_wide(seed, stream)
    integer(i64), intent(in) :: stream
    real(c_double), intent(in) :: seed(6)
    call mrandst(seed, narrow(stream))
  end subroutine

  subroutine mrandgt_wide(seed, stream)
    integer(i64), intent(in) :: stream
    real(c_double), intent(inout) :: seed(6)
    call mrandgt(seed, narrow(stream))
  end subroutine

  integer function lcgrand_fill_32_wide(stream, out)
    integer(i64), intent(in) :: stream
    real(c_float), intent(inout) :: out(:)
    lcgrand_fill_32_wide = lcgrand_fill_32(narrow(stream), out)
  end function

  integer function lcgrand_fill_64_wide(stream, out)
    integer(i64), intent(in) :: stream
    real(c_double), intent(inout) :: out(:)
    lcgrand_fill_64_wide = lcgrand_fill_64(narrow(stream), out)
  end function

  integer function mrand_fill_wide(stream, out)
    integer(i64), intent(in) :: stream
    real(c_double), intent(inout) :: out(:)
    mrand_fill_wide = simrng_mrand_fill(narrow(stream), out)
  end function

  integer function jump_pow2_wide(g, exponent)
    integer(i64), intent(in) :: exponent
    type(simrng_generator), intent(inout) :: g
    jump_pow2_wide = simrng_jump_pow2(g, narrow(exponent))
  end function

  integer function jump_back_pow2_wide(g, exponent)
    integer(i64), intent(in) :: exponent
    type(simrng_generator), intent(inout) :: g
    jump_back_pow2_wide = simrng_jump_back_pow2(g, narrow(exponent))
  end function

  integer function catalogue_entry_wide(index, out)
    integer(i64), intent(in) :: index
    type(simrng_entry), intent(inout) :: out
    catalogue_entry_wide = simrng_catalogue_entry(narrow(index), out)
  end function

  integer function new_for_replication_wide(stream, g)
    integer(i64), intent(in) :: stream
    type(simrng_generator), pointer, intent(inout) :: g
    new_for_replication_wide = simrng_new_for_replication(narrow(stream), g)
  end function

  integer function rn_define_wide(j, spec)
    integer(i64), intent(in) :: j
    character(*), intent(in) :: spec
    rn_define_wide = simrng_rn_define(narrow(j), spec)
  end function

  real(c_double) function rn_wide(j)
    integer(i64), intent(in) :: j
    rn_wide = simrng_rn(narrow(j))
  end function

  integer function rn_999_wide(j)
    integer(i64), intent(in) :: j
    rn_999_wide = simrng_rn_999(narrow(j))
  end function

  integer function rn_fill_wide(j, out)
    integer(i64), intent(in) :: j
    real(c_double), intent(inout) :: out(:)
    rn_fill_wide = simrng_rn_fill(narrow(j), out)
  end function

  real(c_double) function rn_uniform_wide(j, low, high)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: low, high
    rn_uniform_wide = simrng_rn_uniform(narrow(j), low, high)
  end function

  real(c_double) function rn_exponential_wide(j, mean)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: mean
    rn_exponential_wide = simrng_rn_exponential(narrow(j), mean)
  end function

  real(c_double) function rn_normal_wide(j, mean, sd)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: mean, sd
    rn_normal_wide = simrng_rn_normal(narrow(j), mean, sd)
  end function

  real(c_double) function rn_lognormal_wide(j, mu, sigma)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: mu, sigma
    rn_lognormal_wide = simrng_rn_lognormal(narrow(j), mu, sigma)
  end function

  real(c_double) function rn_gamma_wide(j, shape, scale)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: shape, scale
    rn_gamma_wide = simrng_rn_gamma(narrow(j), shape, scale)
  end function

  real(c_double) function rn_weibull_wide(j, shape, scale)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: shape, scale
    rn_weibull_wide = simrng_rn_weibull(narrow(j), shape, scale)
  end function

  real(c_double) function rn_beta_wide(j, a, b)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: a, b
    rn_beta_wide = simrng_rn_beta(narrow(j), a, b)
  end function

  real(c_double) function rn_triangular_wide(j, low, mode, high)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: low, mode, high
    rn_triangular_wide = simrng_rn_triangular(narrow(j), low, mode, high)
  end function

  real(c_double) function rn_poisson_wide(j, mean)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: mean
    rn_poisson_wide = simrng_rn_poisson(narrow(j), mean)
  end function

  real(c_double) function rn_binomial_wide(j, n, p)
    integer(i64), intent(in) :: j
    real(c_double), intent(in) :: n, p
    rn_binomial_wide = simrng_rn_binomial(narrow(j), n, p)
  end function

  real(c_double) function rn_variate_wide(j, d)
    integer(i64), intent(in) :: j
    type(simrng_dist), intent(in) :: d
    rn_variate_wide = simrng_rn_variate(narrow(j), d)
  end function

  integer function rn_variate_fill_wide(j, d, out)
    integer(i64), intent(in) :: j
    type(simrng_dist), intent(in) :: d
    real(c_double), intent(inout) :: out(:)
    rn_variate_fill_wide = simrng_rn_variate_fill(narrow(j), d, out)
  end function

  integer function rn_reseed_wide(j, seed)
    integer(i64), intent(in) :: j
    integer(i64), intent(in) :: seed
    rn_reseed_wide = rn_reseed_64(narrow(j), seed)
  end function

  integer function rn_skip_wide(j, count)
    integer(i64), intent(in) :: j
    integer(i64), intent(in) :: count
    rn_skip_wide = rn_skip_64(narrow(j), count)
  end function

  integer function rn_next_substream_wide(j)
    integer(i64), intent(in) :: j
    rn_next_substream_wide = simrng_rn_next_substream(narrow(j))
  end function

  integer function rn_reset_wide(j)
    integer(i64), intent(in) :: j
    rn_reset_wide = simrng_rn_reset(narrow(j))
  end function

  integer function rn_usage_wide(j, out)
    integer(i64), intent(in) :: j
    type(simrng_usage), intent(inout) :: out
    rn_usage_wide = simrng_rn_usage(narrow(j), out)
  end function

  integer function lcgrand_usage_wide(stream, out)
    integer(i64), intent(in) :: stream
    type(simrng_usage), intent(inout) :: out
    lcgrand_usage_wide = simrng_lcgrand_usage(narrow(stream), out)
  end function

  integer function mrand_usage_wide(stream, out)
    integer(i64), intent(in) :: stream
    type(simrng_usage), intent(inout) :: out
    mrand_usage_wide = simrng_mrand_usage(narrow(stream), out)
  end function

  integer function lcgrand_overlap_wide(stream1, stream2, out)
    integer(i64), intent(in) :: stream1, stream2
    integer(i64), intent(inout) :: out
    lcgrand_overlap_wide = simrng_lcgrand_overlap(narrow(stream1), narrow(stream2), out)
  end function

  integer(i64) function rand_int_wide(g, i, j)
    type(RngStream), intent(inout) :: g
    integer(i64), intent(in) :: i, j
    if (min(i, j) < -2_i64**31 .or. max(i, j) >= 2_i64**31) &
      error stop "simrng: RngStream_RandInt takes a range whose ends fit in 32 bits"
    rand_int_wide = RngStream_RandInt(g, int(i, c_int), int(j, c_int))
  end function

end module
