//! Known values are printed through many formats. Each comes back right, or is marked with an option
//! that brings it back right. A plain format is never marked.

use std::fmt::Write;

use simrng::generators::Generator;

use super::{Model, RUNS, follow, read_with};
use crate::Figure;

/// The mark between thousands, and the decimal mark.
const LOCALES: [(&str, &str); 8] = [
    ("", "."),
    ("", "."),
    (",", "."),
    ("", ","),
    (".", ","),
    (" ", ","),
    ("\u{202f}", ","),
    ("'", "."),
];

/// `#` stands for the number, and `@` for its unit.
const LAYOUTS: [&str; 9] = [
    "Flow #@",
    " FLOW#@",
    "Flow: #@",
    "flow=#@, limit=8",
    "Flow ...... #@",
    "Flow (#@)",
    "| Flow | #@ |",
    "Link 2: flow #@ in all",
    "Link      Flow\nA  #@",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    None,
    Fixed(&'static str),
    /// The second is for values from 1000 on.
    Scaled(&'static str, &'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sign {
    Minus,
    Always,
    Trailing,
    Brackets,
    Words,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Exponent {
    None,
    C,
    Fortran,
}

#[derive(Debug)]
struct Format {
    layout: &'static str,
    locale: (&'static str, &'static str),
    decimals: usize,
    width: usize,
    exponent: Exponent,
    unit: Unit,
    sign: Sign,
    /// The values lie between these.
    range: (f64, f64),
    has_version: bool,
    has_other_figure: bool,
}

/// One replication's number.
struct Printed {
    text: String,
    /// What it means, and what its digits say without the words or brackets around them.
    meant: f64,
    bare: f64,
}

impl Format {
    fn choose(chooser: &mut Generator) -> Self {
        fn one<T: Copy>(chooser: &mut Generator, all: &[T]) -> T {
            all[(chooser.uniform() * all.len() as f64) as usize]
        }
        let units = [
            Unit::None,
            Unit::None,
            Unit::Fixed(" minutes"),
            Unit::Fixed("%"),
            Unit::Scaled(" kbit/s", " Mbit/s"),
            Unit::Scaled("", "k"),
        ];
        let signs = [
            Sign::Minus,
            Sign::Minus,
            Sign::Minus,
            Sign::Always,
            Sign::Trailing,
            Sign::Brackets,
            Sign::Words,
        ];
        let ranges = [
            (0.1, 0.9),
            (0.5, 9.0),
            (5.0, 7.0),
            (20.0, 900.0),
            (700.0, 1400.0),
            (11_000.0, 14_000.0),
            (12_100.0, 12_900.0),
            (8e5, 3e6),
            (-80.0, 120.0),
            (-1500.0, 1500.0),
            (-300.0, -100.0),
        ];
        let (layout, locale) = (one(chooser, &LAYOUTS), one(chooser, &LOCALES));
        Self {
            // In "FLOW1 079", nothing shows that the 1 is no part of the name.
            layout: if locale.0 == " " && layout == LAYOUTS[1] {
                LAYOUTS[0]
            } else {
                layout
            },
            locale,
            decimals: one(chooser, &[0, 0, 1, 2, 3, 3, 6]),
            width: one(chooser, &[0, 0, 4, 8, 14]),
            exponent: one(
                chooser,
                &[
                    Exponent::None,
                    Exponent::None,
                    Exponent::None,
                    Exponent::None,
                    Exponent::C,
                    Exponent::Fortran,
                ],
            ),
            unit: one(chooser, &units),
            sign: one(chooser, &signs),
            range: one(chooser, &ranges),
            has_version: one(chooser, &[false, true]),
            has_other_figure: one(chooser, &[false, true]),
        }
    }

    /// As `printf` prints in the C locale, with a space or a mark after the label.
    fn is_plain(&self) -> bool {
        self.locale == ("", ".")
            && matches!(self.unit, Unit::None | Unit::Fixed(_))
            && matches!(self.sign, Sign::Minus | Sign::Always)
            && (!self.layout.contains("W#") || self.width == 14 && self.decimals < 6)
    }

    /// Its numbers may be read in parts, and its words change too. One option mends only one of these.
    fn has_two_faults(&self) -> bool {
        let has_brackets = self.sign == Sign::Brackets || self.layout.contains('(');
        (self.locale.0 == " " || has_brackets && self.locale.1 == ",")
            && (matches!(self.unit, Unit::Scaled(..))
                || !matches!(self.sign, Sign::Minus | Sign::Always))
    }

    fn digits(&self, size: f64) -> (String, f64) {
        let decimals = self.decimals;
        let plain = match self.exponent {
            Exponent::None => format!("{size:.decimals$}"),
            _ => format!("{size:.0$e}", decimals.max(1)),
        };
        let (mantissa, power) = plain.split_once('e').unwrap_or((&plain, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let groups = whole
            .as_bytes()
            .rchunks(3)
            .rev()
            .map(String::from_utf8_lossy);
        let mut text = Vec::from_iter(groups).join(self.locale.0);
        if !fraction.is_empty() {
            text.extend([self.locale.1, fraction]);
        }
        let power: i32 = power.parse().unwrap();
        match self.exponent {
            Exponent::None => {}
            Exponent::C => write!(text, "e{power:+03}").unwrap(),
            Exponent::Fortran => write!(text, "D{power:+03}").unwrap(),
        }
        (text, plain.parse().unwrap())
    }

    fn print(&self, m: &mut Model) -> Printed {
        let value = self.range.0 + (self.range.1 - self.range.0) * m.generator.uniform();
        let (scale, unit) = match self.unit {
            Unit::None => (1.0, ""),
            Unit::Scaled(_, large) if value.abs() >= 1000.0 => (1000.0, large),
            Unit::Fixed(unit) | Unit::Scaled(unit, _) => (1.0, unit),
        };
        let (digits, size) = self.digits(value.abs() / scale);
        let (number, word) = match (self.sign, value < 0.0) {
            (Sign::Minus | Sign::Always, true) => (format!("-{digits}"), ""),
            (Sign::Always, false) => (format!("+{digits}"), ""),
            (Sign::Trailing, true) => (format!("{digits}-"), ""),
            (Sign::Brackets, true) => (format!("({digits})"), ""),
            (Sign::Words, is_negative) => (digits, if is_negative { " out" } else { " in" }),
            _ => (digits, ""),
        };
        let number = format!("{number:>0$}", self.width);
        let bare = if number.contains('(') || !word.is_empty() {
            size
        } else {
            size.copysign(value)
        };
        Printed {
            text: self
                .layout
                .replace('#', &number)
                .replace('@', &format!("{unit}{word}")),
            meant: size.copysign(value) * scale,
            bare,
        }
    }

    fn report(&self, m: &mut Model) -> Printed {
        let printed = self.print(m);
        if self.has_version {
            say!(m, "Version 1.2\n");
        }
        say!(m, "{}", printed.text);
        if self.has_other_figure {
            say!(
                m,
                "\nOther {}",
                format!("{:.2}", m.near(3)).replace('.', self.locale.1)
            );
        }
        printed
    }
}

/// Returns whether the format was marked, or else says how it breaks the law.
fn judge(format: &Format) -> Result<bool, String> {
    let printed = Vec::from_iter((0..RUNS).map(|run| {
        let generator = format!("mrg32k3a(stream={run})").parse().unwrap();
        format.report(&mut Model {
            run,
            generator,
            text: String::new(),
        })
    }));
    let report = |m: &mut Model| _ = format.report(m);
    // A figure in one unit throughout is right in that unit. Zero has none.
    let is_right = |figure: &Figure| {
        let pairs = || {
            figure
                .values
                .iter()
                .zip(&printed)
                .filter(|it| !it.0.is_nan())
        };
        let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * b.abs();
        let unit = pairs()
            .find(|it| it.1.bare != 0.0)
            .map_or(1.0, |it| it.1.meant / it.1.bare);
        [1.0, unit, unit.abs(), -unit.abs()]
            .iter()
            .enumerate()
            .any(|(index, unit)| {
                // A sign that every line writes in the same odd way is a part of the label.
                (index < 2 || format.sign == Sign::Trailing)
                    && pairs().all(|(value, it)| is_near(value * unit, it.meant))
            })
    };
    let findings = read_with(&report, None);
    let figures = Vec::from_iter(findings.figures.iter().filter(|it| it.label != "Other"));
    let is_whole = |figure: &&Figure| figure.values.iter().all(|it| !it.is_nan());
    let is_marked = figures.iter().any(|it| it.mark.is_some());
    let varies = printed.iter().any(|it| it.meant != printed[0].meant);
    let fail = |why: &str| {
        let lines = Vec::from_iter(printed.iter().take(4).map(|it| &it.text));
        Err(format!(
            "{why}: {lines:?}, with {} other figures",
            u8::from(format.has_other_figure)
        ))
    };
    if format.is_plain()
        && varies
        && !(findings.doubts.is_empty() && figures.len() == 1 && is_whole(&figures[0]))
    {
        return fail("a plain format is doubted");
    } else if varies
        && figures.is_empty()
        && findings.doubts.is_empty()
        && findings.left_out.is_empty()
    {
        return fail("lost");
    }
    // Nothing but another figure could show that `12.057` in every replication is not a decimal.
    let looks_decimal = format.locale.0 == "."
        && format.decimals == 0
        && !format.has_other_figure
        && printed.iter().all(|it| (1e3..1e6).contains(&it.bare.abs()));
    for figure in figures.iter().filter(|_| !looks_decimal) {
        // A number in one of several units may still have a doubtful comma.
        let settles = |option: &str| {
            let settled = &follow(&report, option).figures[0];
            match &settled.mark {
                None => is_right(settled),
                Some(mark) => (mark.remedies.iter())
                    .any(|it| is_right(&follow(&report, &it.option).figures[0])),
            }
        };
        match &figure.mark {
            None if !is_right(figure) => return fail(&format!("{} is misread", figure.label)),
            Some(mark)
                if !format.has_two_faults()
                    && !mark.remedies.iter().any(|it| settles(&it.option)) =>
            {
                return fail("no option settles it");
            }
            _ => {}
        }
    }
    Ok(is_marked)
}

fn try_formats(count: usize) {
    let mut chooser: Generator = "mrg32k3a(stream=99)".parse().unwrap();
    let formats = Vec::from_iter((0..count).map(|_| Format::choose(&mut chooser)));
    let outcomes = Vec::from_iter(formats.iter().map(judge));
    let marked = outcomes.iter().filter(|it| **it == Ok(true)).count();
    let plain = formats.iter().filter(|it| it.is_plain()).count();
    println!("{count} formats were tried, of which {plain} are plain; {marked} were marked");
    let broken = Vec::from_iter(outcomes.into_iter().filter_map(Result::err));
    assert!(
        broken.is_empty(),
        "{} break the law:\n{}",
        broken.len(),
        broken.join("\n")
    );
}

#[test]
fn every_mean_is_right_or_marked() {
    try_formats(400);
}

#[test]
#[ignore = "it takes half a minute"]
fn every_mean_is_right_or_marked_in_many_more_formats() {
    try_formats(5000);
}
