use std::path::PathBuf;

use hextag_model::PartVerdict;
use hextag_report::{Form, printable};
use serde_json::json;

use super::results::Choice;
use super::{Console, Outcome};
use crate::Error;
use crate::input::read_toml;
use crate::report::{ReportOptions, Reported, report};

/// Write an inspection report as a workbook, a PDF or a page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag report flange.hextag.json --form as9102 --serial 1001 -o fair.pdf
  hextag report flange.hextag.json --form as9102 --serial 1004 --partial --data order.toml -o fair.xlsx
  hextag report flange.hextag.json --form ppap --lot L7 -o ppap.xlsx

Exits with 1 if a part in the report has failed or is incomplete.")]
pub struct Args {
    ledger: PathBuf,
    #[arg(long, value_enum, ignore_case = true, default_value = "as9102")]
    form: FormName,
    #[command(flatten)]
    choice: Choice,
    /// The report: .xlsx, .pdf or .html
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// List only what has changed since the revision before this one
    #[arg(long)]
    partial: bool,
    /// List only what has changed since this revision
    #[arg(long, value_name = "REVISION")]
    since: Option<String>,
    /// List basic and reference dimensions too
    #[arg(long)]
    basic: bool,
    /// A TOML file with header fields, materials and tests
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormName {
    /// First-article inspection report: AS9102 Rev C, Forms 1 to 3
    As9102,
    /// PPAP dimensional results
    Ppap,
    /// ASME Y14.45 single part data report
    #[value(name = "y14.45")]
    Y1445,
    /// Record of assembly
    Roa,
    /// A column for each serial number
    Matrix,
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let form = match args.form {
        FormName::As9102 => Form::As9102,
        FormName::Ppap => Form::Ppap,
        FormName::Y1445 => Form::Y1445,
        FormName::Roa => Form::RecordOfAssembly,
        FormName::Matrix => Form::Matrix,
    };
    let partial = (args.partial || args.since.is_some()).then_some(args.since);
    let options = ReportOptions {
        form,
        filter: args.choice.into(),
        partial,
        lists_basic: args.basic,
        paperwork: args.data.as_deref().map(read_toml).transpose()?.unwrap_or_default(),
    };
    let reported = report(&args.ledger, &options, &args.output)?;
    let Reported { parts, cautions } = &reported;
    cautions.iter().cloned().chain(reported.wanting()).for_each(|it| console.warn(printable(&it)));
    console.say(format_args!("Wrote {}", args.output.display()));
    let verdicts: Vec<_> = parts
        .iter()
        .map(|(serial, verdict)| json!({ "serial": serial, "verdict": verdict }))
        .collect();
    let output = args.output.to_string_lossy();
    let json = json!({ "output": output, "parts": verdicts, "warnings": cautions });
    console.print(&json, |_| Ok(()))?;
    Ok(Outcome::needs_user_if(parts.iter().any(|(_, verdict)| *verdict != PartVerdict::Pass)))
}
