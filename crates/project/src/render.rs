//! What a call returns, as JSON and as plain text, for the command line and the workbench.

use std::io::{self, Write};

use hextag_diagnostic::{ActionWording, Diagnostic};
use serde::Serialize;

pub trait ToJson {
    /// Other programs read this JSON, so its fields must not change.
    fn as_json(&self) -> impl Serialize;
}

pub trait WriteText {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()>;
}

pub(crate) fn to_json_string(value: &impl ToJson) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail, and every key in these types is a string.
    let _ = hextag_report::write_json(&value.as_json(), &mut bytes);
    String::from_utf8_lossy(bytes.trim_ascii_end()).into_owned()
}

/// A diagnostic as it is in the JSON of every command.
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
            advice: diagnostic
                .advice()
                .map(|advice| advice.text_with_action_names(wording, diagnostic.file())),
        }
    }
}
