use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};
use hextag_project::Diagnostic;

use crate::codes;
use crate::outcome::{CommandResult, Outcome};

/// Write a man page for each command
#[derive(clap::Args)]
#[command(hide = true)]
pub struct Args {
    /// The folder to write into
    folder: PathBuf,
}

pub fn run(args: Args, command: Command) -> CommandResult {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    fs::create_dir_all(&args.folder).and_then(|()| save_pages(&command, &args.folder)).map_err(
        |error| {
            Diagnostic::error(codes::OUTPUT_FAILED, format!("could not write the pages: {error}"))
                .in_file(&args.folder)
        },
    )?;
    Ok(Outcome::Done)
}

/// Saves the page of `command`, and those of its subcommands.
fn save_pages(command: &Command, folder: &Path) -> io::Result<()> {
    let page = Man::new(command.clone().after_help(None::<&str>))
        // No date, so that every build gives the same page. Unquoted, the next field would take its place.
        .date(r#""""#)
        .source(concat!("hextag ", env!("CARGO_PKG_VERSION")))
        .manual("hextag manual");
    let mut content = Vec::new();
    page.render(&mut content)?;
    write_examples(command, &mut content)?;
    fs::write(folder.join(page.get_filename()), content)?;
    for subcommand in command.get_subcommands().filter(|subcommand| !subcommand.is_hide_set()) {
        save_pages(subcommand, folder)?;
    }
    Ok(())
}

/// `clap_mangen` would run the examples together as one paragraph.
fn write_examples(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let Some(text) = command.get_after_help().map(ToString::to_string) else { return Ok(()) };
    let mut roff = Roff::new();
    for paragraph in text.split("\n\n") {
        let Some(examples) = paragraph.strip_prefix("Examples:\n") else {
            roff.control("PP", []).text([roman(paragraph)]);
            continue;
        };
        roff.control("SH", ["EXAMPLES"]).control("nf", []);
        for line in examples.lines() {
            roff.text([roman(line.trim_start())]);
        }
        roff.control("fi", []);
    }
    roff.to_writer(out)
}
