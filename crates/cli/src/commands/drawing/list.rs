use std::io::{self, Write};
use std::path::PathBuf;

use hextag_project::front::TextTable;
use hextag_project::{Callout, IgnoredText, Project, SheetArea, UnreadCallout};
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Account for the text on a drawing: its callouts, what was not read, and what was ignored and why
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag drawing list plate.pdf
  hextag drawing list plate.hextag.json --review      what a release waits for")]
pub struct Args {
    /// A drawing, or its ledger
    source: PathBuf,
    /// List only the callouts that need review, and the text that was not read
    #[arg(long)]
    review: bool,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let drawing = project.open_drawing(&args.source)?;
    let bill = project.open_bill(&args.source)?;
    let (mut callouts, unread) = (bill.callouts(), bill.unread_callouts());
    let mut ignored = Vec::new();
    if args.review {
        callouts.retain(|callout| callout.review.is_some());
    } else {
        ignored = drawing.ignored_texts()?;
    }
    let json = json!({ "callouts": callouts, "unread": unread, "ignored": ignored });
    console.print(&json, |out| {
        write_table(["Tag", "Text", "Sheet", "Box", "Review"], &callouts, callout_row, out)?;
        write_table(["Not read", "Text", "Sheet", "Box", "Reason"], &unread, unread_row, out)?;
        write_table(["Ignored because", "Text", "Sheet", "Box"], &ignored, ignored_row, out)?;
        let review_count = callouts.iter().filter(|callout| callout.review.is_some()).count();
        writeln!(out, "{review_count} to review, {} not read", unread.len())
    })?;
    console.note_if_provisional(&bill);
    Ok(Outcome::Done)
}

fn write_table<T, const N: usize>(
    headings: [&'static str; N],
    items: &[T],
    row_of: fn(&T) -> [String; N],
    out: &mut impl Write,
) -> io::Result<()> {
    if items.is_empty() {
        return Ok(());
    }
    TextTable { headings, rows: items.iter().map(row_of).collect() }.write(out)?;
    writeln!(out)
}

fn sheet_text(area: SheetArea, zone: Option<&str>) -> String {
    let number = area.sheet_number;
    zone.map_or(number.to_string(), |zone| format!("{number}, {zone}"))
}

/// As `--box` takes it.
fn box_text(area: SheetArea) -> String {
    let corners = [area.left.floor(), area.top.floor(), area.right.ceil(), area.bottom.ceil()];
    corners.map(|coordinate| coordinate.to_string()).join(",")
}

fn callout_row(callout: &Callout) -> [String; 5] {
    [
        format!("<{}>", callout.tag),
        callout.text.clone(),
        sheet_text(callout.area, callout.zone.as_deref()),
        box_text(callout.area),
        callout.review.as_ref().map(|review| review.reason.clone()).unwrap_or_default(),
    ]
}

fn unread_row(unread: &UnreadCallout) -> [String; 5] {
    [
        unread.annotation_id.clone(),
        unread.text.clone(),
        sheet_text(unread.area, unread.zone.as_deref()),
        box_text(unread.area),
        unread.reason.clone(),
    ]
}

fn ignored_row(ignored: &IgnoredText) -> [String; 4] {
    let area = ignored.area;
    [ignored.reason.clone(), ignored.text.clone(), sheet_text(area, None), box_text(area)]
}
