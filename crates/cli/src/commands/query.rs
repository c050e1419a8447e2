use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{
    TextTable, ToJson, WriteText, replace_control_characters, write_measurement_history,
};
use hextag_project::{Bill, GapReason, NumberGap, Project, TagClass, TagMatch};
use serde::Serialize;
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// A tag numbered in the millions must not make a list that long.
const MAX_LISTED_NUMBERS: usize = 100_000;

/// Find the last tag, the missing numbers, or one characteristic with its measurements
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag query flange.hextag.json last
  hextag query flange.hextag.json missing
  hextag query flange.hextag.json note
  hextag query flange.hextag.json PC004.2
  hextag query pump.hextag.json '1A3456; <PC004>'      in a part of an assembly
  hextag query flange.hextag.json da8612fe-b1e4-423b-8191-b746e224c595

Exits with 1 if nothing matches.")]
pub struct Args {
    /// A ledger, a QIF or STEP model, or a drawing
    source: PathBuf,
    /// `last` (the last tag), `missing` (gaps in the numbering), `note` (the tag summary note), or a tag, instance tag, UUID or alias to look up
    what: String,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut bill = project.open_bill(&args.source)?;
    console.note_if_provisional(&bill);
    let mut question = args.what.as_str();
    if let Some((part, question_about_part)) = question.split_once(';') {
        bill = bill.into_part(part.trim())?;
        question = question_about_part.trim();
    }
    match question {
        "note" => print_summary_note(&bill, console),
        "last" => print_last_tag(&bill, console),
        "missing" => print_missing_numbers(&bill.missing_numbers(), console),
        name => print_match(&bill, name, console),
    }
}

fn print_summary_note(bill: &Bill, console: &Console) -> CommandResult {
    let note = bill.summary_note();
    console.print(&json!({ "note": note }), |out| writeln!(out, "{note}"))?;
    Ok(Outcome::Done)
}

fn print_last_tag(bill: &Bill, console: &Console) -> CommandResult {
    let last = bill.last_tag(TagClass::Product);
    let json = json!({
        "tag": last.map(|characteristic| characteristic.tag()),
        "number": last.map(|characteristic| characteristic.number()),
        "uuid": last.map(|characteristic| characteristic.uuid()),
        "general_tag": bill.last_tag(TagClass::General).map(|characteristic| characteristic.tag()),
    });
    console.print(&json, |out| match last {
        Some(characteristic) => writeln!(out, "<{}>", characteristic.tag()),
        None => writeln!(out, "There is no product characteristic"),
    })?;
    Ok(Outcome::Done)
}

fn print_missing_numbers(gaps: &[NumberGap], console: &Console) -> CommandResult {
    let ranges = gaps.iter().map(|gap| {
        json!({ "from": gap.numbers.start(), "to": gap.numbers.end(), "reason": gap.reason.name() })
    });
    let numbers: Vec<_> =
        gaps.iter().flat_map(|gap| gap.numbers.clone()).take(MAX_LISTED_NUMBERS).collect();
    console.print(&json!({ "missing": numbers, "ranges": ranges.collect::<Vec<_>>() }), |out| {
        if gaps.is_empty() {
            return writeln!(out, "No number is missing");
        }
        TextTable { headings: ["Missing", "Why"], rows: gaps.iter().map(gap_row).collect() }
            .write(out)
    })?;
    Ok(Outcome::Done)
}

fn gap_row(gap: &NumberGap) -> [String; 2] {
    let (first, last) = (gap.numbers.start(), gap.numbers.end());
    let numbers = if first == last { first.to_string() } else { format!("{first} to {last}") };
    let reason = match gap.reason {
        GapReason::Reserved => "renumbered, or on something else such as a datum symbol",
        GapReason::Unused => "not used",
        reason => reason.name(),
    };
    [numbers, reason.to_owned()]
}

#[derive(Serialize)]
struct MatchJson<CharacteristicJson, MeasurementJson> {
    #[serde(flatten)]
    characteristic: CharacteristicJson,
    /// The instance tag, if one instance was asked for.
    instance: Option<String>,
    measurements: Vec<MeasurementJson>,
}

fn print_match(bill: &Bill, name: &str, console: &Console) -> CommandResult {
    let matches = bill.find(name);
    let [tag_match] = matches[..] else {
        return print_zero_or_several_matches(&matches, name, console);
    };
    let measurements = bill.measurements_of(tag_match)?;
    let json = MatchJson {
        characteristic: tag_match.characteristic.as_json(),
        instance: tag_match.instance.map(|instance| instance.tag()),
        measurements: measurements.iter().map(ToJson::as_json).collect(),
    };
    console.print(&json, |out| {
        tag_match.write_text(out)?;
        if !measurements.is_empty() {
            writeln!(out)?;
            write_measurement_history(&measurements, out)?;
        }
        Ok(())
    })?;
    Ok(Outcome::Done)
}

fn print_zero_or_several_matches(
    matches: &[TagMatch],
    name: &str,
    console: &Console,
) -> CommandResult {
    let tag_of = |tag_match: &TagMatch| match tag_match.instance {
        Some(instance) => instance.tag(),
        None => tag_match.characteristic.tag(),
    };
    let tags: Vec<_> = matches.iter().map(tag_of).collect();
    let name = replace_control_characters(name);
    if tags.is_empty() {
        console.print_status(format_args!("Nothing has the tag, UUID or alias {name}"));
    } else {
        console.print_status(format_args!("{name} is an alias of several: {}", tags.join(", ")));
    }
    console.print(&json!({ "tag": null, "candidates": tags }), |_| Ok(()))?;
    Ok(Outcome::NeedsAttention)
}
