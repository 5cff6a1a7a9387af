//! Numbers written as a value in a programming language, such as NumPy's `array([0.1, 0.2])`,
//! R's `x <- c(0.1, 0.2)` or MATLAB's `x = [0.1 0.2; 0.3 0.4];`.

use super::kinds::Kind;
use super::lines::Line;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// Functions that only wrap numbers.
const WRAPPERS: [&str; 4] = ["array", "c", "structure", "tensor"];
/// More of them, which are written after `np.` and may end in a size, as in `np.float64`.
const NUMPY: [&str; 5] = ["array", "asarray", "float", "int", "uint"];
/// Arguments that follow the numbers and describe them.
const DESCRIPTIONS: [&str; 4] = ["dtype", "shape", "dim", ".Dim"];

/// Turns the lines of such a value into plain numbers with spaces between them.
#[derive(Default)]
pub struct Literal {
    /// How many brackets are open.
    depth: usize,
    /// Whether the numbers have ended, and the rest of the value only describes them.
    is_describing: bool,
}

impl Literal {
    /// If such a value starts in `head`, rewrites its lines there, and returns what can rewrite the rest.
    pub fn find(head: &mut [Line]) -> Option<Self> {
        let starts_with_number = |line: &Line| {
            let first = line.row().split([' ', '\t', ',', ';']).next();
            first.is_some_and(|cell| Kind::of(cell).is_numeric())
        };
        for i in 0..head.len() {
            let is_last = || !head[i + 1..].iter().any(starts_with_number);
            if let Some(at) = opening(&head[i], is_last) {
                let mut literal = Self::default();
                let value = head[i].text[at..].to_owned();
                head[i].set_text(value);
                head[i..].iter_mut().for_each(|line| literal.rewrite(line));
                return Some(literal);
            } else if starts_with_number(&head[i]) && Kind::of(head[i].row()) != Kind::Word {
                break;
            }
        }
        None
    }

    pub fn rewrite(&mut self, line: &mut Line) {
        if line.comment().is_none() && !line.is_blank() {
            let numbers = self.numbers(&line.text);
            line.set_text(numbers);
        }
    }

    fn numbers(&mut self, text: &str) -> String {
        let is_mark = |c: char| c.is_whitespace() || "[](){},;=".contains(c);
        // MATLAB ends a line with three dots if the value goes on.
        let text = text.trim_end().strip_suffix("...").unwrap_or(text);
        let mut numbers = String::new();
        for piece in text.split_inclusive(is_mark) {
            let word = piece.trim_end_matches(is_mark);
            self.is_describing |= self.depth > 0 && DESCRIPTIONS.contains(&word);
            let is_call = piece.ends_with('(') && is_wrapper(word);
            if !word.is_empty() && !self.is_describing && !is_call {
                // R marks an integer with L.
                let integer = word
                    .strip_suffix('L')
                    .filter(|digits| digits.parse::<i64>().is_ok());
                numbers.extend([integer.unwrap_or(word), " "]);
            }
            if piece.ends_with(OPENERS) {
                self.depth += 1;
            } else if piece.ends_with(CLOSERS) {
                self.depth = self.depth.saturating_sub(1);
                self.is_describing &= self.depth > 0;
            }
        }
        numbers
    }
}

fn is_wrapper(name: &str) -> bool {
    match name.strip_prefix("np.").or(name.strip_prefix("numpy.")) {
        Some(name) => NUMPY.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit())),
        None => WRAPPERS.contains(&name),
    }
}

/// Where in `line` such a value opens. `is_last` says whether no plain numbers follow the line.
fn opening(line: &Line, is_last: impl Fn() -> bool) -> Option<usize> {
    let text = line.text.as_str();
    let opens_here = |&at: &usize| {
        let (before, value) = text.split_at(at);
        let name = before
            .rsplit(|c: char| !c.is_alphanumeric() && !"._".contains(c))
            .next();
        let is_call = value.starts_with('(') && name.is_some_and(is_wrapper);
        let is_assigned = ["=", "<-", ":"]
            .iter()
            .any(|sign| before.trim_end().ends_with(sign));
        // `Line` itself removes the brackets of a plain list, and that keeps any decimal commas.
        let is_nested = ["],[", "], [", "np."]
            .iter()
            .any(|mark| value.contains(mark));
        let has_rows = value.contains(';') && value.contains('.');
        let is_bare =
            before.trim().is_empty() && (!value.starts_with('[') || is_nested || has_rows);
        if !(is_call || is_assigned || is_bare) {
            return false;
        }
        let mut trial = Literal::default();
        let numbers = trial.numbers(value);
        let is_open = trial.depth > 0;
        let first = numbers.split_whitespace().next();
        // A title such as "range = [0, 1]" is closed on its line, and the numbers come after it.
        first.map_or(is_open, |cell| Kind::of(cell).is_numeric())
            && (is_call || is_open || is_last())
    };
    let mut brackets = text.match_indices(OPENERS).map(|(at, _)| at).take(3);
    brackets
        .find(opens_here)
        .filter(|_| line.comment().is_none())
}
