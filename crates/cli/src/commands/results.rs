mod add;
mod exclude;
mod imports;
mod list;
mod map;
mod sheet;
mod summary;

use crate::console::Console;
use crate::outcome::CommandResult;

/// Store measurements, and see their verdicts
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Add(add::Args),
    List(list::Args),
    Map(map::Args),
    Exclude(exclude::Args),
    Sheet(sheet::Args),
    Imports(imports::ListArgs),
    Undo(imports::UndoArgs),
}

pub fn run(args: Args, console: &Console) -> CommandResult {
    match args.command {
        Command::Add(args) => add::run(args, console),
        Command::List(args) => list::run(args, console),
        Command::Map(args) => map::run(args, console),
        Command::Exclude(args) => exclude::run(args, console),
        Command::Sheet(args) => sheet::run(args, console),
        Command::Imports(args) => imports::list(args, console),
        Command::Undo(args) => imports::undo(args, console),
    }
}
