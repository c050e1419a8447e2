//! Errors that stop a whole file, and faults that stop only one annotation.

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct StepError {
    pub message: String,
    pub line: Option<u32>,
}

impl StepError {
    pub(crate) fn new(message: impl Into<String>, line: Option<u32>) -> Self {
        Self { message: message.into(), line }
    }
}

/// Why one annotation cannot be read. The rest of the file still can.
#[derive(Debug, Clone)]
pub(crate) struct Fault(pub String);

pub(crate) type ReadResult<T> = Result<T, Fault>;

impl From<StepError> for hextag_diagnostic::Diagnostic {
    fn from(error: StepError) -> Self {
        Self::error(hextag_diagnostic::Code::UNCODED, error.message).at_line(error.line)
    }
}
