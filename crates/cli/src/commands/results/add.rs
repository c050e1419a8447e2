use std::collections::HashSet;
use std::path::PathBuf;

use hextag_project::front::{ToJson, count_with_noun};
use hextag_project::{
    AddedFile, AddedResults, DateOrder, DecimalMark, ImportSettings, PartVerdict, Project, Unit,
};
use serde_json::{Value, json};

use super::holds::show_holds_and_warnings;
use super::summary::{MAX_ROWS, write_summary};
use crate::arguments::{choice_parser, decimal_mark_parser, parse_value};
use crate::console::{Console, diagnostics_json, warning_texts};
use crate::outcome::{CommandResult, Outcome};

/// Add QIF Results, CSV, xlsx or Q-DAS files to the ledger's results store
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results add flange.hextag.json cmm-output
  hextag results add flange.hextag.json bench.csv --serial 1001 --decimal comma

Exits with 1 if a part has failed or has a hold, a measurement matches nothing, or some of the files could not be read.")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// Results files, or folders of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The serial number, for files that state none
    #[arg(long, value_name = "S")]
    serial: Option<String>,
    /// The lot, for files that state none
    #[arg(long)]
    lot: Option<String>,
    /// The revision that the parts were measured against [default: the file's, or else the ledger's]
    #[arg(long, value_name = "R")]
    revision: Option<String>,
    /// The unit, for values that state none [default: each requirement's]
    #[arg(long, value_parser = parse_value::<Unit>)]
    unit: Option<Unit>,
    /// The operator, for files that state none
    #[arg(long, value_name = "NAME")]
    operator: Option<String>,
    /// The measuring device, for files that state none
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// The decimal mark, for a table whose numbers could be read either way
    #[arg(long, value_parser = decimal_mark_parser())]
    decimal: Option<DecimalMark>,
    /// Whether the day or the month comes first, for a table whose dates could be read either way
    #[arg(long, value_parser = choice_parser(DateOrder::ALL, DateOrder::name, &[]))]
    dates: Option<DateOrder>,
    /// Read only this sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Why these values replace failed ones, which is printed in reports
    #[arg(long)]
    reason: Option<String>,
    /// Add a file even if both its part number and its content are another part's
    #[arg(long)]
    force: bool,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut settings = ImportSettings::default();
    settings.serial = args.serial;
    settings.lot = args.lot;
    settings.revision = args.revision;
    settings.unit = args.unit;
    settings.operator = args.operator;
    settings.device = args.device;
    settings.decimal_mark = args.decimal;
    settings.date_order = args.dates;
    settings.sheet_name = args.sheet;
    settings.reason = args.reason;
    settings.allows_other_part = args.force;
    let added = project.add_results(&args.ledger, &args.files, &settings)?;

    show_file_diagnostics(&added, console);
    console.print_status(totals_line(&added));
    console.show_diagnostics(&added.notes);
    let summary = &added.summary;
    let json = json!({
        "added": added.measurement_count(),
        "unmatched": added.unmatched_count(),
        "known": added.duplicate_count(),
        "files": added.files.iter().map(file_json).collect::<Vec<_>>(),
        "parts": summary.parts.iter().map(ToJson::as_json).collect::<Vec<_>>(),
        "diagnostics": diagnostics_json(&summary.warnings),
    });
    console.print(&json, |out| {
        if summary.parts.is_empty() { Ok(()) } else { write_summary(summary, MAX_ROWS, out) }
    })?;
    show_holds_and_warnings(summary, false, console);
    console.show_diagnostics(&summary.unmatched_note());
    let has_errors = added.files.iter().any(|file| file.error.is_some());
    Ok(Outcome::needs_attention_if(
        has_errors
            || summary.has_holds()
            || added.unmatched_count() > 0
            || summary.part_count_with(PartVerdict::Fail) > 0,
    ))
}

/// A warning that many files share is shown for the first of them only.
fn show_file_diagnostics(added: &AddedResults, console: &Console) {
    let mut seen_warnings = HashSet::new();
    let warnings = added.files.iter().flat_map(|file| &file.warnings);
    let mut distinct_warnings =
        warnings.filter(|warning| seen_warnings.insert((warning.message(), warning.line())));
    console.show_diagnostics(distinct_warnings.by_ref().take(MAX_ROWS));
    if distinct_warnings.next().is_some() {
        console.print_status("  and more; --format json lists them all");
    }
    console.show_diagnostics(added.files.iter().filter_map(|file| file.error.as_ref()));
}

fn totals_line(added: &AddedResults) -> String {
    let count_files = |is_counted: fn(&AddedFile) -> bool| {
        added.files.iter().filter(|file| is_counted(file)).count()
    };
    let stored_files = count_with_noun(count_files(|file| file.import_id.is_some()), "file");
    let mut line = format!(
        "Added {} from {stored_files}",
        count_with_noun(added.measurement_count(), "measurement")
    );
    if added.duplicate_count() > 0 {
        line += &format!("; {} already stored", added.duplicate_count());
    }
    if let skipped_count @ 1.. = count_files(|file| file.is_skipped) {
        line += &format!("; {} with no measurements", count_with_noun(skipped_count, "file"));
    }
    if let failed_count @ 1.. = count_files(|file| file.error.is_some()) {
        line += &format!("; {} not read", count_with_noun(failed_count, "file"));
    }
    line
}

fn file_json(file: &AddedFile) -> Value {
    let diagnostics: Vec<_> = file.error.iter().chain(&file.warnings).cloned().collect();
    let mut json = json!({
        "file": file.path.to_string_lossy(),
        "import": file.import_id,
        "measurements": file.measurement_count,
        "unmatched": file.unmatched_count,
        "known": file.duplicate_count,
        "warnings": warning_texts(&file.warnings),
        "diagnostics": diagnostics_json(&diagnostics),
    });
    if let Some(error) = &file.error {
        json["error"] = error.message().to_string().into();
    }
    json
}
