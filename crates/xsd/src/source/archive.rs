//! The schema files in a zip, and in the zips inside it. Nothing is written to disk.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use zip::ZipArchive;

use super::{file_name, has_extension, is_hidden};
use crate::codes;

const MAX_UNPACKED_MIB: u64 = 256;
const MAX_ZIP_DEPTH: usize = 4;
const MAX_FILE_COUNT: usize = 2000;

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK")
}

/// Each file's path starts with that of the archive.
pub fn unpack(path: &Path, bytes: &[u8]) -> Result<Vec<(PathBuf, Vec<u8>)>, Diagnostic> {
    let mut unpacker = Unpacker { files: Vec::new(), remaining_bytes: MAX_UNPACKED_MIB << 20 };
    unpacker.unpack(path, bytes, 1)?;
    unpacker.files.sort();
    Ok(unpacker.files)
}

struct Unpacker {
    files: Vec<(PathBuf, Vec<u8>)>,
    remaining_bytes: u64,
}

impl Unpacker {
    fn unpack(&mut self, path: &Path, bytes: &[u8], depth: usize) -> Result<(), Diagnostic> {
        let unpack_error = |cause: &dyn std::fmt::Display| {
            Diagnostic::error(codes::UNREADABLE, format!("cannot unpack it: {cause}")).in_file(path)
        };
        let mut archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|error| unpack_error(&error))?;
        for index in 0..archive.len() {
            let name = archive
                .name_for_index(index)
                .and_then(Result::ok)
                .unwrap_or_default()
                .replace('\\', "/");
            let entry_path = path.join(name.trim_start_matches('/'));
            let is_nested_zip = has_extension(&entry_path, "zip") && depth < MAX_ZIP_DEPTH;
            if is_hidden(file_name(&name))
                || name.ends_with('/')
                || !is_nested_zip && !has_extension(&entry_path, "xsd")
            {
                continue;
            }
            let entry = archive.by_index(index).map_err(|error| unpack_error(&error))?;
            let mut content = Vec::new();
            entry
                .take(self.remaining_bytes + 1)
                .read_to_end(&mut content)
                .map_err(|error| unpack_error(&error))?;
            let size = content.len() as u64;
            if size > self.remaining_bytes || self.files.len() >= MAX_FILE_COUNT {
                let cause = format!(
                    "it holds more than {MAX_UNPACKED_MIB} MiB or {MAX_FILE_COUNT} schemas, which is the limit"
                );
                return Err(unpack_error(&cause));
            }
            self.remaining_bytes -= size;
            if !is_nested_zip {
                self.files.push((entry_path, content));
            } else if is_zip(&content) {
                self.unpack(&entry_path, &content, depth + 1)?;
            }
        }
        Ok(())
    }
}
