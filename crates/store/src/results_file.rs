//! The input of an import.

use hextag_measurement::ReportedResults;

/// One results file that has been read.
#[derive(Default)]
pub struct ResultsFile {
    /// The path as the user gave it.
    pub path: String,
    /// The path from the store's folder, by which outputs are kept from replacing the file.
    pub location: Option<String>,
    pub sha256: String,
    /// The file's name without its extension. Parts with no serial number are named after it.
    pub file_stem: String,
    pub results: ReportedResults,
    /// Why its values replace failed ones.
    pub replacement_reason: Option<String>,
    /// Whether an import with the same hash is removed, so that the file is stored afresh.
    pub replaces_earlier_import: bool,
    /// The layouts to remember if the file is stored. See [`crate::ReadTransaction::layouts`].
    pub settled_layouts: Vec<(String, String)>,
}
