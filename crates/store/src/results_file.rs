//! The input of an import.

use hextag_measurement::ReportedResults;

/// One results file that has been read.
pub struct ResultsFile {
    /// The path as the user gave it.
    pub path: String,
    pub sha256: String,
    /// The file's name without its extension. Parts with no serial number are named after it.
    pub file_stem: String,
    pub results: ReportedResults,
}
