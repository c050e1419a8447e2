//! The one type for errors, warnings and findings.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::action::Action;
use crate::advice::Advice;
use crate::code::Code;
use crate::message::Message;
use crate::severity::Severity;
use crate::text::replace_control_characters;

/// An error, a warning or a finding, with its place and what to do about it.
///
/// A program should decide by its [`code`](Self::code). The wording of its message and advice may
/// change.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<DiagnosticFields>);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct DiagnosticFields {
    code: Code,
    severity: Severity,
    message: Message,
    file: Option<PathBuf>,
    line: Option<u32>,
    column: Option<u32>,
    annotation_id: Option<String>,
    excerpt: Option<Excerpt>,
    advice: Option<Advice>,
}

/// Text that a user typed, and the bytes of it that a diagnostic is about.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Excerpt {
    pub text: String,
    pub byte_range: Range<usize>,
}

impl Diagnostic {
    /// Its stable code, such as `file/unreadable`.
    pub fn code(&self) -> &str {
        self.0.code.as_str()
    }

    /// Whether it is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, without the place or the advice.
    pub fn message(&self) -> &Message {
        &self.0.message
    }

    /// The file that it is about, if it is about one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line of that file, or the row of a table, from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    /// The character in that line, from 1.
    pub fn column(&self) -> Option<u32> {
        self.0.column
    }

    /// The model's id for the annotation that it is about.
    pub fn annotation_id(&self) -> Option<&str> {
        self.0.annotation_id.as_deref()
    }

    /// What to do about it.
    pub fn advice_text(&self) -> Option<&Message> {
        self.0.advice.as_ref().map(|advice| &advice.text)
    }
}

/// These methods are for hextag's own crates, and are not part of the promised API.
#[doc(hidden)]
impl Diagnostic {
    pub fn new(severity: Severity, code: Code, message: impl Into<Message>) -> Self {
        Self(Box::new(DiagnosticFields {
            code,
            severity,
            message: message.into(),
            file: None,
            line: None,
            column: None,
            annotation_id: None,
            excerpt: None,
            advice: None,
        }))
    }

    pub fn error(code: Code, message: impl Into<Message>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    pub fn warning(code: Code, message: impl Into<Message>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    pub fn note(code: Code, message: impl Into<Message>) -> Self {
        Self::new(Severity::Note, code, message)
    }

    pub fn has_code(&self, code: Code) -> bool {
        self.0.code == code
    }

    pub fn advice(&self) -> Option<&Advice> {
        self.0.advice.as_ref()
    }

    pub fn excerpt(&self) -> Option<&Excerpt> {
        self.0.excerpt.as_ref()
    }

    /// Sets the file, unless the diagnostic already has one. A fault in a linked document thus
    /// keeps that document as its file.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    #[must_use]
    pub fn at_line(mut self, line: impl Into<Option<u32>>) -> Self {
        // Lines count from 1. What has no line, such as a callout on a drawing, gives 0.
        self.0.line = line.into().filter(|&line| line > 0);
        self
    }

    #[must_use]
    pub fn at_column(mut self, column: impl Into<Option<u32>>) -> Self {
        self.0.column = column.into();
        self
    }

    #[must_use]
    pub fn about_annotation(mut self, annotation_id: impl Into<Option<String>>) -> Self {
        self.0.annotation_id = annotation_id.into();
        self
    }

    #[must_use]
    pub fn with_excerpt(mut self, text: &str, span: Range<usize>) -> Self {
        self.0.excerpt = Some(Excerpt { text: text.to_owned(), byte_range: span });
        self
    }

    /// `text` names no flag and no button. Each user interface adds its own names for the
    /// `actions`.
    #[must_use]
    pub fn with_advice(
        mut self,
        text: impl Into<Message>,
        actions: impl IntoIterator<Item = Action>,
    ) -> Self {
        self.0.advice = Some(Advice::new(text, actions));
        self
    }

    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Puts `prefix` and a colon before the message.
    #[must_use]
    pub fn with_message_prefix(mut self, prefix: impl fmt::Display) -> Self {
        self.0.message = format!("{prefix}: {}", self.0.message).into();
        self
    }
}

/// The message, and then the place and the advice on lines of their own.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&replace_control_characters(&self.message().to_string()))?;
        if let Some(file) = self.file() {
            write!(f, "\n  --> {}", file.display())?;
            for number in self.line().into_iter().chain(self.column()) {
                write!(f, ":{number}")?;
            }
        }
        if let Some(excerpt) = self.excerpt() {
            write!(f, "\n   | {}", replace_control_characters(&excerpt.text))?;
        }
        if let Some(advice) = self.advice() {
            write!(f, "\n   = help: {}", replace_control_characters(&advice.to_string()))?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}
