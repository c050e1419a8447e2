use std::io::Write;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use hextag_mbc::{Choice, Context};
use hextag_model::planned::{Plan, SampleSize};
use hextag_report::{PlanJson, count, printable, write_plan};
use hextag_stats::Severity;
use jiff::civil::Date;

use super::{Console, Outcome, lot, sample};
use crate::Error;
use crate::plan::{PlanOptions, Subject};

/// Plan the measurement of a part: methods, devices, sample sizes and their order
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag plan flange.hextag.json -o flange-plan.qif
  hextag plan flange.hextag.json --lot-size 500 --resources equipment.csv --rules rules.qif -o plan.pdf
  hextag plan flange.hextag.json --resources equipment.csv --propose

Exit status: 1 if there is something that no listed device can measure.")]
pub struct Args {
    /// A ledger or a model
    source: PathBuf,
    /// The file to write: .qif for measuring software, or .xlsx, .pdf or .html to print
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Whose plans apply: production, first-article and so on, their letters, or U:NAME
    #[arg(long, default_value = "production", value_parser = lot::context)]
    context: Choice<Context>,
    /// How many parts the lot has
    #[arg(long, value_name = "N", value_parser = sample::lot_size)]
    lot_size: Option<NonZeroU32>,
    /// Which of Z1.4's tables an AQL is looked up in
    #[arg(long, default_value = "normal", ignore_case = true, value_parser = sample::severities())]
    inspection: Severity,
    /// The equipment to choose from, as QIF or a table
    #[arg(long, value_name = "FILE")]
    resources: Option<PathBuf>,
    /// QIF rules for probing features and choosing equipment
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// The sampling category that rules may ask for
    #[arg(long, value_name = "N", default_value_t = PlanOptions::default().category)]
    category: u32,
    /// The day on which a device must be in calibration, as YYYY-MM-DD [default: today, in UTC]
    #[arg(long, value_name = "DATE")]
    on: Option<Date>,
    /// How many times a device's error the tolerance must be
    #[arg(long, value_name = "N", default_value_t = PlanOptions::default().ratio, value_parser = ratio)]
    ratio: f64,
    /// Propose and use verification plans for characteristics that have none. The ledger is not changed
    #[arg(long)]
    propose: bool,
    /// Where the ledger's model is, if it has moved
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

fn ratio(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix(":1").unwrap_or(text).parse().ok();
    number.filter(|it: &f64| it.is_finite() && *it >= 1.0).ok_or("it must be a number, 1 or more")
}

/// As one word for a POSIX shell.
fn quoted(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c)) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let options = PlanOptions {
        context: args.context,
        lot_size: args.lot_size,
        severity: args.inspection,
        resources: args.resources,
        rules: args.rules,
        category: args.category,
        day: args.on,
        ratio: args.ratio,
        proposes: args.propose,
    };
    let output = args.output.as_deref();
    let subject = Subject::open(&args.source, args.model.as_deref(), output)?;
    subject
        .plan(&options, output, |plan, warnings| show(plan, &subject, &warnings, output, console))?
}

fn show(
    plan: &Plan,
    subject: &Subject,
    warnings: &[String],
    output: Option<&Path>,
    console: &Console,
) -> Result<Outcome, Error> {
    console.print(&PlanJson { plan, cautions: &subject.cautions }, |out| {
        write_plan(plan, out)?;
        if !plan.proposals.is_empty() {
            writeln!(out, "\nTo keep the proposed plans:")?;
        }
        let stored = subject.bill.stored_at.as_ref();
        let ledger = stored.map_or("LEDGER".to_owned(), |path| quoted(&path.to_string_lossy()));
        plan.proposals.iter().try_for_each(|it| {
            writeln!(
                out,
                "hextag set {} {}",
                printable(&ledger),
                printable(&quoted(&it.designator()))
            )
        })
    })?;
    console.report_doubts(&subject.bill, false);
    warnings.iter().for_each(|warning| console.warn(warning));
    console.note_if_provisional(&subject.bill);
    if let open @ 1.. = plan.steps.iter().filter(|it| it.sample.value == SampleSize::Open).count() {
        let cure = if plan.occasion.lot_size.is_none() { ": an AQL needs --lot-size" } else { "" };
        console.say(format_args!(
            "note: the sample size of {} is open{cure}",
            count(open, "instance")
        ));
    }
    if let Some(path) = output {
        console.say(format_args!("Wrote {}", path.display()));
    }
    Ok(Outcome::needs_user_if(plan.unmeasurable().next().is_some()))
}
