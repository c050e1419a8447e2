//! One violation of a rule.

use hextag_diagnostic::{Diagnostic, Message};

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    /// It has the rule's code, and a line and a column.
    pub diagnostic: Diagnostic,
    pub clause: &'static str,
    /// The offending value.
    pub value: Option<String>,
}

impl Finding {
    pub(crate) fn with_value(&mut self, value: impl ToString) -> &mut Self {
        self.value = Some(value.to_string());
        self
    }

    /// Replaces the rule's general advice with some for this finding.
    pub(crate) fn with_hint(&mut self, hint: impl Into<Message>) -> &mut Self {
        self.diagnostic = self.diagnostic.clone().with_advice(hint, []);
        self
    }
}
