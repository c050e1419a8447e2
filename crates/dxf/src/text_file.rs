//! Recognizes a DXF file, and decodes it to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};
use hextag_diagnostic::Diagnostic;

use crate::{binary, codes};

const MAX_FILE_BYTES: usize = 200_000_000;

/// Whether the file begins with a section, after any comments.
pub fn is_dxf(bytes: &[u8]) -> bool {
    if bytes.starts_with(binary::SIGNATURE) {
        return true;
    }
    let start = &bytes[..bytes.len().min(8192)];
    let encoding = Encoding::for_bom(start).map_or(WINDOWS_1252, |(encoding, _)| encoding);
    let (text, ..) = encoding.decode(start);
    let mut lines = split_lines(text.trim_start()).map(str::trim);
    while let (Some(code), Some(value)) = (lines.next(), lines.next()) {
        if code != "999" {
            return code == "0" && value == "SECTION";
        }
    }
    false
}

/// Lines end in a line feed, with or without a carriage return, or in a carriage return alone.
pub(crate) fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    let separator = if text.contains('\n') { '\n' } else { '\r' };
    text.split(separator).map(|line| line.trim_end_matches('\r'))
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES {
        let message = format!(
            "the file is larger than {} MB, which is the limit",
            MAX_FILE_BYTES / 1_000_000
        );
        return Err(Diagnostic::error(codes::FILE_TOO_COMPLEX, message));
    }
    Ok(match bytes.strip_prefix(binary::SIGNATURE) {
        Some(groups) => Cow::Owned(decode_text(&binary::to_text(groups)).into_owned()),
        None => decode_text(bytes),
    })
}

/// Files are in UTF-8 since AutoCAD 2007. Older ones name their Windows code page in the header.
fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    if std::str::from_utf8(bytes).is_ok() {
        return encoding_rs::UTF_8.decode(bytes).0;
    }
    let header = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]).to_uppercase();
    let code_page =
        header.split_once("ANSI_").and_then(|(_, after)| after.split_whitespace().next());
    let label = match code_page.unwrap_or("1252") {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes()).unwrap_or(WINDOWS_1252).decode(bytes).0
}
