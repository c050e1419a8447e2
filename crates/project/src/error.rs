//! Why a call failed.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::{fmt, io};

use hextag_diagnostic::{Action, Code, Diagnostic, Message};
use hextag_mbc::SyntaxError;

use crate::codes;

/// A failure. Its `Display` gives the cause, the place and any advice, on several lines.
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let project = hextag::Project::in_folder(&folder)?;
/// let error = project.open_bill("missing.qif").unwrap_err();
/// assert_eq!(error.kind(), hextag::ErrorKind::Io);
/// assert_eq!(error.diagnostic().code(), "file/unreadable");
///
/// let cause = std::error::Error::source(&error).unwrap().downcast_ref::<std::io::Error>();
/// assert_eq!(cause.unwrap().kind(), std::io::ErrorKind::NotFound);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostic: Diagnostic,
    related_errors: Vec<Diagnostic>,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

// The source is only ever read.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

/// The broad cause of an [`Error`]. Its diagnostic's code gives the exact one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or folder could not be read, written or locked.
    Io,
    /// A file's content is damaged, or is not what the call needs.
    InvalidFile,
    /// An argument or an option is wrong, or contradicts another.
    InvalidRequest,
    /// There is no such tag, part, serial number or import.
    NotFound,
    /// The change would put an identity or a record at risk, so it was not made.
    Refused,
    /// Someone else changed the file first.
    Conflict,
    /// The results store could not be used.
    Store,
    /// This build of hextag lacks what the call needs.
    Unsupported,
}

impl Error {
    /// Its broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Its code, message, place and advice.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// Other errors of the same call, as when several results files could not be read.
    pub fn related_errors(&self) -> &[Diagnostic] {
        &self.related_errors
    }

    /// The file that the fault is in, if it is in one.
    pub fn path(&self) -> Option<&Path> {
        self.diagnostic.file()
    }

    /// The line of that file, from 1.
    pub fn line(&self) -> Option<u32> {
        self.diagnostic.line()
    }

    pub(crate) fn from_diagnostic(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self { kind, diagnostic, related_errors: Vec::new(), source: None }
    }

    pub(crate) fn new(kind: ErrorKind, code: Code, message: impl Into<Message>) -> Self {
        Self::from_diagnostic(kind, Diagnostic::error(code, message))
    }

    pub(crate) fn invalid_request(code: Code, message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::InvalidRequest, code, message)
    }

    pub(crate) fn not_found(code: Code, message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::NotFound, code, message)
    }

    /// A reader's error about the file at `path`.
    pub(crate) fn invalid_file(path: &Path, diagnostic: impl Into<Diagnostic>) -> Self {
        Self::from_diagnostic(ErrorKind::InvalidFile, diagnostic.into().in_file(path))
    }

    /// A ledger's refusal of a change.
    pub(crate) fn refused(path: &Path, diagnostic: impl Into<Diagnostic>) -> Self {
        Self::from_diagnostic(ErrorKind::Refused, diagnostic.into().in_file(path))
    }

    /// A fault in text that the user typed.
    pub(crate) fn syntax(text: &str, error: SyntaxError) -> Self {
        let diagnostic = syntax_diagnostic(text, &error);
        Self::from_diagnostic(ErrorKind::InvalidRequest, diagnostic).with_source(error)
    }

    pub(crate) fn io(code: Code, failed_action: &str, path: &Path, error: io::Error) -> Self {
        Self::new(ErrorKind::Io, code, format!("could not {failed_action}: {error}"))
            .in_file(path)
            .with_source(error)
    }

    pub(crate) fn unreadable(path: &Path, error: io::Error) -> Self {
        Self::io(codes::FILE_UNREADABLE, "read the file", path, error)
    }

    pub(crate) fn unwritable(path: &Path, error: io::Error) -> Self {
        Self::io(codes::FILE_UNWRITABLE, "write the file", path, error)
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { diagnostic: self.diagnostic.in_file(path), ..self }
    }

    pub(crate) fn with_advice(
        self,
        text: impl Into<Message>,
        actions: impl IntoIterator<Item = Action>,
    ) -> Self {
        Self { diagnostic: self.diagnostic.with_advice(text, actions), ..self }
    }

    pub(crate) fn with_source(
        self,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self { source: Some(Box::new(source)), ..self }
    }

    #[cfg(feature = "inspection")]
    pub(crate) fn with_related(self, related: Vec<Diagnostic>) -> Self {
        Self { related_errors: related, ..self }
    }
}

pub(crate) fn syntax_diagnostic(text: &str, error: &SyntaxError) -> Diagnostic {
    let character_number = text.get(..error.span.start).unwrap_or_default().chars().count() + 1;
    let message = format!("{}, at character {character_number}", error.message);
    let diagnostic =
        Diagnostic::error(codes::DESIGNATOR_SYNTAX, message).with_excerpt(text, error.span.clone());
    match &error.help {
        Some(help) => diagnostic.with_advice(help.as_str(), []),
        None => diagnostic,
    }
}

/// A reader's or a writer's warnings, each placed in the file at `path` unless it names another.
pub(crate) fn warnings_in_file(
    path: &Path,
    warnings: impl IntoIterator<Item = impl Into<Diagnostic>>,
) -> Vec<Diagnostic> {
    warnings.into_iter().map(|warning| warning.into().in_file(path)).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        error.diagnostic
    }
}
