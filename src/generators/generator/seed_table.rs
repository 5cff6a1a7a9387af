//! Tables of evenly spaced seeds, for programs that keep their own copy of a generator.

use num_bigint::BigUint;

use super::definition;
use crate::Error;
use crate::error::refuse;
use crate::generators::Generator;
use crate::generators::spec::limits::Work;

impl Generator {
    /// The seeds of `count` streams of `spacing` draws each, the first of which starts here. A seed
    /// is the words that the key `state` takes: for an LCG, an MRG or MRG32k3a, those of `seed`.
    ///
    /// Fails if the generator cannot jump, if `count` or `spacing` is 0, or if the streams are
    /// proved to overlap. An item is an error if its jump is too much work.
    ///
    /// ```
    /// let lcgrand: simrng::generators::Generator = "lcgrand(stream=1)".parse()?;
    /// let seeds = lcgrand.seeds(2, 100_000)?.collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(seeds, [[1973272912], [281629770]]);
    /// # Ok::<(), simrng::Error>(())
    /// ```
    pub fn seeds(
        &self,
        count: u64,
        spacing: u128,
    ) -> Result<impl Iterator<Item = Result<Vec<u64>, Error>> + use<>, Error> {
        if count == 0 || spacing == 0 {
            refuse!("the count and the spacing must both be at least 1");
        }
        let mut engine = self.clone().into_engine();
        if Work::new().spend(1, engine.cost().period).is_ok() {
            let period = engine.period()?;
            if period.is_exact && BigUint::from(count) * spacing > period.divisor {
                refuse!(
                    "the streams would overlap: the period, {}, holds only {} of {spacing} draws",
                    period.divisor,
                    &period.divisor / spacing
                );
            }
        }
        Ok((0..count).map(move |stream| {
            if stream > 0 {
                definition::jump(&mut **engine, &spacing.into(), &mut Work::new())?;
            }
            Ok(engine.state())
        }))
    }
}
