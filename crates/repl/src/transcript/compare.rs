//! Whether what an entry gave is what its transcript says.

use super::{ANYTHING, mark};

/// Without blank lines, and with each run of spaces as one.
pub fn squeezed<'a>(lines: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let squeeze = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    lines.into_iter().map(squeeze).filter(|line| !line.is_empty()).collect()
}

pub fn output_matches(expected: &[String], actual: &[String]) -> bool {
    // The numbers of actual lines that the expected lines so far can account for, in rising order.
    let mut reached = vec![0];
    for pattern in squeezed(expected.iter().map(String::as_str)) {
        reached = match reached.first() {
            Some(first) if pattern == ANYTHING => (*first..=actual.len()).collect(),
            _ => {
                let fits =
                    |index: &usize| actual.get(*index).is_some_and(|line| line_matches(&pattern, line));
                reached.into_iter().filter(fits).map(|index| index + 1).collect()
            }
        };
    }
    reached.last() == Some(&actual.len())
}

/// Whether some line of `report` has `words`, in any letter case.
pub fn report_contains(report: &str, words: &str) -> bool {
    let words = squeezed([&*words.to_lowercase()]).concat();
    let contains = |line: &String| match words.strip_prefix(mark::LITERAL) {
        Some(literal) => line.contains(literal),
        None => has_in_order(line, words.split(ANYTHING)),
    };
    squeezed(report.to_lowercase().lines()).iter().any(contains)
}

fn line_matches(pattern: &str, line: &str) -> bool {
    if let Some(literal) = pattern.strip_prefix(mark::LITERAL) {
        return line == literal;
    }
    match pattern.split(ANYTHING).collect::<Vec<_>>()[..] {
        [first, ref middle @ .., last] => {
            let between = line.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
            between.is_some_and(|between| has_in_order(between, middle.iter().copied()))
        }
        _ => line == pattern,
    }
}

fn has_in_order<'a>(text: &str, mut parts: impl Iterator<Item = &'a str>) -> bool {
    parts.try_fold(text, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(expected: &str, actual: &str) -> bool {
        output_matches(&expected.lines().map(str::to_owned).collect::<Vec<_>>(), &squeezed(actual.lines()))
    }

    #[test]
    fn dots_stand_for_any_text_or_any_lines() {
        assert!(matches("a...d", "a b c d"));
        assert!(matches("...\nb\n...", "a\nb"));
        assert!(matches("...", ""));
        assert!(!matches("ab...bc", "abc"));
        assert!(!matches("...\nb", "b\nc"));
        assert!(!matches("a...", "a\nb"));
    }

    #[test]
    fn spaces_and_blank_lines_count_for_nothing() {
        assert!(matches("a   b\n\nc", "  a b\nc\n\n"));
        assert!(!matches("a b", "ab"));
    }

    #[test]
    fn a_literal_line_has_no_wildcards() {
        assert!(matches("= [1,...]", "[1,...]"));
        assert!(!matches("= [1,...]", "[1,2]"));
    }
}
