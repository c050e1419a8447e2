//! The error for an edit that a ledger does not allow.

/// Why an edit was not made. The ledger is unchanged.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub message: String,
    pub help: Option<String>,
    /// The line of the table that was being imported.
    pub line: Option<u32>,
}

impl Refusal {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, line: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl From<Refusal> for hextag_diagnostic::Diagnostic {
    fn from(error: Refusal) -> Self {
        let diagnostic =
            Self::error(hextag_diagnostic::Code::UNCODED, error.message).at_line(error.line);
        match error.help {
            Some(help) => diagnostic.with_advice(help, []),
            None => diagnostic,
        }
    }
}
