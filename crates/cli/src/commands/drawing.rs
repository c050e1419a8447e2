mod list;
mod read;

use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{ToJson, replace_control_characters};
use hextag_project::{EditedDrawing, NewCallout, Project, Unit};
use serde_json::json;

use crate::arguments::parse_value;
use crate::console::{Console, diagnostics_json};
use crate::outcome::{CommandResult, Outcome};
use read::{AreaArgs, parse_coordinates};

/// Review and edit the callouts and balloons of a drawing
///
/// Places are in points (1/72 inch) from the top left of the page. `hextag serve` does all of this with the mouse.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag drawing list plate.hextag.json --review
  hextag drawing add plate.hextag.json '2X R3 ±0.2' --sheet 2 --box 410,220,480,236
  hextag drawing move plate.hextag.json PC004 395,210
  hextag drawing renumber plate.hextag.json")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Args)]
struct LedgerArgs {
    /// The drawing's ledger, a .hextag.json file
    ledger: PathBuf,
}

#[derive(clap::Args)]
struct ReasonArgs {
    /// The reason, which is required to retire a tag that has been released
    #[arg(long)]
    reason: Option<String>,
}

#[derive(clap::Subcommand)]
enum Command {
    List(list::Args),
    Read(read::Args),
    /// Add the callout in a box. It stands for the unread text there
    #[command(after_help = "\
Examples:
  hextag drawing add plate.hextag.json --box 410,220,480,236                 reads the box
  hextag drawing add plate.hextag.json '2X R3 ±0.2' --box 410,220,480,236")]
    Add {
        #[command(flatten)]
        target: LedgerArgs,
        /// The callout's text [default: what is read in the box]
        #[arg(allow_hyphen_values = true)]
        text: Option<String>,
        #[command(flatten)]
        area: AreaArgs,
        /// The unit of its lengths [default: the drawing's]
        #[arg(long, value_parser = parse_value::<Unit>)]
        unit: Option<Unit>,
        /// Why it is added
        #[arg(long)]
        reason: Option<String>,
    },
    /// Move a balloon
    #[command(after_help = "Example:\n  hextag drawing move plate.hextag.json PC004 395,210")]
    Move {
        #[command(flatten)]
        target: LedgerArgs,
        /// The balloon's tag
        tag: String,
        /// The new place of its middle
        #[arg(value_name = "X,Y", value_parser = parse_coordinates::<2>)]
        center: [f64; 2],
    },
    /// Retire callouts that are no requirements, and take their balloons off
    #[command(
        after_help = "Example:\n  hextag drawing remove plate.hextag.json PC007 PC008 --reason 'item numbers'"
    )]
    Remove {
        #[command(flatten)]
        target: LedgerArgs,
        /// Their tags
        #[arg(required = true)]
        tags: Vec<String>,
        #[command(flatten)]
        why: ReasonArgs,
    },
    /// Replace callouts with a single one, which has a new tag
    #[command(
        after_help = "Example:\n  hextag drawing join plate.hextag.json PC007 PC008 --text '25 +0.2/-0.1'"
    )]
    Join {
        #[command(flatten)]
        target: LedgerArgs,
        /// Their tags
        #[arg(required = true, num_args = 2..)]
        tags: Vec<String>,
        /// The new callout [default: their texts in this order, which then needs review]
        #[arg(long)]
        text: Option<String>,
        #[command(flatten)]
        why: ReasonArgs,
    },
    /// Replace a callout with several, which have new tags
    #[command(
        after_help = "Example:\n  hextag drawing split plate.hextag.json PC007 '25 ±0.1' '40 ±0.1'"
    )]
    Split {
        #[command(flatten)]
        target: LedgerArgs,
        /// Its tag
        tag: String,
        /// The text of each new callout
        #[arg(required = true, num_args = 2..)]
        texts: Vec<String>,
        #[command(flatten)]
        why: ReasonArgs,
    },
    /// Number the balloons in reading order, with no gaps
    ///
    /// This is possible until the ledger is released or revised, or has results.
    #[command(after_help = "Example:\n  hextag drawing renumber plate.hextag.json")]
    Renumber {
        #[command(flatten)]
        target: LedgerArgs,
        /// Why they are renumbered
        #[arg(long)]
        reason: Option<String>,
    },
    /// Say which character a shape is, and read every callout that has it again
    #[command(
        after_help = "Example:\n  hextag drawing glyph plate.hextag.json 5f0c19d2a7b3e481 8 --reason 'as printed'"
    )]
    Glyph {
        #[command(flatten)]
        target: LedgerArgs,
        /// The shape's id, as `hextag drawing read` lists it
        shape: String,
        /// The character that it is
        #[arg(allow_hyphen_values = true)]
        character: char,
        /// What you checked it against
        #[arg(long)]
        reason: String,
    },
    /// Say what unit the drawing's lengths are in, and read it again
    #[command(
        after_help = "Example:\n  hextag drawing unit plate.hextag.json in --reason 'asked the designer'"
    )]
    Unit {
        #[command(flatten)]
        target: LedgerArgs,
        /// The unit, such as mm or in
        #[arg(value_parser = parse_value::<Unit>)]
        unit: Unit,
        /// How you know
        #[arg(long)]
        reason: String,
    },
    /// Show the part's model on the 3D page. The drawing stays the source of every requirement
    #[command(after_help = "Example:\n  hextag drawing model plate.hextag.json plate.stp")]
    Model {
        #[command(flatten)]
        target: LedgerArgs,
        /// A STEP or QIF model
        #[arg(required_unless_present = "none")]
        model: Option<PathBuf>,
        /// Show no model any more
        #[arg(long, conflicts_with = "model")]
        none: bool,
    },
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let edited = match args.command {
        Command::List(args) => return list::run(args, project, console),
        Command::Read(args) => return read::run(args, project, console),
        Command::Add { target, text, area, unit, reason } => {
            let mut callout = NewCallout::new(area.into());
            (callout.text, callout.unit, callout.reason) = (text, unit, reason);
            project.add_callout(target.ledger, &callout)?
        }
        Command::Move { target, tag, center } => {
            project.move_balloon(target.ledger, &tag, center)?
        }
        Command::Remove { target, tags, why } => {
            project.remove_callouts(target.ledger, &tags, why.reason.as_deref())?
        }
        Command::Join { target, tags, text, why } => {
            project.join_callouts(target.ledger, &tags, text.as_deref(), why.reason.as_deref())?
        }
        Command::Split { target, tag, texts, why } => {
            project.split_callout(target.ledger, &tag, &texts, why.reason.as_deref())?
        }
        Command::Renumber { target, reason } => {
            project.renumber_callouts(target.ledger, reason.as_deref())?
        }
        Command::Glyph { target, shape, character, reason } => {
            project.correct_glyph(target.ledger, &shape, character, &reason)?
        }
        Command::Unit { target, unit, reason } => {
            project.set_drawing_unit(target.ledger, &unit, &reason)?
        }
        Command::Model { target, model, .. } => {
            project.attach_model(target.ledger, model.as_deref())?
        }
    };
    print_edit(&edited, console)
}

fn print_edit(edited: &EditedDrawing, console: &Console) -> CommandResult {
    let events: Vec<_> = edited.history_events.iter().map(ToJson::as_json).collect();
    let json = json!({
        "added": edited.added_callouts,
        "events": events,
        "diagnostics": diagnostics_json(&edited.warnings),
    });
    console.print(&json, |out| {
        if edited.history_events.is_empty() {
            writeln!(out, "Nothing changed")?;
        }
        for event in &edited.history_events {
            writeln!(out, "{}", replace_control_characters(&event.description()))?;
            for detail in event.details() {
                writeln!(out, "  {}", replace_control_characters(detail))?;
            }
        }
        Ok(())
    })?;
    console.show_diagnostics(&edited.warnings);
    Ok(Outcome::Done)
}
