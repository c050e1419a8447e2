//! The commands, one file each.

mod add;
mod boc;
mod check;
mod completions;
mod correct;
mod decision_rule;
mod designator;
mod diff;
mod dismiss;
mod drawing;
mod export;
mod faces;
mod import;
mod log;
mod lot;
mod man;
mod merge;
mod outline;
mod plan;
mod propose;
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
mod tag;
mod tolerances;
mod trace;
mod view;

use clap::{CommandFactory, Parser, Subcommand};
use hextag_project::{Diagnostic, Project};

use crate::codes;
use crate::console::{Console, Format};
use crate::outcome::CommandResult;

/// Lasting MBC tags and UUIDs for every requirement of a part's model or drawing.
#[derive(Parser)]
#[command(
    name = "hextag",
    version,
    after_help = "\
Examples:
  hextag serve .          everything, in your browser
  hextag tag flange.qif
  hextag tag plate.pdf    balloons a drawing
  hextag set flange.hextag.json '<PC005> >CR:S> /CMM:100%/'
  hextag boc flange.hextag.json -o flange.xlsx
  hextag revise flange.hextag.json flange-b.stp
  hextag check flange.qif
  hextag results add flange.hextag.json cmm-output
  hextag report flange.hextag.json --form as9102 --serial 1001 -o fair.pdf

Exit status: 0 done; 1 done, and something needs your attention; 2 failed, and nothing was written."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// The format of standard output
    #[arg(long, global = true, value_enum, default_value_t, display_order = 100)]
    pub format: Format,
}

#[derive(Subcommand)]
pub enum Command {
    Tag(tag::Args),
    Serve(serve::Args),
    Boc(boc::Args),
    Query(query::Args),
    Set(set::Args),
    Drawing(drawing::Args),
    Tolerances(tolerances::Args),
    Export(export::Args),
    Revise(revise::Args),
    Diff(diff::Args),
    View(view::Args),
    Plan(plan::Args),
    Results(results::Args),
    DecisionRule(decision_rule::Args),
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
    Faces(faces::Args),
    Propose(propose::Args),
    Import(import::Args),
    Dismiss(dismiss::Args),
    Correct(correct::Args),
    /// Retire a characteristic or an added instance. Its number is never used again
    #[command(after_help = retire::RETIRE_EXAMPLES)]
    Retire(retire::Args),
    /// Bring back a retired characteristic or instance, under its old tag and UUID
    #[command(after_help = retire::RESTORE_EXAMPLES)]
    Restore(retire::Args),
    Renumber(renumber::Args),
    Log(log::Args),
    Merge(merge::Args),
    Trace(trace::Args),
    Designator(designator::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    pub fn run(self, project: &Project, console: &Console) -> CommandResult {
        match self {
            Self::Check(args) => check::run(args, project, console),
            _ if console.format == Format::Sarif => {
                Err(Diagnostic::error(codes::USAGE, "only `hextag check` prints SARIF").into())
            }
            Self::Add(args) => add::run(args, project, console),
            Self::Boc(args) => boc::run(args, project, console),
            Self::Completions(args) => completions::run(args, &Cli::command(), console),
            Self::Correct(args) => correct::run(args, project, console),
            Self::DecisionRule(args) => decision_rule::run(args, project, console),
            Self::Designator(args) => designator::run(args, project, console),
            Self::Diff(args) => diff::run(args, project, console),
            Self::Dismiss(args) => dismiss::run(args, project, console),
            Self::Drawing(args) => drawing::run(args, project, console),
            Self::Export(args) => export::run(args, project, console),
            Self::Faces(args) => faces::run(args, project, console),
            Self::Import(args) => import::run(args, project, console),
            Self::Log(args) => log::run(args, project, console),
            Self::Lot(args) => lot::run(args, project, console),
            Self::Man(args) => man::run(args, Cli::command()),
            Self::Merge(args) => merge::run(args, project, console),
            Self::Outline(args) => outline::run(args, project, console),
            Self::Plan(args) => plan::run(args, project, console),
            Self::Propose(args) => propose::run(args, project, console),
            Self::Query(args) => query::run(args, project, console),
            Self::Release(args) => release::run(args, project, console),
            Self::Renumber(args) => renumber::run(args, project, console),
            Self::Report(args) => report::run(args, project, console),
            Self::Resources(args) => resources::run(args, project, console),
            Self::Restore(args) => retire::restore(args, project, console),
            Self::Results(args) => results::run(args, project, console),
            Self::Retire(args) => retire::retire(args, project, console),
            Self::Revise(args) => revise::run(args, project, console),
            Self::Sample(args) => sample::run(args, console),
            Self::Schema(args) => schema::run(args, console),
            Self::Serve(args) => serve::run(args, console),
            Self::Set(args) => set::run(args, project, console),
            Self::Stats(args) => stats::run(args, project, console),
            Self::Study(args) => study::run(*args, project, console),
            Self::Tag(args) => tag::run(args, project, console),
            Self::Tolerances(args) => tolerances::run(args, project, console),
            Self::Trace(args) => trace::run(args, project, console),
            Self::View(args) => view::run(args, project, console),
        }
    }
}
