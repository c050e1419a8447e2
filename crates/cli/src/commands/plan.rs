use std::io::{self, Write};
use std::num::NonZeroU32;
use std::path::PathBuf;

use hextag_project::front::{ToJson, WriteText, replace_control_characters, write_json};
use hextag_project::{
    Date, InspectionContext, InspectionSeverity, MeasurementPlan, PlanOptions, Project,
};

use crate::actions::shell_quote;
use crate::arguments::{inspection_severity_parser, parse_lot_size, parse_value};
use crate::console::{Console, Format};
use crate::outcome::{CommandResult, Outcome};

/// Plan the measurement of a part: methods, devices, sample sizes and their order
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag plan flange.hextag.json -o flange-plan.qif
  hextag plan flange.hextag.json --lot-size 500 --resources equipment.csv --rules rules.qif -o plan.pdf
  hextag plan flange.hextag.json --resources equipment.csv --propose

Exit status: 1 if there is something that no listed device can measure.")]
pub struct Args {
    /// A ledger, a QIF or STEP model, or a drawing
    source: PathBuf,
    /// The file to write: .qif for measuring software, or .xlsx, .pdf or .html to print
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Use the verification plans for this occasion: a name such as first-article, a code such as F, or U:NAME
    #[arg(long, default_value = "production", value_parser = parse_value::<InspectionContext>)]
    context: InspectionContext,
    /// How many parts the lot has
    #[arg(long, value_name = "N", value_parser = parse_lot_size)]
    lot_size: Option<NonZeroU32>,
    /// The inspection severity, which selects the ANSI/ASQ Z1.4 table for an AQL
    #[arg(long, default_value = "normal", ignore_case = true, value_parser = inspection_severity_parser())]
    inspection: InspectionSeverity,
    /// The equipment to choose from, as QIF or a table
    #[arg(long, value_name = "FILE")]
    resources: Option<PathBuf>,
    /// QIF rules for probing features and choosing equipment
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// The sampling category, a number that the conditions in --rules can test
    #[arg(long = "category", value_name = "N", default_value_t = PlanOptions::default().sampling_category)]
    sampling_category: u32,
    /// The day on which a device must be in calibration, as YYYY-MM-DD [default: today, in UTC]
    #[arg(long = "on", value_name = "DATE", value_parser = parse_value::<Date>)]
    calibration_date: Option<Date>,
    /// The accuracy ratio: the tolerance must be this many times a device's error
    #[arg(long = "ratio", value_name = "N", default_value_t = PlanOptions::default().min_accuracy_ratio, value_parser = parse_ratio)]
    min_accuracy_ratio: f64,
    /// Propose and use verification plans for characteristics that have none. The ledger is not changed
    #[arg(long)]
    propose: bool,
    /// Where the ledger's model is, if it has moved
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

/// Accepts `10` and `10:1`.
fn parse_ratio(text: &str) -> Result<f64, &'static str> {
    text.strip_suffix(":1").unwrap_or(text).parse().map_err(|_| "it must be a number, 1 or more")
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = PlanOptions::default();
    options.inspection_context = args.context;
    options.lot_size = args.lot_size;
    options.severity = args.inspection;
    options.equipment_path = args.resources;
    options.rules_path = args.rules;
    options.sampling_category = args.sampling_category;
    options.calibration_date = args.calibration_date;
    options.min_accuracy_ratio = args.min_accuracy_ratio;
    options.proposes_plans = args.propose;
    options.model_path = args.model;
    let plan = project.plan(&args.source, &options)?;
    let writer_warnings = args.output.as_ref().map(|path| plan.save(path)).transpose()?;

    console.write_stdout(|out| match console.format {
        Format::Json => write_json(&plan.as_json(), out),
        _ => plan.write_text(out).and_then(|()| write_proposal_commands(&plan, out)),
    })?;
    let bill = plan.bill();
    console.show_bill_warnings(bill, bill.ledger_path().is_none());
    console.show_diagnostics(plan.warnings().iter().chain(writer_warnings.iter().flatten()));
    console.note_if_provisional(bill);
    if let Some(path) = &args.output {
        console.report_written(path);
    }
    Ok(Outcome::needs_attention_if(!plan.unmeasurable_tags().is_empty()))
}

fn write_proposal_commands(plan: &MeasurementPlan, out: &mut impl Write) -> io::Result<()> {
    let designators = plan.proposed_designators();
    if !designators.is_empty() {
        writeln!(out, "\nTo keep the proposed plans:")?;
    }
    let ledger = match plan.bill().ledger_path() {
        Some(path) => shell_quote(&path.to_string_lossy()),
        None => "LEDGER".to_owned(),
    };
    for designator in designators {
        writeln!(
            out,
            "{}",
            replace_control_characters(&format!(
                "hextag set {ledger} {}",
                shell_quote(&designator)
            ))
        )?;
    }
    Ok(())
}
