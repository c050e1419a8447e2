//! Why something could not be done, where, and what to do about it.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use hextag_ledger::Refusal;
use hextag_mbc::SyntaxError;
use hextag_qif::QifError;
use hextag_report::printable;
use unicode_width::UnicodeWidthStr;

/// A failure. Its `Display` gives the cause, the place and any advice, on several lines.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug, Default)]
struct Details {
    message: String,
    path: Option<PathBuf>,
    line: Option<u32>,
    column: Option<u32>,
    /// Typed text, and under it a line that points into it.
    excerpt: Option<[String; 2]>,
    help: Option<String>,
}

impl Error {
    /// The file that the fault is in, if it is in one.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line of that file, from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.line
    }

    pub(crate) fn column(&self) -> Option<u32> {
        self.0.column
    }

    /// The cause alone.
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub(crate) fn at(mut self, path: &Path, line: Option<u32>) -> Self {
        (self.0.path, self.0.line) = (Some(path.to_owned()), line);
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("could not {verb} the file: {error}")).at(path, None)
    }

    pub(crate) fn qif(path: &Path, error: QifError) -> Self {
        let mut located = Self::new(error.message).at(path, Some(error.line));
        located.0.column = error.column;
        located
    }

    pub(crate) fn step(path: &Path, error: hextag_step::StepError) -> Self {
        Self::new(error.message).at(path, error.line)
    }

    pub(crate) fn refusal(path: &Path, refusal: Refusal) -> Self {
        let mut error = Self::new(refusal.message).at(path, refusal.line);
        error.0.help = refusal.help.map(|help| help.replace("LEDGER", &path.display().to_string()));
        error
    }

    pub(crate) fn syntax(text: &str, error: SyntaxError) -> Self {
        let width = |range| printable(text.get(range).unwrap_or_default()).width();
        let carets =
            " ".repeat(width(0..error.span.start)) + &"^".repeat(width(error.span.clone()).max(1));
        let character = text.get(..error.span.start).unwrap_or_default().chars().count() + 1;
        let mut pointed = Self::new(format!("{}, at character {character}", error.message));
        (pointed.0.excerpt, pointed.0.help) =
            (Some([printable(text).into_owned(), carets]), error.help);
        pointed
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Details { message, path, line, column, excerpt, help } = &*self.0;
        f.write_str(&printable(message))?;
        if let Some(path) = path {
            write!(f, "\n  --> {}", path.display())?;
            line.iter().chain(column).try_for_each(|number| write!(f, ":{number}"))?;
        }
        excerpt.iter().flatten().try_for_each(|line| write!(f, "\n   | {line}"))?;
        help.iter().try_for_each(|help| write!(f, "\n   = help: {}", printable(help)))
    }
}

impl std::error::Error for Error {}
