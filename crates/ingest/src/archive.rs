//! Unpacks zip archives, such as workbooks and `.reqifz` files.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use hextag_diagnostic::Diagnostic;
use zip::ZipArchive;

use crate::codes;

const MAX_UNPACKED_BYTES: u64 = 500_000_000;

pub fn is_zip_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Whether the name of some member ends in `extension`. Nothing is decompressed.
pub fn has_member_with_extension(bytes: &[u8], extension: &str) -> bool {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else { return false };
    (0..archive.len()).any(|index| {
        archive.by_index_raw(index).is_ok_and(|member| has_extension(member.name_raw(), extension))
    })
}

/// Returns the members whose names end in `extension`.
pub fn extract_members(bytes: &[u8], extension: &str) -> Result<Vec<Vec<u8>>, Diagnostic> {
    let members = unpack(bytes, |name| has_extension(name, extension))?;
    Ok(members.into_iter().map(|(_, content)| content).collect())
}

/// Returns the path and content of each member whose path `is_wanted` accepts.
pub fn extract_named_members(
    bytes: &[u8],
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<(String, Vec<u8>)>, Diagnostic> {
    unpack(bytes, |name| is_wanted(&String::from_utf8_lossy(name)))
}

/// Refuses an archive that is damaged or unpacks to over 500 MB, before a library with no such
/// limit opens it.
pub fn check_unpacked_size(bytes: &[u8]) -> Result<(), Diagnostic> {
    unpack(bytes, |_| false).map(drop)
}

fn has_extension(member_name: &[u8], extension: &str) -> bool {
    let name = String::from_utf8_lossy(member_name).to_lowercase();
    name.ends_with(extension) && !name.starts_with("__macosx/")
}

/// Members that are not wanted are decompressed too, because an archive may declare false sizes.
fn unpack(
    bytes: &[u8],
    is_wanted: impl Fn(&[u8]) -> bool,
) -> Result<Vec<(String, Vec<u8>)>, Diagnostic> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged_archive_error)?;
    let mut contents = Vec::new();
    let mut remaining_bytes = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged_archive_error)?;
        let should_extract = is_wanted(member.name_raw());
        let path = String::from_utf8_lossy(member.name_raw()).into_owned();
        let mut member = member.take(remaining_bytes);
        if should_extract {
            let mut content = Vec::new();
            member.read_to_end(&mut content).map_err(damaged_archive_error)?;
            contents.push((path, content));
        } else {
            io::copy(&mut member, &mut io::sink()).map_err(damaged_archive_error)?;
        }
        remaining_bytes = member.limit();
        if remaining_bytes == 0 {
            let message = "the file unpacks to more than 500 MB, which is the limit";
            return Err(Diagnostic::error(codes::TOO_LARGE, message));
        }
    }
    Ok(contents)
}

fn damaged_archive_error(error: impl Display) -> Diagnostic {
    Diagnostic::error(codes::DAMAGED_ARCHIVE, format!("the file cannot be unpacked: {error}"))
}
