//! Which replication this process is, and the block of MRG32k3a that belongs to it.
//!
//! Counting streams of 2¹²⁷ numbers from the default package seed, replication r owns streams
//! r · 2³² to (r + 1) · 2³² − 1. `docs/streams.md` has the layout of a block.

pub(crate) mod tokens;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::error::{Error, refuse};
use crate::generators::Mrg32k3a;

/// A round number of blocks that the period holds.
const LAST: u32 = 4_000_000_000;

const BLOCK_LOG2: u32 = 32;

/// Where each family starts in a block. RngStreams have the first half.
const RN_STREAMS: u64 = 1 << 31;
const MRAND_STREAMS: u64 = RN_STREAMS + (1 << 29);
const LCGRAND_STREAM: u64 = MRAND_STREAMS + (1 << 29);

/// A launcher's own variable comes before Slurm's, which `mpirun` passes on unchanged to every rank.
const RANK_VARIABLES: [&str; 4] = [
    "OMPI_COMM_WORLD_RANK",
    "PMI_RANK",
    "PMIX_RANK",
    "SLURM_PROCID",
];
const ARRAY_VARIABLE: &str = "SLURM_ARRAY_TASK_ID";

/// Within an array job, each rank has this many replications, one for each array index.
const ARRAY_INDICES: u64 = 100_000;

const UNSETTLED: u64 = u64::MAX;
static CURRENT: AtomicU64 = AtomicU64::new(UNSETTLED);

/// The replication, or 0 in an ordinary run.
pub(crate) fn current() -> u32 {
    CURRENT.load(Relaxed).try_into().unwrap_or(0)
}

pub(super) fn set(number: u32) {
    CURRENT.store(number.into(), Relaxed);
}

/// Checks a replication number, where 0 stands for an ordinary run.
pub(crate) fn check(number: i64) -> Result<u32, Error> {
    match u32::try_from(number) {
        Ok(number) if number <= LAST => Ok(number),
        _ => refuse!("replication {number} is outside the valid range, 1 to {LAST}, or 0 for none"),
    }
}

/// Takes the replication from the environment, unless it has been set already.
pub(crate) fn settle() -> Result<(), Error> {
    if CURRENT.load(Relaxed) == UNSETTLED {
        let number = from_environment(variable)?;
        // A thread that lost this race read the same environment, or yields to an explicit call.
        _ = CURRENT.compare_exchange(UNSETTLED, number.into(), Relaxed, Relaxed);
    }
    Ok(())
}

/// Whether the environment makes this process one of many replications.
pub(crate) fn is_by_rank() -> bool {
    variable("SIMRNG_REPLICATION").is_some_and(|value| value.eq_ignore_ascii_case("rank"))
}

fn variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(|value| value.to_string_lossy().trim().to_owned())
}

fn from_environment(variable: impl Fn(&str) -> Option<String>) -> Result<u32, Error> {
    // An empty value is refused too: it is what a script with a misspelt variable passes.
    let Some(value) = variable("SIMRNG_REPLICATION") else {
        return Ok(0);
    };
    if value.eq_ignore_ascii_case("rank") {
        return from_rank(variable)
            .map_err(|cause| Error::new(format!("SIMRNG_REPLICATION=rank, but {cause}")));
    }
    match value.parse() {
        Ok(number @ 1..=LAST) => Ok(number),
        _ => refuse!(
            "SIMRNG_REPLICATION={value:?} is neither a whole number from 1 to {LAST} nor \"rank\""
        ),
    }
}

fn from_rank(variable: impl Fn(&str) -> Option<String>) -> Result<u32, Error> {
    let number = |name: &str| {
        let value = variable(name)?;
        let bad = |_| Error::new(format!("{name}={value:?} is not a whole number below 2^32"));
        Some(value.parse::<u32>().map(u64::from).map_err(bad))
    };
    let rank = RANK_VARIABLES.into_iter().find_map(number).transpose()?;
    let offset = match (rank, number(ARRAY_VARIABLE).transpose()?) {
        (None, None) => refuse!(
            "none of {} and {ARRAY_VARIABLE} is set; start the program with mpirun, mpiexec or srun, or as a Slurm array job",
            RANK_VARIABLES.join(", ")
        ),
        (Some(rank), None) => rank,
        // Slurm calls a serial array task rank 0.
        (None | Some(0), Some(index)) => index,
        (Some(rank), Some(index)) if index < ARRAY_INDICES => rank * ARRAY_INDICES + index,
        (Some(_), Some(index)) => refuse!(
            "{ARRAY_VARIABLE}={index} must be below {ARRAY_INDICES} in a job with several ranks"
        ),
    };
    check(offset as i64 + 1)
}

/// The stream, counted from the default package seed, at `offset` in the current block.
fn stream_number(offset: u64) -> u64 {
    (u64::from(current()) << BLOCK_LOG2) + offset
}

/// A package seed, moved into the current replication.
pub(super) fn package_seed(seed: Mrg32k3a) -> Mrg32k3a {
    seed.stream(stream_number(0), 0)
}

/// The MRG32k3a stream, counted from the package seed, of RngStream number `stream`.
pub(crate) fn rngstream(stream: u64) -> Result<u64, Error> {
    if current() != 0 && stream >= RN_STREAMS {
        refuse!(
            "stream {stream} is outside a replication's range, 0 to {}",
            RN_STREAMS - 1
        );
    }
    Ok(stream_number(stream))
}

/// The MRG32k3a stream behind a GPSS-style stream that has no definition.
pub(super) fn rn_stream(j: usize) -> u64 {
    let first = if current() == 0 {
        0
    } else {
        stream_number(RN_STREAMS)
    };
    first + j as u64
}

pub(super) fn mrand_seed(stream: usize) -> Mrg32k3a {
    match current() {
        0 => Mrg32k3a::mrand_seed(stream),
        _ => Mrg32k3a::DEFAULT.stream(stream_number(MRAND_STREAMS + stream as u64), 0),
    }
}

/// The sequence that an `lcgrand` seed selects, in a replication: a substream for each seed.
pub(super) fn lcgrand_sequence(seed: u32) -> Mrg32k3a {
    Mrg32k3a::DEFAULT.stream(stream_number(LCGRAND_STREAM), seed.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generators::families::mrg32k3a::{M1, M2, STREAM_LOG2};
    use num_bigint::BigUint;

    fn read(variables: &[(&str, &str)]) -> Result<u32, String> {
        let variable = |name: &str| Some(variables.iter().find(|v| v.0 == name)?.1.to_owned());
        from_environment(variable).map_err(|error| error.to_string())
    }

    fn by_rank(variables: &[(&str, &str)]) -> Result<u32, String> {
        read(&[&[("SIMRNG_REPLICATION", "rank")], variables].concat())
    }

    #[test]
    fn the_period_holds_every_block() {
        let period = (BigUint::from(M1).pow(3) - 1u8) * (BigUint::from(M2).pow(3) - 1u8) / 2u8;
        let end = (BigUint::from(LAST) + 1u8) << (u64::from(BLOCK_LOG2) + STREAM_LOG2);
        assert!(end < period);
    }

    #[test]
    fn numbers_are_read_and_anything_else_refused() {
        assert_eq!(read(&[]), Ok(0));
        assert_eq!(read(&[("SIMRNG_REPLICATION", "4000000000")]), Ok(LAST));
        for bad in [
            "",
            "0",
            "-1",
            "1.5",
            "3x",
            "4000000001",
            "99999999999999999999999",
        ] {
            assert!(
                read(&[("SIMRNG_REPLICATION", bad)])
                    .unwrap_err()
                    .contains("1 to 4000000000")
            );
        }
    }

    #[test]
    fn ranks_and_array_indices_give_distinct_replications() {
        for name in RANK_VARIABLES.into_iter().chain([ARRAY_VARIABLE]) {
            assert_eq!(by_rank(&[(name, "6")]), Ok(7));
            assert!(by_rank(&[(name, "six")]).unwrap_err().contains(name));
        }
        assert_eq!(
            by_rank(&[("SLURM_PROCID", "0"), ("OMPI_COMM_WORLD_RANK", "3")]),
            Ok(4)
        );
        assert_eq!(
            by_rank(&[("SLURM_PROCID", "0"), (ARRAY_VARIABLE, "5")]),
            Ok(6)
        );
        assert_eq!(
            by_rank(&[("PMI_RANK", "2"), (ARRAY_VARIABLE, "5")]),
            Ok(200_006)
        );
        assert!(by_rank(&[("PMI_RANK", "2"), (ARRAY_VARIABLE, "100000")]).is_err());
        assert!(by_rank(&[("PMI_RANK", "40000"), (ARRAY_VARIABLE, "0")]).is_err());
        assert!(by_rank(&[]).unwrap_err().contains("mpirun"));
    }
}
