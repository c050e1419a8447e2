//! The command line: one file a command, each only arguments and output.

mod add;
mod boc;
mod check;
mod completions;
mod console;
mod designator;
mod diff;
mod dismiss;
mod export;
mod import;
mod log;
mod lot;
mod man;
mod outline;
mod plan;
mod progress;
mod query;
mod release;
mod renumber;
mod report;
mod resources;
mod results;
mod retire;
mod revise;
mod sample;
mod schema;
mod serve;
mod set;
mod stats;
mod study;
mod survey;
mod tag;
mod trace;
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use hextag_ledger::Ledger;

use console::{Console, Format};

/// Lasting MBC tags and UUIDs for every requirement of a part's model.
#[derive(Parser)]
#[command(
    name = "hextag",
    version,
    after_help = "\
Examples:
  hextag serve .          everything, in your browser
  hextag tag flange.qif
  hextag set flange.hextag.json '<PC005> >CR:S> /CMM:100%/'
  hextag boc flange.hextag.json -o flange.xlsx
  hextag revise flange.hextag.json flange-b.stp
  hextag check flange.qif
  hextag results add flange.hextag.json cmm-output
  hextag report flange.hextag.json --form as9102 --serial 1001 -o fair.pdf

Exit status: 0 done; 1 done, and something needs you; 2 could not do it."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How to print data
    #[arg(long, global = true, value_enum, default_value_t, display_order = 100)]
    format: Format,
}

#[derive(Subcommand)]
enum Command {
    Tag(tag::Args),
    Serve(serve::Args),
    Boc(boc::Args),
    Query(query::Args),
    Set(set::Args),
    Export(export::Args),
    Revise(revise::Args),
    Diff(diff::Args),
    View(view::Args),
    Plan(plan::Args),
    Results(results::Args),
    Outline(outline::Args),
    Sample(sample::Args),
    Lot(lot::Args),
    Report(report::Args),
    Stats(stats::Args),
    Study(Box<study::Args>),
    Resources(resources::Args),
    Check(check::Args),
    Schema(schema::Args),
    Release(release::Args),
    Add(add::Args),
    Import(import::Args),
    Dismiss(dismiss::Args),
    /// Retire a characteristic or an added instance. Its number is never used again
    #[command(after_help = retire::RETIRE_EXAMPLES)]
    Retire(retire::Args),
    /// Bring back what was retired, under its old tag and UUID
    #[command(after_help = retire::RESTORE_EXAMPLES)]
    Restore(retire::Args),
    Renumber(renumber::Args),
    Log(log::Args),
    Trace(trace::Args),
    Designator(designator::Args),
    Completions(completions::Args),
    Man(man::Args),
}

/// How a command ended that was able to do its work.
#[derive(PartialEq, Eq)]
enum Outcome {
    Done,
    NeedsUser,
}

impl Outcome {
    fn needs_user_if(needs_user: bool) -> Self {
        if needs_user { Self::NeedsUser } else { Self::Done }
    }
}

/// Runs the command in the process's arguments.
pub fn run() -> ExitCode {
    let Cli { command, format } = Cli::parse();
    let console = Console { format };
    let outcome = match command {
        Command::Check(args) => check::run(args, &console),
        _ if format == Format::Sarif => Err(crate::Error::new("only `hextag check` prints SARIF")),
        Command::Schema(args) => schema::run(&args, &console),
        Command::View(args) => view::run(args, &console),
        Command::Plan(args) => plan::run(args, &console),
        Command::Results(args) => results::run(args, &console),
        Command::Outline(args) => outline::run(&args, &console),
        Command::Sample(args) => sample::run(&args, &console),
        Command::Lot(args) => lot::run(args, &console),
        Command::Report(args) => report::run(args, &console),
        Command::Stats(args) => stats::run(args, &console),
        Command::Study(args) => study::run(*args, &console),
        Command::Resources(args) => resources::run(&args, &console),
        Command::Tag(args) => tag::run(args, &console),
        Command::Serve(args) => serve::run(&args, &console),
        Command::Boc(args) => boc::run(&args, &console),
        Command::Query(args) => query::run(&args, &console),
        Command::Set(args) => set::run(&args, &console),
        Command::Export(args) => export::run(&args, &console),
        Command::Revise(args) => revise::run(args, &console),
        Command::Diff(args) => diff::run(&args, &console),
        Command::Release(args) => release::run(&args, &console),
        Command::Add(args) => add::run(args, &console),
        Command::Import(args) => import::run(args, &console),
        Command::Dismiss(args) => dismiss::run(&args, &console),
        Command::Renumber(args) => renumber::run(&args, &console),
        Command::Log(args) => log::run(&args, &console),
        Command::Trace(args) => trace::run(&args, &console),
        Command::Retire(args) => retire::run(&args, Ledger::retire, &console),
        Command::Restore(args) => retire::run(&args, Ledger::restore, &console),
        Command::Designator(args) => designator::run(&args, &console),
        Command::Completions(args) => completions::run(&args, &console),
        Command::Man(args) => man::run(&args),
    };
    match outcome {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::NeedsUser) => ExitCode::from(1),
        Err(error) => {
            console.say(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}
