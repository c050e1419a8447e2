//! How a command ends.

use hextag_project::{Diagnostic, Error};

/// The outcome of a command that was able to do its work.
pub enum Outcome {
    /// Exit status 0.
    Done,
    /// Exit status 1: a part has failed, a match is undecided, and the like.
    NeedsAttention,
}

impl Outcome {
    pub fn needs_attention_if(needs_attention: bool) -> Self {
        if needs_attention { Self::NeedsAttention } else { Self::Done }
    }
}

/// Why a command could not do its work. It gives exit status 2, or 1 if something was written first.
pub struct Failure {
    pub diagnostics: Vec<Diagnostic>,
}

pub type CommandResult = Result<Outcome, Failure>;

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let mut diagnostics = error.related_errors().to_vec();
        diagnostics.push(error.into());
        Self { diagnostics }
    }
}
