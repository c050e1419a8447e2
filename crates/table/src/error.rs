//! Why a table cannot be read, and where.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct TableError {
    /// Names the cell, where one is at fault.
    pub message: String,
    /// The row of a table, or the line of a ReqIF file.
    pub line: Option<u32>,
    /// Whether a file that was read for measurements is another kind of file, or has none filled
    /// in.
    pub holds_no_results: bool,
}

impl TableError {
    pub(crate) fn new(message: impl Into<String>, line: Option<u32>) -> Self {
        Self { message: message.into(), line, holds_no_results: false }
    }

    pub(crate) fn no_results(message: impl Into<String>) -> Self {
        Self { holds_no_results: true, ..Self::new(message, None) }
    }
}

impl From<TableError> for hextag_diagnostic::Diagnostic {
    fn from(error: TableError) -> Self {
        let code = if error.holds_no_results {
            crate::codes::NO_RESULTS
        } else {
            hextag_diagnostic::Code::UNCODED
        };
        Self::error(code, error.message).at_line(error.line)
    }
}
