//! Results in Q-DAS's ASCII transfer format.

use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_files::Files;
use hextag_measurement::ReportedResults;

use super::results_reader::{ResultsInput, ResultsReader};

pub(crate) struct QdasReader;

impl ResultsReader for QdasReader {
    fn file_endings(&self) -> &'static [&'static str] {
        &[".dfq", ".dfx"]
    }

    /// A part's description may be in a `.dfd` file, and its values in a `.dfx` of the same name.
    fn files_of_split_report(&self, path: &Path, files: &dyn Files) -> Option<Vec<PathBuf>> {
        const EXTENSIONS: [&str; 2] = ["dfd", "dfx"];
        let extension = path.extension()?;
        if !EXTENSIONS.iter().any(|name| extension.eq_ignore_ascii_case(name)) {
            return None;
        }
        let find_in_either_case = |extension: &str| {
            let paths =
                [extension, &extension.to_uppercase()].map(|name| path.with_extension(name));
            paths.into_iter().find(|path| files.is_file(path))
        };
        EXTENSIONS.into_iter().map(find_in_either_case).collect()
    }

    fn recognizes(&self, bytes: &[u8]) -> bool {
        hextag_qdas::is_qdas(bytes)
    }

    fn read(&self, input: ResultsInput) -> Result<ReportedResults, Diagnostic> {
        hextag_qdas::read_qdas(&input.bytes, input.options.date_order)
    }

    fn is_not_results_error(&self, error: &Diagnostic) -> bool {
        error.has_code(hextag_qdas::codes::NO_VALUES)
    }
}
