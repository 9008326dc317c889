//! From the text of a transcript, or of a Markdown page, to its cases.

use super::mark;

#[derive(Default)]
pub struct Case {
    pub title: String,
    pub entries: Vec<Entry>,
}

#[derive(Default)]
pub struct Entry {
    /// Counts from 1.
    pub line: usize,
    /// Those given since the entry before it, as names with their text.
    pub files: Vec<(String, String)>,
    pub text: String,
    pub output: Vec<String>,
    pub diagnostics: Vec<String>,
}

type NumberedLine<'a> = (usize, &'a str);

pub fn transcript(text: &str) -> Result<Vec<Case>, String> {
    cases((1..).zip(text.lines()))
}

/// Each `semlab` block starts a case.
pub fn markdown(text: &str) -> Result<Vec<Case>, String> {
    let mut all = Vec::new();
    let mut lines = (1..).zip(text.lines());
    while let Some((_, line)) = lines.next() {
        let Some((fence, info)) = fence_of(line) else { continue };
        let indent = line.len() - line.trim_start().len();
        let closes = |line: &str| {
            fence_of(line).is_some_and(|(other, info)| other.starts_with(fence) && info.is_empty())
        };
        let block: Vec<NumberedLine> = lines.by_ref().take_while(|(_, line)| !closes(line)).collect();
        if info.split([' ', ',']).next() == Some("semlab") {
            all.extend(cases(block.into_iter().map(|(number, line)| (number, unindented(line, indent))))?);
        }
    }
    Ok(all)
}

/// The marks that open or close a block, and what follows them.
fn fence_of(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let mark = line.chars().next().filter(|first| "`~".contains(*first))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains('`')).then_some((fence, info.trim()))
}

fn unindented(line: &str, indent: usize) -> &str {
    &line[indent.min(line.len() - line.trim_start_matches([' ', '\t']).len())..]
}

fn cases<'a>(lines: impl Iterator<Item = NumberedLine<'a>>) -> Result<Vec<Case>, String> {
    let (mut cases, mut case, mut files) = (Vec::new(), Case::default(), Vec::new());
    let mut lines = lines.peekable();
    while let Some((number, line)) = lines.next() {
        let mut continuation = || {
            let next =
                || lines.next_if(|(_, line)| line.starts_with(mark::MORE) || *line == mark::MORE.trim_end());
            std::iter::from_fn(next)
                .map(|(_, line)| line.get(mark::MORE.len()..).unwrap_or_default())
                .collect::<Vec<_>>()
        };
        if let Some(title) = line.strip_prefix(mark::TITLE) {
            cases
                .push(std::mem::replace(&mut case, Case { title: title.trim().to_owned(), entries: vec![] }));
            files.clear();
        } else if let Some(name) = line.strip_prefix(mark::FILE) {
            files.push((
                name.trim().to_owned(),
                continuation().iter().flat_map(|line| [line, "\n"]).collect(),
            ));
        } else if let Some(first) = line.strip_prefix(mark::ENTRY) {
            let text = [vec![first], continuation()].concat().join("\n");
            case.entries.push(Entry {
                line: number,
                files: std::mem::take(&mut files),
                text,
                ..Entry::default()
            });
        } else if !line.trim().is_empty() {
            let Some(entry) = case.entries.last_mut() else {
                return Err(format!(
                    "line {number}: expected `# title`, `@ file` or `> entry` before any output"
                ));
            };
            match line.strip_prefix(mark::DIAGNOSTIC) {
                Some(words) => entry.diagnostics.push(words.to_owned()),
                None => entry.output.push(line.to_owned()),
            }
        }
    }
    cases.push(case);
    cases.retain(|case| !case.entries.is_empty());
    Ok(cases)
}
