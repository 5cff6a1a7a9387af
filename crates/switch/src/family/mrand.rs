//! Law and Kelton's Appendix 7B: MRG32k3a, with streams that are numbered from 0 to 10000.

use super::description::{Family, Home, Language, Role, Routine, SeedArray};

pub static MRAND: Family = Family {
    name: "mrand",
    language: Language::C,
    routines: &[
        Routine::new(Role::Draw, "double", "mrand", &["int"]),
        Routine::new(Role::Set, "void", "mrandst", &["double *", "int"]),
        Routine::new(Role::Get, "void", "mrandgt", &["double *", "int"]),
    ],
    home: Home::Table(SeedArray { name: "drng" }),
    streams_of: "mrand",
    has_common_name: true,
    marks: &[1_772_212_344, 1_374_954_571, 2_377_447_708],
    multipliers: &[1_403_580, 810_728, 527_612, 1_370_589],
    trial: &[CALLS, RECURRENCE],
    how_to_declare: "Declare `double mrand(int)` there",
    how_to_name: "name its functions mrand, mrandst and mrandgt",
};

const CALLS: &str = r#"
#define FIRST 0
#define LAST 10000
#define WORDS 6
#define WRONG_STEP "its multipliers are not those of MRG32k3a"
#define WRONG_RESULT "it does not end by multiplying the difference by 2.328306549295728e-10"
#define USE_DRAW(side, stream) side(mrand)(stream)
#define USE_SET(side, seed, stream) side(mrandst)(seed, stream)
#define USE_GET(side, seed, stream) side(mrandgt)(seed, stream)

static const double invalid_seeds[][WORDS] = {{0, 0, 0, 0, 0, 0}, {4294967295.0, 1, 1, 1, 1, 1}};
"#;

pub const RECURRENCE: &str = r#"
#define MODULUS 4294967087LL
#define SECOND_MODULUS 4294944443LL

/* The seeds that hold `value`, and those that give it in one component and 0 or itself in the other. */
static void seeds_around(long long value, void (*use)(const double *)) {
  double low = (double)(value % (SECOND_MODULUS - 1) + 1);
  double x = divided(value, 1403580, MODULUS), y = divided(value, 527612, SECOND_MODULUS);
  use((double[]){value, value, value, low, low, low});
  use((double[]){0, x, 1, 0, 1, 0});
  use((double[]){0, 0, 1, 0, 1, y});
  use((double[]){0, x, 1, 0, 1, y});
}

/* Every valid seed whose words are 0, 1 or the greatest. */
static void special_seeds(void (*use)(const double *)) {
  for (int choice = 0; choice < 729; choice++) {
    double seed[6];
    for (int i = 0, rest = choice; i < 6; i++, rest /= 3)
      seed[i] = rest % 3 < 2 ? rest % 3 : (i < 3 ? MODULUS : SECOND_MODULUS) - 1;
    if (choice % 27 && choice / 27) use(seed);
  }
}
"#;
