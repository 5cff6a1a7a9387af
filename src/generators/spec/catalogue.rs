//! Every generator that a spec can name.

use std::fmt;

use super::Arguments;
use crate::Error;
use crate::generators::engine::BoxedEngine;
use crate::generators::engine::scale::P;
use crate::generators::engine::spacing::PublishedStreams;
use crate::generators::engine::{self, Engine};
use crate::generators::families::lcgrand;
use crate::generators::families::{lcg, lcgrand::Lcgrand, mrg32k3a};
use crate::generators::{
    Bbs, Lcg, Lecuyer88, Mcg, Midsquare, Mrg, Mt19937, Quadratic, Tausworthe, WichmannHill,
};
use Recipe::Plain;
use Verdict::{Bad, Depends, Good, Legacy};

/// A generator in the [`catalogue`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its name in a spec.
    pub name: &'static str,
    /// A spec that works as it stands.
    pub example: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// Its period, in words.
    pub period: &'static str,
    /// Whether to use it.
    pub verdict: Verdict,
    /// Its own keys, beside those that every generator takes.
    pub keys: &'static [&'static str],
    pub(crate) recipe: Recipe,
    pub(crate) published: Option<&'static PublishedStreams>,
}

/// Whether to use a generator. It prints as one lower-case word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Fit for new work.
    Good,
    /// For reproducing old results: its period is too short or its lattice too coarse for new work.
    Legacy,
    /// A family that is as good as its parameters.
    Depends,
    /// Known to give wrong answers. For old results and teaching only.
    Bad,
}

impl Verdict {
    /// `good`, `legacy`, `depends` or `bad`.
    pub fn as_str(self) -> &'static str {
        match self {
            Good => "good",
            Legacy => "legacy",
            Depends => "depends",
            Bad => "bad",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Lists every generator, the recommended one first.
///
/// ```
/// use simrng::generators::{Generator, catalogue};
///
/// for entry in catalogue() {
///     let mut generator: Generator = entry.example.parse()?;
///     println!("{:18} {:8} {}", entry.name, entry.verdict, generator.uniform());
/// }
/// # Ok::<(), simrng::Error>(())
/// ```
pub fn catalogue() -> &'static [Entry] {
    CATALOGUE
}

type Build = fn(Arguments) -> Result<BoxedEngine, Error>;

#[derive(Debug)]
pub(crate) enum Recipe {
    /// Built from keys alone.
    Plain(Build),
    Combine,
    Shuffle,
    Choose,
}

fn boxed(engine: Result<impl Engine, Error>) -> Result<BoxedEngine, Error> {
    engine.map(engine::boxed)
}

impl Entry {
    /// A generator that takes only a seed, and whose name is its example.
    const fn new(
        name: &'static str,
        verdict: Verdict,
        period: &'static str,
        summary: &'static str,
        recipe: Recipe,
    ) -> Self {
        Self {
            name,
            example: name,
            summary,
            period,
            verdict,
            keys: &["seed"],
            recipe,
            published: None,
        }
    }

    const fn keys(self, keys: &'static [&'static str]) -> Self {
        Self { keys, ..self }
    }

    const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    const fn streams(self, published: &'static PublishedStreams) -> Self {
        Self {
            published: Some(published),
            ..self
        }
    }
}

#[rustfmt::skip]
static CATALOGUE: &[Entry] = &[
    Entry::new("mrg32k3a", Good, "about 2^191",
        "L'Ecuyer's combined MRG, with RngStreams' streams and substreams",
        Plain(|spec| boxed(mrg32k3a::engine::from_spec(spec))))
        .keys(&["seed", "r_seed"]),
    Entry::new("mt19937", Good, "2^19937-1",
        "The Mersenne Twister, with its 2002 seeding",
        Plain(|spec| boxed(Mt19937::from_spec(spec)))),
    Entry::new("mrand", Good, "about 2^191",
        "MRG32k3a on the streams of Law and Kelton's mrand",
        Plain(|spec| boxed(mrg32k3a::engine::from_spec(spec))))
        .streams(&mrg32k3a::engine::MRAND_STREAMS),
    Entry::new("lcgrand", Legacy, "2^31-2",
        "Law and Kelton's lcgrand, with its streams and 24-bit uniforms",
        Plain(|spec| boxed(Lcgrand::from_spec(spec))))
        .streams(&lcgrand::LCGRAND_STREAMS),
    Entry::new("minstd", Legacy, "2^31-2",
        "LCG with m=2^31-1, a=16807: SIMAN, AweSim and older Arena",
        Plain(|spec| boxed(Lcg::preset(spec, P, 16807, 0)))),
    Entry::new("desert_island", Legacy, "2^31-2",
        "minstd with U = Z * 4.656612875e-10",
        Plain(|spec| boxed(Lcg::preset(spec, P, 16807, 0).map(|lcg| lcg.scaled_by(4.656612875e-10))))),
    Entry::new("simscript", Legacy, "2^31-2",
        "LCG with m=2^31-1, a=630360016, and SIMSCRIPT's ten streams",
        Plain(|spec| boxed(Lcg::preset(spec, P, lcgrand::MULTIPLIER.into(), 0))))
        .streams(&lcg::SIMSCRIPT_STREAMS),
    Entry::new("gpssh", Legacy, "2^31-2",
        "LCG with m=2^31-1, a=742938285: GPSS/H",
        Plain(|spec| boxed(Lcg::preset(spec, P, 742_938_285, 0)))),
    Entry::new("gpsspc", Legacy, "2^31-2",
        "LCG with m=2^31-1, a=397204094: GPSS/PC and SAS RANUNI",
        Plain(|spec| boxed(Lcg::preset(spec, P, 397_204_094, 0)))),
    Entry::new("fishman_moore", Legacy, "2^31-2",
        "LCG with m=2^31-1, a=950706376, from Fishman and Moore's search",
        Plain(|spec| boxed(Lcg::preset(spec, P, 950_706_376, 0)))),
    Entry::new("kobayashi", Legacy, "2^31",
        "Mixed LCG with m=2^31, a=314159269, c=453806245",
        Plain(|spec| boxed(Lcg::preset(spec, 1 << 31, 314_159_269, 453_806_245)))),
    Entry::new("coveyou_macpherson", Legacy, "2^35",
        "Mixed LCG with m=2^35, a=5^15, c=1",
        Plain(|spec| boxed(Lcg::preset(spec, 1 << 35, 5u64.pow(15), 1)))),
    Entry::new("ansi_c", Legacy, "2^31",
        "Mixed LCG with m=2^31, a=1103515245, c=12345: BSD rand",
        Plain(|spec| boxed(Lcg::preset(spec, 1 << 31, 1_103_515_245, 12345)))),
    Entry::new("lecuyer88", Legacy, "about 2^61",
        "L'Ecuyer's 1988 difference of two LCGs",
        Plain(|spec| boxed(Lecuyer88::from_spec(spec)))),
    Entry::new("wichmann_hill", Legacy, "about 2^42.7",
        "Wichmann and Hill's 1982 sum of three small LCGs",
        Plain(|spec| boxed(WichmannHill::from_spec(spec)))),
    Entry::new("fmrg", Legacy, "up to (2^31-1)^k-1",
        "Deng and Lin's fast MRG; its lattice is coarse past k dimensions",
        Plain(|spec| boxed(Mrg::fmrg_from_spec(spec))))
        .keys(&["k", "b", "seed"]),
    Entry::new("fmcg", Legacy, "up to (2^31-1)^k-1 vectors",
        "Deng and Lin's fast matrix generator",
        Plain(|spec| boxed(Mcg::fmcg_from_spec(spec))))
        .keys(&["k", "b", "seed"]),
    Entry::new("lcg", Depends, "up to m",
        "Any linear congruential generator, Z = (aZ + c) mod m",
        Plain(|spec| boxed(Lcg::from_spec(spec))))
        .keys(&["m", "a", "c", "seed"])
        .example("lcg(m=2^64, a=6364136223846793005, c=1)"),
    Entry::new("mrg", Depends, "up to m^k-1",
        "Any multiple recursive generator of order k",
        Plain(|spec| boxed(Mrg::from_spec(spec))))
        .keys(&["m", "a", "seed"])
        .example("mrg(m=2^31-1, a=[107374182,0,0,0,104480])"),
    Entry::new("mcg", Depends, "up to m^k-1 vectors",
        "Any matrix congruential generator, X = BX mod m",
        Plain(|spec| boxed(Mcg::from_spec(spec))))
        .keys(&["m", "matrix", "seed"])
        .example("mcg(m=2^31-1, matrix=[[32840,-1],[-1,35496]])"),
    Entry::new("quadratic", Depends, "up to m",
        "Any quadratic congruential generator, Z = (a2 Z^2 + a1 Z + c) mod m",
        Plain(|spec| boxed(Quadratic::from_spec(spec))))
        .keys(&["m", "a2", "a1", "c", "seed"])
        .example("quadratic(m=2^32, a2=1664526, a1=69071, c=12345)"),
    Entry::new("tausworthe", Depends, "up to 2^q-1",
        "Any shift register: each bit is the xor of earlier ones",
        Plain(|spec| boxed(Tausworthe::from_spec(spec))))
        .keys(&["r", "q", "taps", "bits", "seed"])
        .example("tausworthe(r=32, q=521, seed=3^328)"),
    Entry::new("bbs", Depends, "depends on p and q",
        "Blum Blum Shub; slow, and not offered for cryptography",
        Plain(|spec| boxed(Bbs::from_spec(spec))))
        .keys(&["p", "q", "bits", "seed"])
        .example("bbs(p=10^40+17407, q=10^41+1723, seed=7^90)"),
    Entry::new("combine", Depends, "up to the lcm of its components'",
        "A weighted sum of generators, modulo the first one's m",
        Recipe::Combine)
        .keys(&["weights"])
        .example("combine(gpssh, lcg(m=2147483399, a=40692), weights=[1,-1])"),
    Entry::new("shuffle", Depends, "usually the lcm of its components'",
        "One generator's numbers, in an order chosen by another",
        Recipe::Shuffle)
        .keys(&["size"])
        .example("shuffle(gpssh, kobayashi, size=128)"),
    Entry::new("choose", Depends, "depends on its components",
        "Numbers from one of two generators, as a third decides",
        Recipe::Choose)
        .keys(&["by"])
        .example("choose(gpssh, fishman_moore, by=kobayashi)"),
    Entry::new("randu", Bad, "2^29",
        "IBM's LCG with m=2^31, a=65539; its triples lie on 15 planes",
        Plain(|spec| boxed(Lcg::preset(spec, 1 << 31, 65539, 0)))),
    Entry::new("fibonacci", Bad, "up to 6m",
        "The sum of the last two numbers, which never falls between them",
        Plain(|spec| boxed(Mrg::preset(spec, &[1, 1]))))
        .keys(&["m", "seed"])
        .example("fibonacci(m=2^31-1)"),
    Entry::new("midsquare", Bad, "short",
        "The middle digits of the square; it soon reaches zero or a short cycle",
        Plain(|spec| boxed(Midsquare::from_spec(spec))))
        .keys(&["digits", "seed"]),
];
