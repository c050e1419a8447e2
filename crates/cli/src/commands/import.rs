use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{ToJson, WriteText, replace_control_characters};
use hextag_project::{ColumnSetting, ImportOptions, Project, Unit};
use serde_json::json;

use crate::arguments::parse_value;
use crate::console::{Console, diagnostics_json};
use crate::outcome::{CommandResult, Outcome};

/// Import a balloon list, an edited list of characteristics, or a list of product requirements
///
/// The table's headings tell which it is. A balloon list starts the ledger if there is none. An edited
/// workbook from `hextag boc` sets augmentations. All of the table goes in, or none of it.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag import bracket.hextag.json balloons.xlsx --part-number 2B7710 --unit in
  hextag import flange.hextag.json flange.xlsx --dry-run       a preview of your edits
  hextag import bracket.hextag.json balloons.csv --column 'Size=nominal:in' --column F=ignore
  hextag import flange.hextag.json requirements.reqif")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// A CSV, xlsx or ReqIF file
    table: PathBuf,
    /// Show how the columns are read and what would change, and write nothing
    #[arg(long, alias = "preview")]
    dry_run: bool,
    /// Say what a column is, by its heading or letter; it is remembered for tables with the same headings
    ///
    /// Some roles are tag, requirement, nominal, lower-limit, upper-limit, lower-tolerance,
    /// upper-tolerance, tolerance, unit and ignore. A role may have a unit, as in nominal:in.
    #[arg(long = "column", value_name = "HEADING=ROLE", allow_hyphen_values = true, value_parser = parse_value::<ColumnSetting>)]
    columns: Vec<ColumnSetting>,
    /// The unit for lengths that have none [default: the unit of the ledger's lengths, or mm]
    #[arg(long, value_parser = parse_value::<Unit>)]
    unit: Option<Unit>,
    /// The drawing that the balloons are on [default: the table's name]
    #[arg(long)]
    document: Option<String>,
    /// Allow new values for balloons that an earlier list added
    #[arg(long)]
    update: bool,
    /// For a balloon list, the part's number [default: from the ledger, or else from the list]
    #[arg(long, value_name = "NUMBER")]
    part_number: Option<String>,
    /// For a balloon list, the part's name [default: from the ledger, or else from the list]
    #[arg(long, value_name = "NAME")]
    part_name: Option<String>,
    /// For a balloon list, the part's revision [default: from the ledger, or else from the list]
    #[arg(long, value_name = "R")]
    revision: Option<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = ImportOptions::default();
    options.unit = args.unit;
    options.document = args.document;
    options.part_number = args.part_number;
    options.part_name = args.part_name;
    options.revision = args.revision;
    options.allows_update = args.update;
    options.is_dry_run = args.dry_run;
    options.column_settings = args.columns;
    let mut layouts = Vec::new();
    if args.dry_run {
        layouts = project.import_layouts(&args.ledger, &args.table, &options)?;
        // The layout comes first, since it is needed most when the import is refused.
        console.print_layouts(&layouts)?;
    }
    let imported = project.import_table(&args.ledger, &args.table, &options)?;

    let (bill, table_warnings) = (&imported.bill, imported.warnings.clone());
    let diagnostics = [table_warnings, bill.warnings(), bill.unread_annotations()].concat();
    let mut json = json!({
        "written": imported.is_written,
        "actions": imported.history_events.iter().map(ToJson::as_json).collect::<Vec<_>>(),
        "diagnostics": diagnostics_json(&diagnostics),
    });
    if args.dry_run {
        json["layouts"] = json!(layouts.iter().map(ToJson::as_json).collect::<Vec<_>>());
    }
    console.print(&json, |out| {
        let added = imported.added_characteristics();
        if !added.is_empty() {
            added.write_text(out)?;
            writeln!(out)?;
        }
        for event in &imported.history_events {
            writeln!(out, "{}", replace_control_characters(&event.description()))?;
            for detail in event.details() {
                writeln!(out, "  {}", replace_control_characters(detail))?;
            }
        }
        Ok(())
    })?;
    console.show_bill_warnings(&imported.bill, false);
    console.show_diagnostics(&imported.warnings);
    if imported.is_written {
        console.report_written(&args.ledger);
    } else if imported.history_events.is_empty() {
        console.print_status("The ledger already has all of this");
    } else {
        console.print_status("Nothing was written");
    }
    Ok(Outcome::Done)
}
