//! Runs a battery on a sample of any size.

use simrng::analysis::empirical::{Battery, FULL_SAMPLE, Report, Test};

use super::choice::{Choice, Shape};
use super::rounding::Rounding;
use crate::Result;
use crate::output::progress::Work;
use crate::sample::streams::SideBySide;
use crate::sample::{Origin, Sample};

/// Numbers are taken this many at a time.
const BLOCK: u64 = 1 << 15;
/// This many numbers from the start show how the sample was rounded.
const OPENING: u64 = 1 << 20;

pub struct Request {
    pub count: Option<u64>,
    pub alpha: f64,
    pub as_is: bool,
}

/// A report, and what the reader should know about the sample behind it.
pub struct Findings {
    pub sample: Sample,
    /// "default" or "full", unless the user named the tests.
    pub battery: Option<&'static str>,
    pub report: Report,
}

pub fn run(mut sample: Sample, choice: &Choice, request: Request) -> Result<Findings> {
    let width = sample.width();
    let limit = limit(&mut sample, choice, request.count)?;
    let has_fine_cells = choice.has_fine_cells(width);
    let work = Work::new(
        "Testing",
        limit.filter(|_| !sample.has_end()),
        "ask for fewer numbers with -n",
    );
    let mut unread = limit.unwrap_or(u64::MAX);
    let mut read = |sample: &mut Sample, out: &mut Vec<f64>, count: u64| -> Result<()> {
        out.clear();
        for done in (0..count.min(unread)).step_by(BLOCK as usize) {
            sample.read(out, BLOCK.min(count.min(unread) - done) as usize)?;
            work.advance(out.len() as u64 - done.min(out.len() as u64))?;
        }
        unread -= out.len() as u64;
        Ok(())
    };

    // The tests are fitted to the size of the sample, so a file is read until that makes no difference.
    let ahead = match (sample.is_file(), has_fine_cells) {
        (true, true) => FULL_SAMPLE,
        (false, false) => BLOCK,
        _ => OPENING,
    };
    let mut block = Vec::new();
    read(&mut sample, &mut block, ahead)?;
    let size = if (block.len() as u64) < ahead {
        Some(block.len() as u64)
    } else {
        limit
    };
    let opening = &block[..block.len().min(OPENING as usize)];
    let mut rounding = match &sample.origin {
        Origin::File(file) => file
            .modulus
            .map(Rounding::to_fractions)
            .or_else(|| Rounding::to_digits(opening)),
        Origin::Generated(_) => None,
    };
    if has_fine_cells {
        rounding = Rounding::coarser(rounding, opening);
    }

    let shape = Shape {
        n: size.unwrap_or(ahead),
        step: rounding
            .filter(|_| has_fine_cells)
            .map_or(0.0, Rounding::largest_step),
        width,
    };
    let tests = choice.tests(shape, &mut sample.notes)?;
    if !request.as_is {
        choice.check_resolution(&tests, shape.step)?;
    }
    let mut battery = Battery::new(&tests, request.alpha)?;
    let rounding = rounding.filter(|&rounding| {
        needs_filling(rounding, &tests, size, request.as_is, &mut sample.notes)
    });
    let mut filler = rounding.map(Rounding::filler).transpose()?;
    while !block.is_empty() {
        if let Some(fill_in) = &mut filler {
            block.iter_mut().for_each(|u| *u = fill_in(*u));
        }
        battery.feed(&block)?;
        read(&mut sample, &mut block, BLOCK)?;
        block.shrink_to(BLOCK as usize);
    }

    let report = battery.report();
    match request.count {
        Some(n) if n > report.n => return Err(too_few(&sample.name, report.n, n).into()),
        None if sample.is_file() && limit == Some(report.n) => sample.notes.push(format!(
            "Only the first {} numbers were read, because binary input may never end. Use -n to read more.",
            report.n
        )),
        _ => {}
    }
    Ok(Findings {
        sample,
        battery: choice.battery(),
        report,
    })
}

pub fn too_few(name: &str, found: u64, wanted: u64) -> String {
    format!("{name} has only {found} numbers, not {wanted}; leave out -n to test them all")
}

/// How many numbers to take, or `None` for a whole file.
fn limit(sample: &mut Sample, choice: &Choice, count: Option<u64>) -> Result<Option<u64>> {
    let capacity = sample
        .streams()
        .and_then(SideBySide::capacity)
        .unwrap_or(u64::MAX);
    let count = match count {
        None if sample.has_end() => return Ok(None),
        None if choice.has_points() => choice.default_count(sample.width())?,
        None => choice.default_count(sample.width())?.min(capacity),
        Some(count) => count,
    };
    if count > capacity {
        sample.notes.push(format!(
            "These streams hold only {capacity} numbers in all, and then each runs into the next \
             stream. If two of them overlap, that alone may fail a test."
        ));
    }
    Ok(Some(count))
}

/// Whether the digits that rounding removed must be filled in. Adds a note that says so.
fn needs_filling(
    rounding: Rounding,
    tests: &[Test],
    size: Option<u64>,
    as_is: bool,
    notes: &mut Vec<String>,
) -> bool {
    // A file whose end has not been seen may be as long as this.
    let n = size.unwrap_or(1_000_000_000_000);
    let is_swayed = tests
        .iter()
        .any(|test| test.is_swayed(rounding.largest_step(), n));
    let effect = match (is_swayed, as_is) {
        (false, _) if rounding.largest_step() < 5e-10 => return false,
        (false, _) => "too finely to affect these tests",
        (true, true) => "which alone may fail a test",
        (true, false) => {
            "which alone could fail a test, so the missing digits were filled in at random (--as-is prevents that)"
        }
    };
    notes.push(format!("The numbers are {rounding}, {effect}."));
    is_swayed && !as_is
}
