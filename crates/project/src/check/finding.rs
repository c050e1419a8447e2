//! What a check reports.

use hextag_diagnostic::Diagnostic;

/// One fault in one place.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Finding {
    /// Its rule's code, and its severity, message, place and advice.
    pub diagnostic: Diagnostic,
    /// The standard and its clause.
    pub clause: &'static str,
    /// The offending value.
    pub offending_value: Option<String>,
}
