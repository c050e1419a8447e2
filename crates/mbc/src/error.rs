//! What is wrong with a piece of designator text, and where.

use std::ops::Range;

/// An error in designator text. It also serves as the warning for a mistake that was tolerated.
///
/// It has no diagnostic code and no file name. The caller adds those, because the text may come
/// from the user, a table's cell or a model.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub message: String,
    /// The offending bytes of the input; empty where something is missing.
    pub span: Range<usize>,
    pub help: Option<String>,
}

impl SyntaxError {
    pub(crate) fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { message: message.into(), span, help: None }
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}
