//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use semlab_syntax::{Diagnostic, Result, limits};
use std::borrow::Cow;
use std::io::{self, Read};

/// Reads no more than one byte past `limit`, which is enough for [`text`] to refuse it.
pub fn read_bounded(input: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of the input called `name`, with `\n` for every line end.
pub fn text(bytes: &[u8], name: &str) -> Result<String> {
    if bytes.len() > limits::current().source {
        let mut refusal = limits::too_long();
        refusal.message += &format!(" by `{name}`");
        return Err(refusal);
    }
    let text = characters(bytes);
    if text.contains('\0') {
        return Err(
            Diagnostic::error(format!("`{name}` is not text")).hint("save it as plain text, in UTF-8")
        );
    }
    // Ctrl-Z ends a file that came from DOS.
    Ok(with_plain_line_ends(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')))
}

pub fn with_plain_line_ends(text: &str) -> String {
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

pub fn characters(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    encoding.decode_without_bom_handling(&bytes[mark..]).0
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros_from = |first| sample.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    match (zeros_from(0), zeros_from(1)) {
        (_, odd) if odd * 4 > sample.len() => UTF_16LE,
        (even, _) if even * 4 > sample.len() => UTF_16BE,
        _ if is_mostly_utf8(bytes) => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// One stray byte in a comment must not garble every `λ` of a file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    sound >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}
