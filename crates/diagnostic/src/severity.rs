//! How serious a diagnostic is.

/// How serious a diagnostic is. The most serious sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something is wrong, or could not be done.
    Error,
    /// The work was done, but a person should look at this.
    Warning,
    /// Information that needs no action.
    Note,
}

impl Severity {
    /// Its name in JSON and in the terminal: `error`, `warning` or `note`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}
