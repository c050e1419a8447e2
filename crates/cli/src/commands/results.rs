mod add;
mod bind;
mod exclude;
mod holds;
mod imports;
mod list;
mod map;
mod overrule;
mod sheet;
mod summary;

use hextag_project::Project;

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
    Overrule(overrule::Args),
    Sheet(sheet::Args),
    Imports(imports::ListArgs),
    Undo(imports::UndoArgs),
    Redo(imports::RedoArgs),
    Reason(imports::ReasonArgs),
    Bind(bind::Args),
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    match args.command {
        Command::Add(args) => add::run(args, project, console),
        Command::List(args) => list::run(args, project, console),
        Command::Map(args) => map::run(args, project, console),
        Command::Exclude(args) => exclude::run(args, project, console),
        Command::Overrule(args) => overrule::run(args, project, console),
        Command::Sheet(args) => sheet::run(args, project, console),
        Command::Imports(args) => imports::list(args, project, console),
        Command::Undo(args) => imports::undo(args, project, console),
        Command::Redo(args) => imports::redo(args, project, console),
        Command::Reason(args) => imports::set_reason(args, project, console),
        Command::Bind(args) => bind::run(args, project, console),
    }
}
