use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_project::front::{ToJson, count_with_noun};
use hextag_project::{
    AddedFile, AddedResults, ColumnSetting, DateOrder, DecimalMark, ImportSettings, PartSummary,
    PartVerdict, Project, Unit,
};
use serde::{Serialize, Serializer};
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
  hextag results add flange.hextag.json sheet.xlsx --dry-run
  hextag results add flange.hextag.json sheet.xlsx --column CMM=value:in --column F=ignore

Exits with 1 if a part has failed or has a hold, a measurement matches nothing, or some of the files could not be read.
A dry run exits with 1 if a column has no sure role.")]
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
    /// Show how the columns of each table are read, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// Say what a column is, by its heading or letter; it is remembered for tables with the same headings
    ///
    /// Some roles are value, deviation, measured-min, measured-max, unit, status, tag, serial, nominal,
    /// lower-limit, upper-limit and ignore. A role may have a unit, as in value:in.
    #[arg(long = "column", value_name = "HEADING=ROLE", allow_hyphen_values = true, value_parser = parse_value::<ColumnSetting>)]
    columns: Vec<ColumnSetting>,
    /// Why these values replace failed ones, which is printed in reports
    #[arg(long)]
    reason: Option<String>,
    /// Add a file even if both its part number and its content are another part's
    #[arg(long)]
    force: bool,
}

#[derive(Serialize)]
struct AddedJson<'a> {
    added: usize,
    unmatched: usize,
    known: usize,
    files: Vec<Value>,
    parts: PartsJson<'a>,
    diagnostics: Value,
}

struct PartsJson<'a>(&'a [PartSummary]);

impl Serialize for PartsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(ToJson::as_json))
    }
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
    settings.column_settings = args.columns;
    if args.dry_run {
        return show_layouts(&args.ledger, &args.files, &settings, project, console);
    }
    let added = project.add_results(&args.ledger, &args.files, &settings)?;

    show_file_diagnostics(&added, console);
    console.print_status(totals_line(&added));
    console.show_diagnostics(&added.notes);
    let summary = &added.summary;
    // Many parts would take far more memory as a `Value`.
    let json = AddedJson {
        added: added.measurement_count(),
        unmatched: added.unmatched_count(),
        known: added.duplicate_count(),
        files: added.files.iter().map(file_json).collect(),
        parts: PartsJson(&summary.parts),
        diagnostics: json!(diagnostics_json(&summary.warnings)),
    };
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

fn show_layouts(
    ledger: &Path,
    files: &[PathBuf],
    settings: &ImportSettings,
    project: &Project,
    console: &Console,
) -> CommandResult {
    let mut files_json = Vec::new();
    let mut are_all_roles_certain = true;
    for file in files {
        let layouts = project.results_layouts(ledger, file, settings)?;
        if layouts.is_empty() {
            console.print_status(format!("{} is not a table, so it has no layout", file.display()));
        } else if files.len() > 1 {
            console.print_status(file.display().to_string());
        }
        console.print_layouts(&layouts)?;
        are_all_roles_certain &=
            layouts.iter().flat_map(|layout| &layout.columns).all(|column| column.is_sure());
        let layouts_json: Vec<_> = layouts.iter().map(ToJson::as_json).collect();
        files_json.push(json!({ "file": file.to_string_lossy(), "layouts": layouts_json }));
    }
    console.print(&json!({ "files": files_json }), |_| Ok(()))?;
    console.print_status(if are_all_roles_certain {
        "Nothing was stored"
    } else {
        "Nothing was stored. Give each unsure column its role with --column HEADING=ROLE"
    });
    Ok(Outcome::needs_attention_if(!are_all_roles_certain))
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
