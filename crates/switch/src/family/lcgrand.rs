//! Law and Kelton's Appendix 7A, in C.

use super::description::{Family, Home, Language, Role, Routine, SeedArray};

pub static LCGRAND: Family = Family {
    name: "lcgrand",
    language: Language::C,
    routines: &[
        Routine::new(Role::Draw, "float", "lcgrand", &["int"]),
        Routine::new(Role::Set, "void", "lcgrandst", &["long", "int"]),
        Routine::new(Role::Get, "long", "lcgrandgt", &["int"]),
    ],
    home: Home::Table(SeedArray { name: "zrng" }),
    streams_of: "lcgrand",
    has_common_name: false,
    marks: &[1_973_272_912, 281_629_770],
    multipliers: &[24112, 26143],
    trial: &[CALLS, RECURRENCE],
    how_to_declare: "Declare `float lcgrand(int)` and `void lcgrandst(long, int)` there",
    how_to_name: "name its functions lcgrand, lcgrandst and lcgrandgt",
};

const CALLS: &str = r#"
#define FIRST 0
#define USE_DRAW(side, stream) side(lcgrand)(stream)
#define USE_SET(side, seed, stream) side(lcgrandst)((long)(long long)seed[0], stream)
#define USE_GET(side, seed, stream) (seed[0] = side(lcgrandgt)(stream))
"#;

pub const RECURRENCE: &str = r#"
#define LAST 100
#define WORDS 1
#define MODULUS 2147483647
#define WRONG_STEP "its multiplier is not 24112 times 26143"
#define WRONG_RESULT "it does not end with (zi >> 7 | 1) / 16777216.0, the top 24 bits of the seed"

static const double invalid_seeds[][WORDS] = {{0}, {MODULUS}, {-1}, {-12345}, {MODULUS + 12345.0}};

/* The seeds that are `value` at the start, after either multiplication, and after both. */
static void seeds_around(long long value, void (*use)(const double *)) {
  static const long factors[] = {1, 24112, 26143, 24112L * 26143};
  for (int i = 0; i < COUNT(factors); i++) use((double[]){divided(value, factors[i], MODULUS)});
}

static void special_seeds(void (*use)(const double *)) { use((double[]){12345}); }
"#;
