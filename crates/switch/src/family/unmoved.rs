//! The generators that a build can see but not switch, so that no replication moves them.

/// A function, a type or an object by which such a generator is known.
pub struct Sign {
    /// Its symbol without leading underscores, or its word in C++ source. A `*` ends a prefix.
    pub symbol: &'static str,
    /// The name by which the user knows it.
    pub name: &'static str,
    /// The generator behind it. Signs that one seed serves have the same.
    pub generator: &'static str,
}

pub const INTRINSIC_RAND: &str = "gfortran's own RAND";
pub const RANDOM_NUMBER: &str = "RANDOM_NUMBER";
pub const RANDOM_SEED: &str = "RANDOM_SEED";
const GSL: &str = "a generator of GSL's";

const fn sign(symbol: &'static str, name: &'static str, generator: &'static str) -> Sign {
    Sign {
        symbol,
        name,
        generator,
    }
}

const fn function(name: &'static str, generator: &'static str) -> Sign {
    sign(name, name, generator)
}

const fn engine(name: &'static str) -> Sign {
    sign(name.split_at("std::".len()).1, name, name)
}

const fn of_gsl(symbol: &'static str) -> Sign {
    sign(symbol, GSL, GSL)
}

/// GSL's generators are known by their types, since `simrng_gsl.h` uses GSL's functions too.
#[rustfmt::skip]
pub static SIGNS: &[Sign] = &[
    function("rand", "rand"), function("random", "random"), function("rand_r", "rand_r"),
    function("random_r", "random_r"), function("drand48", "drand48"), function("lrand48", "drand48"),
    function("mrand48", "drand48"), function("drand48_r", "drand48_r"), function("erand48", "erand48"),
    function("jrand48", "erand48"), function("nrand48", "erand48"),

    sign("gfortran_rand", INTRINSIC_RAND, INTRINSIC_RAND), sign("gfortran_irand", "IRAND", INTRINSIC_RAND),
    sign("gfortran_random_r*", RANDOM_NUMBER, RANDOM_NUMBER), sign("gfortran_arandom_r*", RANDOM_NUMBER, RANDOM_NUMBER),
    sign("gfortran_random_seed_i*", RANDOM_SEED, RANDOM_NUMBER),

    engine("std::mt19937"), engine("std::mt19937_64"), engine("std::minstd_rand"), engine("std::minstd_rand0"),
    engine("std::default_random_engine"), engine("std::knuth_b"), engine("std::ranlux24"), engine("std::ranlux48"),
    engine("std::ranlux24_base"), engine("std::ranlux48_base"), engine("std::philox4x32"), engine("std::philox4x64"),
    engine("std::mersenne_twister_engine"), engine("std::linear_congruential_engine"),
    engine("std::subtract_with_carry_engine"),

    of_gsl("gsl_rng_default"), of_gsl("gsl_rng_types_setup"), of_gsl("gsl_rng_env_setup"), of_gsl("gsl_rng_mt19937*"),
    of_gsl("gsl_rng_ran*"), of_gsl("gsl_rng_taus*"), of_gsl("gsl_rng_cmrg"), of_gsl("gsl_rng_mrg"), of_gsl("gsl_rng_gfsr4"),
    of_gsl("gsl_rng_minstd"), of_gsl("gsl_rng_borosh13"), of_gsl("gsl_rng_coveyou"), of_gsl("gsl_rng_fishman*"),
    of_gsl("gsl_rng_knuthran*"), of_gsl("gsl_rng_lecuyer21"), of_gsl("gsl_rng_r250"), of_gsl("gsl_rng_slatec"),
    of_gsl("gsl_rng_transputer"), of_gsl("gsl_rng_tt800"), of_gsl("gsl_rng_uni"), of_gsl("gsl_rng_uni32"),
    of_gsl("gsl_rng_vax"), of_gsl("gsl_rng_waterman14"), of_gsl("gsl_rng_zuf"),
];

impl Sign {
    pub fn of(word: &str) -> Option<&'static Self> {
        SIGNS.iter().find(|it| match it.symbol.strip_suffix('*') {
            Some(start) => word.starts_with(start),
            None => word == it.symbol,
        })
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        SIGNS.iter().find(|it| it.name == name)
    }

    /// Whether it is a template of C++, which leaves no symbol once it is inlined.
    pub fn is_engine(&self) -> bool {
        self.name.starts_with("std::")
    }
}
