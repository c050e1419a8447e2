//! Faults that stop one annotation or one face from being read, but not the rest of the file.

use std::borrow::Cow;
use std::fmt;

use hextag_diagnostic::Code;

use crate::codes;

pub(crate) type ReadResult<T> = Result<T, Fault>;

/// Why something cannot be read.
///
/// The reader often tries one reading and falls back on another, so a fault is put into words only
/// when it is displayed.
#[derive(Debug, Clone)]
pub(crate) enum Fault {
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
        kind: FaultKind,
        id: u64,
        line: u32,
        problem: Cow<'static, str>,
    },
    Other {
        kind: FaultKind,
        reason: Cow<'static, str>,
    },
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum FaultKind {
    Syntax,
    Invalid,
    Circular,
    Limit,
    Unit,
    Datum,
    NoValue,
    Unsupported,
}

impl Fault {
    pub fn new(kind: FaultKind, reason: impl Into<Cow<'static, str>>) -> Self {
        Self::Other { kind, reason: reason.into() }
    }

    pub fn code(&self) -> Code {
        match self {
            Self::MissingRecord { .. } => codes::MISSING_RECORD,
            Self::MissingAttribute { .. } => codes::INVALID_RECORD,
            Self::InRecord { kind, .. } | Self::Other { kind, .. } => match kind {
                FaultKind::Syntax => codes::BROKEN_RECORD,
                FaultKind::Invalid => codes::INVALID_RECORD,
                FaultKind::Circular => codes::CIRCULAR_REFERENCE,
                FaultKind::Limit => codes::LIMIT_EXCEEDED,
                FaultKind::Unit => codes::INVALID_UNIT,
                FaultKind::Datum => codes::INVALID_DATUM,
                FaultKind::NoValue => codes::NO_VALUE,
                FaultKind::Unsupported => codes::UNSUPPORTED,
            },
        }
    }
}

impl fmt::Display for Fault {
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
