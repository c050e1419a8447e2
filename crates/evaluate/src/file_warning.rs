//! Warnings about a whole results file.

use std::fmt;

use hextag_diagnostic::{Code, Message};

use crate::codes;

/// A sign that a results file is about another part or revision. It is stored, so that reports can
/// repeat the warning. `in_file` and `in_ledger` are the two part numbers or revisions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileWarning {
    OtherPart {
        in_file: String,
        in_ledger: String,
    },
    UnknownRevision {
        in_file: String,
        in_ledger: String,
    },
    /// A sentence from an older store that has no code.
    Unrecognized {
        text: String,
    },
}

impl FileWarning {
    pub fn code(&self) -> Code {
        match self {
            Self::OtherPart { .. } => codes::OTHER_PART_NUMBER,
            Self::UnknownRevision { .. } => codes::UNKNOWN_REVISION,
            Self::Unrecognized { .. } => codes::UNRECOGNIZED_WARNING,
        }
    }
}

impl fmt::Display for FileWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let message: Message = match self {
            Self::OtherPart { in_file, in_ledger } => {
                format!("the file is for part {in_file}, but the ledger is for part {in_ledger}").into()
            }
            Self::UnknownRevision { in_file, in_ledger } => {
                format!("the file is for revision {in_file}, which the ledger has never had; it is judged by revision {in_ledger}").into()
            }
            Self::Unrecognized { text } => Message::from_stored(text.clone()),
        };
        message.fmt(f)
    }
}
