//! Data goes to stdout, and everything else to stderr.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use hextag_project::front::{
    DiagnosticJson, ToJson, WriteText, count_with_noun, replace_control_characters, write_json,
};
use hextag_project::{Bill, Diagnostic, TableLayout};
use serde::Serialize;
use serde_json::json;

use crate::actions::flag_or_command;
use crate::codes;
use crate::outcome::Failure;
use crate::progress::ProgressBar;
use crate::snippet::render;
use crate::source_lines::SourceLines;

/// Beyond this many, diagnostics of one kind are only counted.
const MAX_LISTED_DIAGNOSTICS: usize = 20;

pub type Stdout = BufWriter<StdoutLock<'static>>;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Tables and sentences, for people
    #[default]
    #[value(alias = "table")]
    Text,
    /// One JSON document, for programs
    Json,
    /// SARIF 2.1.0, for `hextag check` only
    Sarif,
}

/// The terminal: what a command prints, and in which format.
pub struct Console {
    pub format: Format,
    progress_bar: ProgressBar,
    source_lines: RefCell<SourceLines>,
    has_printed: Cell<bool>,
}

impl Console {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            progress_bar: ProgressBar::default(),
            source_lines: RefCell::default(),
            has_printed: Cell::new(false),
        }
    }

    /// A handle to the bar, which the console clears before it prints.
    pub fn progress_bar(&self) -> ProgressBar {
        self.progress_bar.clone()
    }

    /// Prints `json` or calls `write_text`, as the user asked.
    pub fn print(
        &self,
        json: &impl Serialize,
        write_text: impl FnOnce(&mut Stdout) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.write_stdout(|out| {
            if self.format == Format::Json { write_json(json, out) } else { write_text(out) }
        })
    }

    /// Prints something that has its own JSON and text. Only the one that is asked for is made.
    pub fn print_json_or_text(&self, output: &(impl ToJson + WriteText)) -> Result<(), Failure> {
        self.write_stdout(|out| match self.format {
            Format::Json => write_json(&output.as_json(), out),
            _ => output.write_text(out),
        })
    }

    /// Prints the layouts of tables as text. In JSON they are a field of the command's own document.
    pub fn print_layouts(&self, layouts: &[TableLayout]) -> Result<(), Failure> {
        if self.format == Format::Json {
            return Ok(());
        }
        self.write_stdout(|out| layouts.write_text(out))
    }

    pub fn write_stdout(
        &self,
        write_content: impl FnOnce(&mut Stdout) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.progress_bar.clear();
        self.has_printed.set(true);
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match write_content(&mut out).and_then(|()| out.flush()) {
            // A broken pipe means that the reader, such as `head`, has seen enough.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Diagnostic::error(codes::OUTPUT_FAILED, format!("could not print: {error}"))
                    .into())
            }
            _ => Ok(()),
        }
    }

    /// Stdout holds one JSON document, so nothing is added after a command's own.
    pub fn print_failure_json(&self, diagnostics: &[Diagnostic]) {
        if self.format == Format::Json && !self.has_printed.get() {
            // The failure that is being reported matters more than one in reporting it.
            let _ =
                self.print(&json!({ "diagnostics": diagnostics_json(diagnostics) }), |_| Ok(()));
        }
    }

    /// Writes a line to stderr.
    pub fn print_status(&self, message: impl Display) {
        self.progress_bar.clear();
        // If stderr is closed, there is nowhere to report that.
        let _ = writeln!(io::stderr(), "{message}");
    }

    pub fn report_written(&self, path: &Path) {
        self.print_status(format_args!("Wrote {}", path.display()));
    }

    /// Ends a command whose result is a file: names the file, and prints its JSON. The caller has shown `warnings`.
    pub fn report_output_file(&self, path: &Path, warnings: &[Diagnostic]) -> Result<(), Failure> {
        self.report_written(path);
        let json = json!({
            "output": path.to_string_lossy(),
            "warnings": warning_texts(warnings),
            "diagnostics": diagnostics_json(warnings),
        });
        self.print(&json, |_| Ok(()))
    }

    pub fn show_diagnostics<'a>(&self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
        for diagnostic in diagnostics {
            self.print_status(self.render(diagnostic, help_text(diagnostic).as_deref()));
        }
    }

    /// Formats a diagnostic with the line of the file that it points to.
    pub fn render(&self, diagnostic: &Diagnostic, help: Option<&str>) -> String {
        let source_line = self.source_lines.borrow_mut().line_of(diagnostic);
        render(diagnostic, source_line.as_deref(), help)
    }

    /// Shows a bill's warnings and what is unread, and returns how many annotations are unread.
    ///
    /// The model's lines are quoted only if it was read just now, since it may have changed since it was tagged.
    pub fn show_bill_warnings(&self, bill: &Bill, was_model_read: bool) -> usize {
        let warnings = bill.warnings();
        for warning in warnings.iter().take(MAX_LISTED_DIAGNOSTICS) {
            if was_model_read {
                self.show_diagnostics([warning]);
            } else {
                self.print_status(render(warning, None, help_text(warning).as_deref()));
            }
        }
        self.show_unlisted_count(warnings.len(), "more warning");

        let unread = bill.unread_annotations();
        if !unread.is_empty() {
            let annotations = count_with_noun(unread.len(), "annotation");
            self.print_status(format_args!(
                "warning[{}]: {annotations} could not be read, so characteristics may be missing:",
                codes::UNREAD_ANNOTATIONS
            ));
        }
        for annotation in unread.iter().take(MAX_LISTED_DIAGNOSTICS) {
            let place = match annotation.file().zip(annotation.line()) {
                Some((file, line)) => format!("{}:{line}: ", file.display()),
                None => String::new(),
            };
            self.print_status(replace_control_characters(&format!(
                "  {place}{}",
                annotation.message()
            )));
        }
        self.show_unlisted_count(unread.len(), "more annotation");
        unread.len()
    }

    fn show_unlisted_count(&self, total: usize, noun: &str) {
        if total > MAX_LISTED_DIAGNOSTICS {
            let unlisted_text = count_with_noun(total - MAX_LISTED_DIAGNOSTICS, noun);
            self.print_status(format_args!("  and {unlisted_text}; --format json lists them all"));
        }
    }

    /// Says that identities which were made up just now will not be the same next time.
    pub fn note_if_provisional(&self, bill: &Bill) {
        if bill.is_provisional() {
            self.print_status(format_args!(
                "note: new tags and UUIDs are provisional until `hextag tag {}` stores them",
                bill.model_path().display()
            ));
        }
    }
}

/// A diagnostic's advice, with the flags and commands that carry it out.
pub fn help_text(diagnostic: &Diagnostic) -> Option<String> {
    diagnostic
        .advice()
        .map(|advice| advice.text_with_action_names(flag_or_command, diagnostic.file()))
}

pub fn diagnostics_json(diagnostics: &[Diagnostic]) -> Vec<DiagnosticJson<'_>> {
    diagnostics.iter().map(|diagnostic| DiagnosticJson::new(diagnostic, flag_or_command)).collect()
}

/// Each warning as one sentence, for the `warnings` field of JSON.
pub fn warning_texts(warnings: &[Diagnostic]) -> Vec<String> {
    let as_text = |warning: &Diagnostic| {
        let line = warning.line().map(|line| format!("line {line}: ")).unwrap_or_default();
        let help = help_text(warning).map(|help| format!("; {help}")).unwrap_or_default();
        format!("{line}{}{help}", warning.message())
    };
    warnings.iter().map(as_text).collect()
}
