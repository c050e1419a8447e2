use std::path::PathBuf;

use clap::builder::TypedValueParser;
use hextag_project::{
    Decimal, DecimalMark, GageMethod, Project, StudyKind, StudyOptions, StudyStatus, Unit,
};

use crate::arguments::{ChartArgs, FilterArgs, choice_parser, decimal_mark_parser, parse_value};
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

const TABLE_HELP_HEADING: &str = "For a table";

/// Carry out a capability, gage or other study, on a table or on stored results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag study gauge-rr gauge.csv --tolerance 0.1
  hextag study capability bores.xlsx --lower 15.9 --upper 16.1 --subgroup 5
  hextag study bias master.csv --reference 6.000
  hextag study production flange.hextag.json --plan plan.qif -o statistics.qif

Exits with 1 if a criterion is not met, or the values give no result.")]
pub struct Args {
    /// The kind of study
    #[arg(ignore_case = true, value_parser = study_kind_parser())]
    kind: StudyKind,
    /// A table, or a ledger with results
    source: PathBuf,
    /// A QIF study plan, whose criteria decide pass or fail
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// Also write QIF Statistics
    #[arg(short, long, value_name = "F.qif")]
    output: Option<PathBuf>,
    /// The method of a gage R&R study [default: anova, or range if there is one trial]
    #[arg(long, ignore_case = true, value_parser = gage_method_parser())]
    method: Option<GageMethod>,
    /// The significance level: ANOVA pools an interaction whose p-value is above it
    #[arg(long, default_value = "0.05")]
    alpha: f64,
    /// The known standard deviation of the process, which a gage study then uses as the total variation
    #[arg(long, value_name = "SIGMA", value_parser = parse_value::<Decimal>)]
    process_sigma: Option<Decimal>,
    /// List empty cells as exclusions, and study the rest
    #[arg(long)]
    skip_missing: bool,
    #[command(flatten)]
    chart: ChartArgs,
    #[command(flatten)]
    values: StudyValueArgs,
    /// Only the part with this serial number. May be repeated
    #[arg(long, help_heading = "For a ledger")]
    serial: Vec<String>,
    #[command(flatten, next_help_heading = "For a ledger")]
    filter: FilterArgs,
}

/// Where a study's values are in a table, and their limits and references.
#[derive(clap::Args)]
struct StudyValueArgs {
    /// The true value for a bias or linearity study: of the named part, or else of all parts. May be repeated
    #[arg(long, value_name = "[PART=]VALUE", allow_hyphen_values = true, value_parser = parse_reference)]
    reference: Vec<(Option<String>, Decimal)>,
    /// The whole width of the tolerance, if there are no limits to take it from
    #[arg(long, value_name = "WIDTH", value_parser = parse_value::<Decimal>)]
    tolerance: Option<Decimal>,
    /// The column of values, by heading or number. May be repeated
    #[arg(long, value_name = "NAME", help_heading = TABLE_HELP_HEADING)]
    column: Vec<String>,
    /// Only the rows that have this text. May be repeated
    #[arg(long = "where", value_name = "COLUMN=TEXT", value_parser = parse_row_condition, help_heading = TABLE_HELP_HEADING)]
    conditions: Vec<(String, String)>,
    /// The lower limit
    #[arg(long, alias = "lsl", allow_hyphen_values = true, value_parser = parse_value::<Decimal>, help_heading = TABLE_HELP_HEADING)]
    lower: Option<Decimal>,
    /// The upper limit
    #[arg(long, alias = "usl", allow_hyphen_values = true, value_parser = parse_value::<Decimal>, help_heading = TABLE_HELP_HEADING)]
    upper: Option<Decimal>,
    /// The nominal value [default: the middle of the limits]
    #[arg(long, allow_hyphen_values = true, value_parser = parse_value::<Decimal>, help_heading = TABLE_HELP_HEADING)]
    target: Option<Decimal>,
    /// The unit of the values, such as mm, in or deg
    #[arg(long, value_parser = parse_value::<Unit>, help_heading = TABLE_HELP_HEADING)]
    unit: Option<Unit>,
    /// The decimal mark, for a table whose numbers could be read either way
    #[arg(long, value_parser = decimal_mark_parser(), help_heading = TABLE_HELP_HEADING)]
    decimal: Option<DecimalMark>,
}

fn study_kind_parser() -> impl TypedValueParser<Value = StudyKind> {
    choice_parser(
        StudyKind::ALL,
        StudyKind::name,
        &[(StudyKind::GageRr, "grr"), (StudyKind::GageRr, "gage-rr")],
    )
}

fn gage_method_parser() -> impl TypedValueParser<Value = GageMethod> {
    let aliases = ["average-and-range", "xbar-r"].map(|alias| (GageMethod::AverageAndRange, alias));
    choice_parser(GageMethod::ALL, GageMethod::name, &aliases)
}

fn parse_reference(text: &str) -> Result<(Option<String>, Decimal), String> {
    match text.rsplit_once('=') {
        Some((part, value)) => Ok((Some(part.to_owned()), parse_value(value)?)),
        None => Ok((None, parse_value(text)?)),
    }
}

fn parse_row_condition(text: &str) -> Result<(String, String), &'static str> {
    let (column, cell_text) =
        text.split_once('=').ok_or("give a column and its text, as in shift=2")?;
    Ok((column.trim().to_owned(), cell_text.trim().to_owned()))
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = StudyOptions::new(args.kind);
    options.plan_path = args.plan;
    options.gage_method = args.method;
    options.alpha = args.alpha;
    options.process_sigma = args.process_sigma;
    options.skips_missing_values = args.skip_missing;
    options.chart_options = args.chart.into();
    options.reference_values = args.values.reference;
    options.tolerance_width = args.values.tolerance;
    options.table_options.value_columns = args.values.column;
    options.table_options.row_conditions = args.values.conditions;
    options.table_options.lower_limit = args.values.lower;
    options.table_options.upper_limit = args.values.upper;
    options.table_options.target = args.values.target;
    options.table_options.unit = args.values.unit;
    options.table_options.decimal_mark = args.values.decimal;
    options.filter = args.filter.into();
    options.filter.serials = args.serial;

    let study = project.study(&args.source, &options)?;
    if let Some(path) = &args.output {
        study.save(path)?;
    }
    console.print_json_or_text(&study)?;
    Ok(Outcome::needs_attention_if(!matches!(
        study.status(),
        StudyStatus::Pass | StudyStatus::Informational
    )))
}
