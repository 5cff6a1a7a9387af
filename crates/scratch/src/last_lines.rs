//! The end of what a failed program printed, which most often says why it failed.

const MOST_LINES: usize = 5;
const LONGEST_LINE: usize = 200;

pub fn last_lines(text: &str) -> Vec<String> {
    let lines = text.lines().rev();
    let telling = lines.filter(|line| !line.trim().is_empty() && !is_backtrace(line));
    let printable = |line: &str| {
        let letters = line.chars().filter(|&c| c == '\t' || !c.is_control());
        letters.take(LONGEST_LINE).collect()
    };
    let mut last: Vec<_> = telling.take(MOST_LINES).map(printable).collect();
    last.reverse();
    last
}

/// gfortran prints a long backtrace after its error message.
fn is_backtrace(line: &str) -> bool {
    line.starts_with('#') && line.contains(" 0x")
        || line.starts_with("\tat ")
        || line.contains("Backtrace")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_backtrace_does_not_hide_the_error() {
        let frames = "#9  0x7fcd75446304 in main\n\tat ../csu/libc-start.c:360\n".repeat(6);
        let text = format!(
            "Fortran runtime error: End of file\n\nError termination. Backtrace:\n{frames}"
        );
        assert_eq!(
            super::last_lines(&text),
            ["Fortran runtime error: End of file"]
        );
    }
}
