//! One violation of a rule, with its position in the file.

use serde::Serialize;

use crate::Severity;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Finding {
    pub line: u32,
    pub column: u32,
    pub severity: Severity,
    pub code: &'static str,
    pub clause: &'static str,
    pub message: String,
    /// The offending value.
    pub value: Option<String>,
    pub hint: String,
}

impl Finding {
    pub(crate) fn with_value(&mut self, value: impl ToString) -> &mut Self {
        self.value = Some(value.to_string());
        self
    }

    /// Replaces the rule's general hint with one for this finding.
    pub(crate) fn with_hint(&mut self, hint: impl Into<String>) -> &mut Self {
        self.hint = hint.into();
        self
    }
}
