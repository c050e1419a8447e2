use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use super::{Cli, Console, Outcome};
use crate::Error;

/// Print the script with which a shell completes hextag's commands and options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag completions bash > ~/.local/share/bash-completion/completions/hextag
  hextag completions zsh > ~/.zfunc/_hextag      a folder in your fpath
  hextag completions fish > ~/.config/fish/completions/hextag.fish
  hextag completions powershell | Out-String | Invoke-Expression")]
pub struct Args {
    /// The shell that is to read it
    shell: Shell,
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    // The generator panics if it cannot write, as when a pipe is closed.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut without_hidden(), "hextag", &mut script);
    let json = json!({ "script": String::from_utf8_lossy(&script) });
    console.print(&json, |out| out.write_all(&script))?;
    Ok(Outcome::Done)
}

/// The generator would offer hidden commands too, and clap cannot take one away.
fn without_hidden() -> clap::Command {
    let all = Cli::command();
    clap::Command::new("hextag")
        .version(env!("CARGO_PKG_VERSION"))
        .args(all.get_arguments())
        .subcommands(all.get_subcommands().filter(|command| !command.is_hide_set()))
}
