//! Results in CSV files and workbooks.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::ReportedResults;

use super::results_reader::{ResultsInput, ResultsReader};

pub(crate) struct TableReader;

impl ResultsReader for TableReader {
    fn file_endings(&self) -> &'static [&'static str] {
        &[".csv", ".tsv", ".txt", ".xlsx", ".xlsm"]
    }

    fn recognizes(&self, _bytes: &[u8]) -> bool {
        true
    }

    fn reads_tables(&self) -> bool {
        true
    }

    fn read(&self, input: ResultsInput) -> Result<ReportedResults, Diagnostic> {
        hextag_table::read_results_for_requirements(&input.bytes, input.options, input.requirements)
    }

    fn is_not_results_error(&self, error: &Diagnostic) -> bool {
        error.has_code(hextag_table::codes::NO_RESULTS)
    }
}
