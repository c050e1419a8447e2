use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::{Cli, Outcome};
use crate::{Error, output};

/// Write a man page for each command
#[derive(clap::Args)]
#[command(hide = true)]
pub struct Args {
    /// The folder to write into
    folder: PathBuf,
}

pub fn run(args: &Args) -> Result<Outcome, Error> {
    output::make_folder(&args.folder)?;
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    save(&command, &args.folder)?;
    Ok(Outcome::Done)
}

fn save(command: &Command, folder: &Path) -> Result<(), Error> {
    let page = Man::new(command.clone().after_help(None::<&str>))
        // No date, so that every build gives the same page. Unquoted, the next field would take its place.
        .date(r#""""#)
        .source(concat!("hextag ", env!("CARGO_PKG_VERSION")))
        .manual("hextag manual");
    let path = folder.join(page.get_filename());
    output::save(&path, [], |out| {
        page.render(out)?;
        write_examples(command, out)
    })?;
    let mut shown = command.get_subcommands().filter(|command| !command.is_hide_set());
    shown.try_for_each(|command| save(command, folder))
}

/// The library would run the examples together as one paragraph.
fn write_examples(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let Some(text) = command.get_after_help().map(ToString::to_string) else { return Ok(()) };
    let mut roff = Roff::new();
    for paragraph in text.split("\n\n") {
        match paragraph.strip_prefix("Examples:\n") {
            Some(examples) => {
                roff.control("SH", ["EXAMPLES"]).control("nf", []);
                examples.lines().for_each(|line| _ = roff.text([roman(line.trim_start())]));
                roff.control("fi", [])
            }
            None => roff.control("PP", []).text([roman(paragraph)]),
        };
    }
    roff.to_writer(out)
}
