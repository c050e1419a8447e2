//! Errors that stop one annotation or one face from being read, but not the rest of the file.

use std::borrow::Cow;
use std::fmt;

use hextag_diagnostic::Code;

use crate::codes;

pub(crate) type ReadResult<T> = Result<T, ReadError>;

/// Why something cannot be read.
///
/// The reader often tries one interpretation and falls back on another, so an error is put into
/// words only when it is displayed.
#[derive(Debug, Clone)]
pub(crate) enum ReadError {
    MissingRecord {
        id: u64,
    },
    MissingAttribute {
        id: u64,
        line: u32,
        name: &'static str,
    },
    /// `problem` continues a sentence about the record: "has no direction".
    InRecord {
        kind: ReadErrorKind,
        id: u64,
        line: u32,
        problem: Cow<'static, str>,
    },
    Other {
        kind: ReadErrorKind,
        reason: Cow<'static, str>,
    },
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum ReadErrorKind {
    Syntax,
    Invalid,
    Circular,
    Limit,
    Unit,
    Datum,
    NoValue,
    Unsupported,
    ShortName,
}

impl ReadError {
    pub fn new(kind: ReadErrorKind, reason: impl Into<Cow<'static, str>>) -> Self {
        Self::Other { kind, reason: reason.into() }
    }

    pub fn code(&self) -> Code {
        match self {
            Self::MissingRecord { .. } => codes::MISSING_RECORD,
            Self::MissingAttribute { .. } => codes::INVALID_RECORD,
            Self::InRecord { kind, .. } | Self::Other { kind, .. } => match kind {
                ReadErrorKind::Syntax => codes::BROKEN_RECORD,
                ReadErrorKind::Invalid => codes::INVALID_RECORD,
                ReadErrorKind::Circular => codes::CIRCULAR_REFERENCE,
                ReadErrorKind::Limit => codes::FILE_TOO_COMPLEX,
                ReadErrorKind::Unit => codes::INVALID_UNIT,
                ReadErrorKind::Datum => codes::INVALID_DATUM,
                ReadErrorKind::NoValue => codes::NO_VALUE,
                ReadErrorKind::Unsupported => codes::UNSUPPORTED,
                ReadErrorKind::ShortName => codes::UNKNOWN_SHORT_NAME,
            },
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::MissingRecord { id } => write!(f, "#{id} is not in the file"),
            Self::MissingAttribute { id, line, name } => {
                write!(f, "#{id} on line {line} has no {name}")
            }
            Self::InRecord { id, line, problem, .. } => write!(f, "#{id} on line {line} {problem}"),
            Self::Other { reason, .. } => f.write_str(reason),
        }
    }
}
