//! One violation of a rule.

use hextag_diagnostic::{Action, Diagnostic, Message};

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    /// The diagnostic always has the rule's code, a line and a column.
    pub diagnostic: Diagnostic,
    /// The standard and the clause that the rule comes from.
    pub clause: &'static str,
    pub offending_value: Option<String>,
}

impl Finding {
    pub(crate) fn with_offending_value(&mut self, value: impl ToString) -> &mut Self {
        self.offending_value = Some(value.to_string());
        self
    }

    /// Replaces the rule's general advice with advice for this finding.
    pub(crate) fn with_advice(
        &mut self,
        text: impl Into<Message>,
        actions: impl IntoIterator<Item = Action>,
    ) -> &mut Self {
        self.diagnostic = self.diagnostic.clone().with_advice(text, actions);
        self
    }
}
