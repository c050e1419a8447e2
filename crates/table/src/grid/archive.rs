//! Zip archives, which workbooks and `.reqifz` files both are.

use std::io::{self, Cursor, Read};

use crate::TableError;

const MAX_UNPACKED: u64 = 500_000_000;

pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// Returns the members whose names end in `extension`. The other members are decompressed too,
/// because an archive may declare false sizes. That bounds the work of whatever opens it next.
pub(crate) fn extract_members(bytes: &[u8], extension: &str) -> Result<Vec<Vec<u8>>, TableError> {
    read_members(bytes, extension)
        .map_err(|error| TableError::new(format!("the archive cannot be read: {error}"), None))
}

fn read_members(bytes: &[u8], extension: &str) -> io::Result<Vec<Vec<u8>>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut contents = Vec::new();
    let mut remaining_bytes = MAX_UNPACKED;
    for index in 0..archive.len() {
        let member = archive.by_index(index)?;
        let name = String::from_utf8_lossy(member.name_raw()).to_lowercase();
        let mut member = member.take(remaining_bytes);
        if name.ends_with(extension) && !name.starts_with("__macosx/") {
            let mut content = Vec::new();
            member.read_to_end(&mut content)?;
            contents.push(content);
        } else {
            io::copy(&mut member, &mut io::sink())?;
        }
        remaining_bytes = member.limit();
        if remaining_bytes == 0 {
            return Err(io::Error::other("it unpacks to more than 500 MB, which is the limit"));
        }
    }
    Ok(contents)
}
