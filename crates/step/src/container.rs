//! Unpacks and decodes a file's bytes to get its text.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use hextag_diagnostic::Diagnostic;

use crate::codes;

const MAX_UNPACKED_BYTES: u64 = 2_000_000_000;
/// How much of a file is searched for its first keyword. This is enough to get past a banner
/// comment.
const MAX_HEAD_BYTES: usize = 1 << 14;
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

/// Whether the bytes are a Part 21 file, or an archive that may hold one.
pub fn is_step(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(GZIP_SIGNATURE) || is_part_21(bytes)
}

fn is_part_21(bytes: &[u8]) -> bool {
    let head = decode(bytes[..bytes.len().min(MAX_HEAD_BYTES)].to_vec());
    let mut remaining_text = head.trim_start();
    while let Some((_, after_comment)) =
        remaining_text.strip_prefix("/*").and_then(|remaining_text| remaining_text.split_once("*/"))
    {
        remaining_text = after_comment.trim_start();
    }
    remaining_text.get(..12).is_some_and(|start| start.eq_ignore_ascii_case("ISO-10303-21"))
}

/// The text of the one Part 21 file in `bytes`, unpacked and decoded.
pub(crate) fn extract_text(bytes: Vec<u8>) -> Result<String, Diagnostic> {
    let archive_error = |error: io::Error| {
        Diagnostic::error(codes::UNREADABLE_ARCHIVE, format!("the archive cannot be read: {error}"))
    };
    let files = if bytes.starts_with(ZIP_SIGNATURE) {
        unzip(&bytes).map_err(archive_error)?
    } else if bytes.starts_with(GZIP_SIGNATURE) {
        vec![
            read_with_limit(flate2::read::MultiGzDecoder::new(&bytes[..]), Vec::new())
                .map_err(archive_error)?,
        ]
    } else {
        vec![bytes]
    };
    match <[_; 1]>::try_from(files) {
        Ok([bytes]) if is_part_21(&bytes) => Ok(decode(bytes)),
        Err(all_files) if all_files.len() > 1 => {
            Err(Diagnostic::error(codes::SEVERAL_MODELS, "the archive holds several STEP files")
                .with_advice("unpack it, and choose one", []))
        }
        _ => Err(Diagnostic::error(
            codes::NO_MODEL,
            "this is an archive or a workbook, with no STEP model in it",
        )),
    }
}

/// The first two members that are STEP files. Only the start of the second is read, since it is
/// enough to know that there are several.
fn unzip(bytes: &[u8]) -> io::Result<Vec<Vec<u8>>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut step_files = Vec::new();
    for index in 0..archive.len() {
        let mut member = archive.by_index(index)?;
        let mut head = Vec::new();
        member.by_ref().take(MAX_HEAD_BYTES as u64).read_to_end(&mut head)?;
        if is_part_21(&head) {
            step_files.push(if step_files.is_empty() {
                read_with_limit(member, head)?
            } else {
                head
            });
        }
        if step_files.len() > 1 {
            break;
        }
    }
    Ok(step_files)
}

/// Appends the rest of `reader` to `bytes`, and fails if the result reaches `MAX_UNPACKED_BYTES`.
fn read_with_limit(reader: impl Read, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    reader.take(MAX_UNPACKED_BYTES).read_to_end(&mut bytes)?;
    if bytes.len() as u64 >= MAX_UNPACKED_BYTES {
        return Err(io::Error::other("it unpacks to more than 2 GB, which is the limit"));
    }
    Ok(bytes)
}

/// Part 21 is ASCII or UTF-8, but exporters and editors write their own code page or UTF-16 too.
fn decode(bytes: Vec<u8>) -> String {
    let detected_encoding =
        Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(match bytes[..] {
            [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
            [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
            _ => None,
        });
    match detected_encoding {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    }
}
