//! Why a set of schemas cannot be used.

use std::fmt::Display;
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SchemaError {
    pub message: String,
    pub file: Option<PathBuf>,
    pub line: Option<u32>,
}

impl SchemaError {
    pub(crate) fn in_file(file: &Path, message: impl Display) -> Self {
        Self { message: message.to_string(), file: Some(file.to_owned()), line: None }
    }

    pub(crate) fn at_line(file: &Path, line: u32, message: impl Display) -> Self {
        Self { line: Some(line), ..Self::in_file(file, message) }
    }
}
