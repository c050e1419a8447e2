use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use hextag_workbench::WorkbenchServer;
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Open the workbench: the whole workflow in your browser
///
/// It serves one folder, to this machine only, and to nobody who lacks the printed address.
/// Ctrl+C stops it; every edit is saved as it is made.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag serve quality
  hextag serve . --port 8120 --no-open")]
pub struct Args {
    /// The folder with the ledgers and their models
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The port to listen on [default: a free one]
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    port: u16,
    /// The largest file that may be dropped in, in megabytes
    #[arg(long = "max-upload", value_name = "MB", default_value_t = 500)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=2000))]
    max_upload_mb: u16,
    /// Print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
}

pub fn run(args: Args, console: &Console) -> CommandResult {
    let server = WorkbenchServer::bind(&args.folder, args.port, args.max_upload_mb.into())?;
    let url = server.url();
    console.print(&json!({ "url": url }), |out| writeln!(out, "{url}"))?;
    let folder = std::path::absolute(&args.folder).unwrap_or(args.folder);
    console.print_status(format_args!(
        "The workbench for {} is at that address. Ctrl+C stops it.",
        folder.display()
    ));
    if !args.no_open && io::stdout().is_terminal() {
        // Where there is no browser to start, the address is printed all the same.
        let _ = open::that_detached(&url);
    }
    server.run()?;
    Ok(Outcome::Done)
}
