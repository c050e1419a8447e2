mod size;

use std::io::Write;
use std::path::{Path, PathBuf};

use hextag_project::front::{ToJson, replace_control_characters};
use hextag_project::{
    ConfirmSelection, CorrectedRequirement, Correction, PartCorrection, Project, Unit,
};

use crate::arguments::parse_value;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Correct or confirm what was read of a requirement, or of the part's number, name and revision
///
/// The tag, the UUID and the measurements stay, and the stored parts of this revision are judged
/// again. Lists and reports show what the source says beside the correction, with your reason. A
/// correction lasts through revisions until its source changes.
#[derive(clap::Args)]
#[command(
    group(clap::ArgGroup::new("correction").required(true).multiple(true)),
    group(clap::ArgGroup::new("part").multiple(true).conflicts_with("tag")),
    override_usage = "hextag correct <LEDGER> [TAG] [TEXT] [OPTIONS] --reason <REASON>",
after_help = "\
Examples:
  hextag correct flange.hextag.json PC004 '6X Ø16 ±0.1' --reason 'as on drawing 1A3456 rev A'
  hextag correct flange.hextag.json PC002 'Ø88 REF' --reason 'in brackets on the drawing'
  hextag correct flange.hextag.json PC004 --revert --reason 'the model was right'
  hextag correct flange.hextag.json PC005 --size PC004 --internal --reason 'the same holes'
  hextag correct flange.hextag.json PC006 --confirm --reason 'checked against drawing 1A3456 rev A'
  hextag correct plate.hextag.json PC003,PC007 --confirm --reason 'as printed'
  hextag correct flange.hextag.json --part-number 1A3456-01 --reason 'as in the title block'"
)]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The characteristic's tag or UUID, or a tag such as PC004b for one of its requirements.
    /// To confirm several, put commas between them
    #[arg(required_unless_present_any = ["part", "all"])]
    tag: Option<String>,
    /// The requirement as it should read. Without a count such as 2X, the count stays
    #[arg(group = "correction")]
    text: Option<String>,
    /// The unit of its numbers, such as mm or in. With no text, the numbers stay as they are
    #[arg(long, group = "correction", conflicts_with = "part", value_parser = parse_value::<Unit>)]
    unit: Option<Unit>,
    /// Take the text as a note, which has no limits and is judged as pass or fail
    #[arg(long, requires = "text", conflicts_with = "unit")]
    note: bool,
    /// Go back to what the source says
    #[arg(long, group = "correction", conflicts_with_all = ["text", "unit", "confirm", "part"])]
    revert: bool,
    /// State that a doubtful requirement is right as it stands, so that values can pass it
    #[arg(long, group = "correction", conflicts_with_all = ["text", "unit", "part"])]
    confirm: bool,
    /// Confirm every callout that needs review, and every other doubtful requirement
    #[arg(long, requires = "confirm", conflicts_with = "tag")]
    all: bool,
    #[command(flatten)]
    size: size::SizeArgs,
    /// Correct the part number
    #[arg(long, groups = ["correction", "part"], value_name = "NUMBER")]
    part_number: Option<String>,
    /// Correct the part name
    #[arg(long, groups = ["correction", "part"], value_name = "NAME")]
    part_name: Option<String>,
    /// Correct the name of the current revision
    #[arg(long, groups = ["correction", "part"])]
    revision: Option<String>,
    /// Go back to the part number, name and revision that the source gives
    #[arg(long, groups = ["correction", "part"])]
    revert_part: bool,
    /// Why, or what you checked it against
    #[arg(long)]
    reason: String,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    if args.all {
        return confirm_many(&args.ledger, &ConfirmSelection::All, &args.reason, project, console);
    } else if let Some(tags) = args.tag.as_ref().filter(|tags| args.confirm && tags.contains(',')) {
        let selection = ConfirmSelection::Tags(tags.split(',').map(String::from).collect());
        return confirm_many(&args.ledger, &selection, &args.reason, project, console);
    }
    let Some(tag) = &args.tag else { return correct_part(args, project, console) };
    if args.size.is_given() {
        return args.size.run(&args.ledger, tag, &args.reason, project, console);
    }
    let correction = if args.confirm {
        Correction::Confirm
    } else if args.revert {
        Correction::Revert
    } else {
        let mut corrected = CorrectedRequirement::default();
        corrected.text = args.text;
        corrected.unit = args.unit;
        corrected.is_note = args.note;
        Correction::Requirement(corrected)
    };
    let edited = project.correct(&args.ledger, tag, &correction, &args.reason)?;
    console.show_diagnostics(edited.warnings());
    let description = match edited.history_event() {
        Some(event) => event.description(),
        None if args.confirm => format!("<{}> was already confirmed", edited.after().tag()),
        None => format!("<{}> is unchanged", edited.after().tag()),
    };
    console.print(&edited.after().as_json(), |out| {
        writeln!(out, "{}", replace_control_characters(&description))
    })?;
    Ok(Outcome::Done)
}

fn confirm_many(
    ledger: &Path,
    selection: &ConfirmSelection,
    reason: &str,
    project: &Project,
    console: &Console,
) -> CommandResult {
    let confirmed = project.confirm_requirements(ledger, selection, reason)?;
    let events: Vec<_> = confirmed.history_events.iter().map(ToJson::as_json).collect();
    let json = serde_json::json!({ "events": events, "left": confirmed.remaining_count });
    console.print(&json, |out| {
        for event in &confirmed.history_events {
            writeln!(out, "{}", replace_control_characters(&event.description()))?;
        }
        writeln!(out, "Confirmed {}; {} left", events.len(), confirmed.remaining_count)
    })?;
    Ok(Outcome::Done)
}

fn correct_part(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut correction = PartCorrection::default();
    correction.number = args.part_number;
    correction.name = args.part_name;
    correction.revision = args.revision;
    correction.reverts_other_fields = args.revert_part;
    let edited = project.correct_part(&args.ledger, &correction, &args.reason)?;
    console.show_diagnostics(&edited.warnings);
    let event = edited.history_event.as_ref();
    let description = event.map_or("the part is unchanged".to_owned(), |event| event.description());
    console.print(&event.map(ToJson::as_json), |out| {
        writeln!(out, "{}", replace_control_characters(&description))
    })?;
    Ok(Outcome::Done)
}
