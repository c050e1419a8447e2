//! An answer as JSON and as plain text, for hextag's own fronts.

use std::io::{self, Write};

use hextag_diagnostic::{ActionWording, Diagnostic};
use serde::Serialize;

pub trait ToJson {
    /// The answer's JSON, whose fields are a contract.
    fn json(&self) -> impl Serialize;
}

pub trait WriteText {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()>;
}

pub(crate) fn json_text(answer: &impl ToJson) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail, and every key in these types is a string.
    let _ = hextag_report::write_json(&answer.json(), &mut bytes);
    String::from_utf8_lossy(bytes.trim_ascii_end()).into_owned()
}

/// A diagnostic as every front's JSON has it.
#[derive(Serialize)]
pub struct DiagnosticJson<'a> {
    code: &'a str,
    severity: &'static str,
    message: String,
    file: Option<String>,
    line: Option<u32>,
    column: Option<u32>,
    pub(crate) advice: Option<String>,
}

impl<'a> DiagnosticJson<'a> {
    pub fn new(diagnostic: &'a Diagnostic, wording: ActionWording) -> Self {
        Self {
            code: diagnostic.code(),
            severity: diagnostic.severity().name(),
            message: diagnostic.message().to_string(),
            file: diagnostic.file().map(|path| path.display().to_string()),
            line: diagnostic.line(),
            column: diagnostic.column(),
            advice: diagnostic.advice().map(|advice| advice.worded(wording, diagnostic.file())),
        }
    }
}
