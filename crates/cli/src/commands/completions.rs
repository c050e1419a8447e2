use std::io::Write;

use clap::Command;
use clap_complete::Shell;
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Print the script with which a shell completes hextag's commands and options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag completions bash > ~/.local/share/bash-completion/completions/hextag
  hextag completions zsh > ~/.zfunc/_hextag      a folder in your fpath
  hextag completions fish > ~/.config/fish/completions/hextag.fish
  hextag completions powershell | Out-String | Invoke-Expression")]
pub struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub fn run(args: Args, command: &Command, console: &Console) -> CommandResult {
    // The generator panics if it cannot write, as when a pipe is closed.
    let mut script = Vec::new();
    clap_complete::generate(
        args.shell,
        &mut without_hidden_commands(command),
        "hextag",
        &mut script,
    );
    let json = json!({ "script": String::from_utf8_lossy(&script) });
    console.print(&json, |out| out.write_all(&script))?;
    Ok(Outcome::Done)
}

/// Rebuilds the command, because the generator would offer hidden subcommands and clap cannot remove them.
fn without_hidden_commands(command: &Command) -> Command {
    Command::new("hextag")
        .version(env!("CARGO_PKG_VERSION"))
        .args(command.get_arguments())
        .subcommands(command.get_subcommands().filter(|subcommand| !subcommand.is_hide_set()))
}
