//! Recognizes a ReqIF file, and reads all its documents.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{
    ListedProductRequirement, RequirementCollector, check_file_size, extract_members,
    has_member_with_extension, is_zip_archive, quoted,
};

use crate::codes;
use crate::document::{SpecObject, read_document};

/// How much of a file is searched for the root element. This is enough to get past a banner
/// comment.
const MAX_SEARCHED_BYTES: usize = 1 << 14;
const FILE_EXTENSION: &str = ".reqif";

/// Whether a file is a ReqIF document, or an archive that has one.
pub fn is_reqif(bytes: &[u8]) -> bool {
    if is_zip_archive(bytes) {
        return has_member_with_extension(bytes, FILE_EXTENSION);
    }
    // Dropping the zero bytes turns UTF-16 markup into ASCII.
    let head = bytes.iter().take(MAX_SEARCHED_BYTES).filter(|byte| (1..128).contains(*byte));
    let head: String = head.map(|&byte| char::from(byte)).collect();
    head.trim_start().starts_with('<') && head.contains("REQ-IF")
}

/// Reads the requirements of a ReqIF document, or of every document in an archive.
pub fn read_reqif(bytes: Vec<u8>) -> Result<Vec<ListedProductRequirement>, Diagnostic> {
    check_file_size(&bytes)?;
    let documents =
        if is_zip_archive(&bytes) { extract_members(&bytes, FILE_EXTENSION)? } else { vec![bytes] };
    let mut collector = RequirementCollector::default();
    for document in documents {
        for SpecObject { line_number: line, requirement } in read_document(document)? {
            let id = requirement.id.clone();
            collector.add(requirement, line).map_err(|first_line| {
                let id = quoted(&id);
                let message =
                    format!("{id} is the id of two requirements, on lines {first_line} and {line}");
                Diagnostic::error(codes::DUPLICATE_ID, message).at_line(line)
            })?;
        }
    }
    Ok(collector.finish())
}
