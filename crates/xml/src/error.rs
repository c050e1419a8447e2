//! Why a file is not XML, and where.

use crate::TextPosition;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct XmlError {
    pub message: String,
    pub position: TextPosition,
}

impl XmlError {
    pub(crate) fn new(message: impl Into<String>, text: &str, offset: usize) -> Self {
        Self { message: message.into(), position: TextPosition::from_offset(text, offset) }
    }
}
