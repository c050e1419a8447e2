//! Checks the size of a file, and decodes its bytes as text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use hextag_diagnostic::Diagnostic;

use crate::codes;

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: usize = 100_000_000;

/// Refuses a file that is larger than [`MAX_FILE_BYTES`].
pub fn check_file_size(bytes: &[u8]) -> Result<(), Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES {
        let message = "the file is over 100 MB, which is the limit";
        return Err(Diagnostic::error(codes::TOO_LARGE, message));
    }
    Ok(())
}

/// Decodes UTF-8, UTF-16 or Windows-1252. Binary data and damaged text are errors.
pub fn decode_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    let (text, encoding, is_damaged) = detect_encoding(bytes).decode(bytes);
    let text = text.trim_end_matches('\0');
    if text.contains('\0') {
        return Err(Diagnostic::error(codes::NOT_TEXT, "the file holds binary data, not text")
            .with_advice("save a table as CSV or xlsx", []));
    }
    if is_damaged {
        let before_damage = text.split('\u{FFFD}').next().unwrap_or_default();
        let line = before_damage.matches('\n').count() as u32 + 1;
        let message = format!("line {line} has bytes that are not valid {} text", encoding.name());
        return Err(Diagnostic::error(codes::DAMAGED_TEXT, message)
            .at_line(line)
            .with_advice("save the file again as UTF-8", []));
    }
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}

/// Text that has no byte-order mark and does not look like Unicode is assumed to be Windows-1252.
fn detect_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    match bytes {
        [1..=255, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, _, ..] => UTF_16BE,
        _ if is_mostly_utf8(bytes) => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// A UTF-8 file with one stray byte must be reported as damaged. Reading it as Windows-1252 would
/// silently turn every Ø into two other letters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid_non_ascii_count = 0;
    let mut invalid_sequence_count = 0;
    for chunk in bytes.utf8_chunks() {
        valid_non_ascii_count += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid_sequence_count += usize::from(!chunk.invalid().is_empty());
    }
    valid_non_ascii_count >= invalid_sequence_count
}
