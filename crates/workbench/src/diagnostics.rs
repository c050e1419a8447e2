//! Errors, warnings and findings as the page gets them.

use hextag_project as library;
use serde::Serialize;

use crate::actions::{self, AdviceAction};
use crate::folder_layout::name_for_user;

/// An error, a warning or a finding. It is also the body of a response that reports an error.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Diagnostic {
    code: String,
    #[cfg_attr(test, ts(type = r#""error" | "warning" | "note""#))]
    severity: &'static str,
    message: String,
    /// The file, and the line if it is known.
    place: Option<String>,
    /// The advice: what the user can do about it.
    #[serde(rename = "help")]
    advice: Option<String>,
    actions: Vec<AdviceAction>,
}

impl Diagnostic {
    pub fn new(diagnostic: &library::Diagnostic) -> Self {
        let file = diagnostic.file().and_then(name_for_user);
        Self {
            code: diagnostic.code().to_owned(),
            severity: diagnostic.severity().name(),
            message: diagnostic.message().to_string(),
            place: file.map(|file| match diagnostic.line() {
                Some(line) => format!("{file}, line {line}"),
                None => file,
            }),
            advice: diagnostic.advice_text().map(ToString::to_string),
            actions: diagnostic
                .advice()
                .map_or(Vec::new(), |advice| actions::buttons_and_sentences(&advice.actions)),
        }
    }

    fn to_line(&self) -> String {
        let place = self.place.as_ref().map_or(String::new(), |place| format!(", in {place}"));
        let advice = self.advice.as_ref().map_or(String::new(), |advice| format!(": {advice}"));
        format!("{}{place}{advice}", self.message)
    }
}

/// The warnings of a call that succeeded.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Warnings {
    diagnostics: Vec<Diagnostic>,
    /// Each of the diagnostics as one line of text.
    #[serde(rename = "warnings")]
    lines: Vec<String>,
}

impl Warnings {
    pub fn new(warnings: &[library::Diagnostic]) -> Self {
        let diagnostics: Vec<_> = warnings.iter().map(Diagnostic::new).collect();
        Self { lines: diagnostics.iter().map(Diagnostic::to_line).collect(), diagnostics }
    }

    pub fn extend(&mut self, warnings: &[library::Diagnostic]) {
        let Self { diagnostics, lines } = Self::new(warnings);
        self.diagnostics.extend(diagnostics);
        self.lines.extend(lines);
    }
}
