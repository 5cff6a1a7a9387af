//! `--designs FILE`: a table of chosen designs, as a spreadsheet saves it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use regex::Regex;

use super::varied::MOST_DESIGNS;
use crate::design::Design;

const MOST_MEGABYTES: u64 = 4;

/// A title above the table is no longer than this many lines.
const LONGEST_TITLE: usize = 50;

/// A line's number, and its cells.
type Row = (u64, Vec<String>);

/// `is_used` tells whether the model has a place for a name. That shows where the headings are.
pub fn read(path: &Path, is_used: &dyn Fn(&str) -> bool) -> Result<Vec<Design>, String> {
    let read = || {
        let mut bytes = Vec::new();
        let most = MOST_MEGABYTES * 1_000_000;
        (File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)))
            .map_err(|error| error.to_string())?;
        if bytes.len() as u64 > most {
            return Err(format!(
                "it is longer than the limit of {MOST_MEGABYTES} MB"
            ));
        }
        let text = text::decode(&bytes).filter(|_| !bytes.starts_with(b"PK\x03\x04"));
        parse(&text.ok_or("it is not text. Save it as CSV")?, is_used)
    };
    read().map_err(|error| format!("cannot read the designs in {}: {error}", path.display()))
}

fn parse(text: &str, is_used: &dyn Fn(&str) -> bool) -> Result<Vec<Design>, String> {
    // The headings are the first row with the most names in use, or else with the most cells.
    let merit = |(_, cells): &Row| {
        let filled = cells.iter().filter(|it| !it.is_empty());
        (
            filled.clone().filter(|it| is_used(it)).count(),
            filled.count(),
        )
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Of equals the last is taken, so a lone column is not cut at its decimal commas.
    let tables = [b',', b'\t', b';'].into_iter().filter_map(|separator| {
        let mut rows = rows(&text, separator);
        let start = (0..rows.len().min(LONGEST_TITLE))
            .rev()
            .max_by_key(|&at| merit(&rows[at]))?;
        Some((separator, rows.split_off(start)))
    });
    let (separator, rows) = tables
        .max_by_key(|it| merit(&it.1[0]))
        .ok_or("it is empty")?;
    let ((_, names), rows) = rows.split_first().expect("it has headings");
    if rows.is_empty() {
        return Err("it has no design below its headings".into());
    } else if rows.len() > MOST_DESIGNS {
        return Err(format!(
            "it has {} designs, and the limit is {MOST_DESIGNS}",
            rows.len()
        ));
    }

    let commas = Commas::new(separator == b';' && names.len() > 1);
    let (mut designs, mut lines) = (Vec::new(), BTreeMap::new());
    for (line, cells) in rows {
        let mut settings = Vec::new();
        for column in 0..names.len().max(cells.len()) {
            match [names, cells].map(|row| row.get(column).filter(|it| !it.is_empty())) {
                [Some(name), Some(cell)] => {
                    let value = commas.to_point(cell).ok_or(format!(
                        "the comma of {cell} in line {line} may mark decimals or thousands. Write a decimal point, or leave the comma out"
                    ))?;
                    settings.push((name.clone(), value));
                }
                [Some(name), None] => return Err(format!("line {line} has no value for {name}")),
                [None, Some(cell)] => return Err(format!("{cell} in line {line} has no heading")),
                [None, None] => {}
            }
        }
        let design = Design::new(settings);
        if let Some(first) = lines.insert(design.clone(), line) {
            return Err(format!("lines {first} and {line} both have {design}"));
        }
        designs.push(design);
    }
    Ok(designs)
}

/// Those that are not empty.
fn rows(text: &str, separator: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader
        .delimiter(separator)
        .has_headers(false)
        .flexible(true);
    let records = reader.from_reader(text.as_bytes()).into_records().flatten();
    let rows = records.map(|record| {
        // The reader's place is before any empty lines that it then passed over.
        let line = record.position().map_or(0, |at| {
            let empty = text
                .bytes()
                .skip(at.byte() as usize)
                .take_while(|&it| it == b'\n');
            at.line() + empty.count() as u64
        });
        (
            line,
            Vec::from_iter(record.iter().map(|it| it.trim().to_owned())),
        )
    });
    rows.filter(|(_, cells)| cells.iter().any(|it| !it.is_empty()))
        .collect()
}

/// Turns decimal commas into the points that programs read.
struct Commas {
    /// A spreadsheet writes semicolons between cells where commas mark decimals.
    are_decimal: bool,
    decimal: Regex,
    thousands: Regex,
}

impl Commas {
    fn new(are_decimal: bool) -> Self {
        let regex = |text| Regex::new(text).expect("it is valid");
        Self {
            are_decimal,
            decimal: regex(r"^[-+]?([0-9]+|[0-9]{1,3}(\.[0-9]{3})+),[0-9]+([eE][-+]?[0-9]+)?$"),
            thousands: regex(r"^[-+]?[1-9][0-9]{0,2},[0-9]{3}$"),
        }
    }

    /// `None` if the cell has two readings.
    fn to_point(&self, cell: &str) -> Option<String> {
        match self.decimal.is_match(cell) {
            true if !self.are_decimal && self.thousands.is_match(cell) => None,
            true => Some(cell.replace('.', "").replace(',', ".")),
            false => Some(cell.to_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> Result<String, String> {
        let designs = parse(text, &|name| ["s", "mean time"].contains(&name))?;
        Ok(Vec::from_iter(designs.iter().map(Design::to_string)).join("|"))
    }

    #[test]
    fn a_table_opens_however_it_was_saved() {
        for text in [
            "s,mean time\n1,0.5\n2,1.25",
            "s;mean time\r\n1;0,5\r\n;\r\n2;1,25\r\n\r\n",
            "sep=;\nPolicies, March, second try;;\n;;\n;s;mean time;\n;1;0,5;\n;2;1,25;\n",
            "Policies\r\"s\",\"mean time\"\r1,\"0,5\"\r2,\"1,25\"\r",
            "s\tmean time\n 1 \t0,5\n2\t1.25\n",
        ] {
            assert_eq!(
                names(text).unwrap(),
                "s=1 mean time=0.5|s=2 mean time=1.25",
                "{text}"
            );
        }
        assert_eq!(
            names("My designs\ns\n0,5\nfast, cheap\n").unwrap(),
            "s=0.5|s=fast, cheap"
        );
        assert_eq!(names("s;t\n1.234,5;1,000\n").unwrap(), "s=1234.5 t=1.000");
    }

    #[test]
    fn each_mistake_is_named_with_its_line() {
        for (text, cause) in [
            ("\n\n", "it is empty"),
            ("s,t\n", "no design"),
            ("s,t\n1,2\n\n3\n", "line 4 has no value for t"),
            ("s,t\n1,2,5\n", "5 in line 2 has no heading"),
            ("s,t\n1,2\n1,2\n", "lines 2 and 3 both have s=1 t=2"),
            ("s,t\n1,\"2,500\"\n", "decimals or thousands"),
        ] {
            let error = names(text).unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
