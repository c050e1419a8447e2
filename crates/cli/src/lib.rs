//! The command line. It parses arguments, calls `hextag-project`, and prints what it returns.
//!
//! This crate is internal to hextag. Only what the `hextag` package exports is promised.

mod actions;
mod arguments;
mod codes;
mod commands;
mod console;
mod outcome;
mod progress;
mod snippet;
mod source_lines;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
use hextag_project::{Diagnostic, Project};

use commands::Cli;
use console::{Console, Format};
use outcome::Outcome;

/// Runs the command in the process's arguments.
pub fn run() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return report_usage_error(&error),
    };
    let console = Console::new(cli.format);
    let progress_bar = console.progress_bar();
    let project = Project::new()
        .with_action_wording(actions::flag_or_command)
        .with_progress(move |progress| progress_bar.show(progress));
    match cli.command.run(&project, &console) {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::NeedsAttention) => ExitCode::from(1),
        Err(failure) => {
            console.show_diagnostics(&failure.diagnostics);
            console.print_failure_json(&failure.diagnostics);
            // Scripts rely on status 2 meaning that nothing was written.
            if project.has_written() {
                console.print_status("note: what was written before this error is kept");
                return ExitCode::from(1);
            }
            ExitCode::from(2)
        }
    }
}

/// Also prints help and the version, which clap gives as errors.
fn report_usage_error(error: &clap::Error) -> ExitCode {
    // If the terminal is closed, there is nowhere to report that.
    let _ = error.print();
    if !error.use_stderr() {
        return ExitCode::SUCCESS;
    }
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let asks_for_json = arguments.iter().any(|argument| argument == "--format=json")
        || arguments.windows(2).any(|pair| pair == ["--format", "json"]);
    if asks_for_json {
        let text = error.render().to_string();
        let first_paragraph = text.split("\n\n").next().unwrap_or_default();
        let words: Vec<_> =
            first_paragraph.trim_start_matches("error:").split_whitespace().collect();
        Console::new(Format::Json)
            .print_failure_json(&[Diagnostic::error(codes::USAGE, words.join(" "))]);
    }
    ExitCode::from(2)
}
