mod given;

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use hextag_inspect::{Procedure, Subgroups};
use hextag_mbc::Uuid;
use hextag_model::study::{Ruling, StudyKind, StudyPlan, StudyStatus};
use hextag_qif::{Source, study_document, study_plan};
use hextag_report::{study_json, write_study};
use hextag_stats::{ChartKind, GaugeMethod};
use hextag_table::read_study;

use super::survey::{Charting, Selection};
use super::{Console, Outcome};
use crate::input::{read, read_limited};
use crate::results::Results;
use crate::{Error, output};
use given::Given;

/// Carry out a capability, gauge or other study, on a table or on stored results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag study gauge-rr gauge.csv --tolerance 0.1
  hextag study capability bores.xlsx --lower 15.9 --upper 16.1 --subgroup 5
  hextag study bias master.csv --reference 6.000
  hextag study production flange.hextag.json --plan plan.qif -o statistics.qif

Exits with 1 if a criterion is not met, or the values give no result.")]
pub struct Args {
    #[arg(ignore_case = true, value_parser = kinds())]
    kind: StudyKind,
    /// A table, or a ledger with results
    source: PathBuf,
    /// A QIF study plan, whose criteria decide pass or fail
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// Also write QIF Statistics
    #[arg(short, long, value_name = "F.qif")]
    output: Option<PathBuf>,
    /// That of a gauge R&R study [default: anova, or range if there is one trial]
    #[arg(long, ignore_case = true, value_parser = methods())]
    method: Option<GaugeMethod>,
    /// ANOVA pools an interaction whose p-value is above this
    #[arg(long, default_value = "0.05", value_parser = alpha)]
    alpha: f64,
    /// A process's known standard deviation, as a gauge study's total variation
    #[arg(long, value_name = "SIGMA", value_parser = given::positive)]
    process_sigma: Option<hextag_model::Decimal>,
    /// List empty cells as exclusions, and study the rest
    #[arg(long)]
    skip_missing: bool,
    #[command(flatten)]
    charting: Charting,
    #[command(flatten)]
    given: Given,
    /// Only this part. May be repeated
    #[arg(long, help_heading = "For a ledger")]
    serial: Vec<String>,
    #[command(flatten, next_help_heading = "For a ledger")]
    selection: Selection,
}

/// Each value by its name, or by one of `aliases`.
fn one_of<T: Copy + Send + Sync + 'static>(
    all: Vec<(T, &'static str, &'static [&'static str])>,
) -> impl TypedValueParser<Value = T> {
    let all: Vec<_> = all
        .into_iter()
        .map(|(value, name, aliases)| (value, PossibleValue::new(name).aliases(aliases)))
        .collect();
    PossibleValuesParser::new(all.iter().map(|(_, name)| name.clone())).try_map(move |given| {
        all.iter()
            .find(|(_, name)| name.matches(&given, true))
            .map(|(value, _)| *value)
            .ok_or("it is unknown")
    })
}

fn kinds() -> impl TypedValueParser<Value = StudyKind> {
    let aliases = |kind| if kind == StudyKind::GaugeRr { &["grr", "gage-rr"][..] } else { &[] };
    one_of(StudyKind::ALL.map(|kind| (kind, kind.name(), aliases(kind))).into())
}

fn methods() -> impl TypedValueParser<Value = GaugeMethod> {
    let aliases = |method| {
        if method == GaugeMethod::AverageAndRange {
            &["average-and-range", "xbar-r"][..]
        } else {
            &[]
        }
    };
    one_of(GaugeMethod::ALL.map(|method| (method, method.name(), aliases(method))).into())
}

fn alpha(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|alpha| (0.0..=1.0).contains(alpha)).ok_or("give a number from 0 to 1")
}

fn read_plan(path: &Path, kind: StudyKind) -> Result<StudyPlan, Error> {
    let source = Source::open(path, read(path)?, &read_limited);
    source.and_then(|source| study_plan(&source, kind)).map_err(|error| Error::qif(path, error))
}

/// What the plan or the user sets. They must not differ.
fn agreed<T: PartialEq>(
    option: &str,
    given: Option<T>,
    planned: Option<T>,
) -> Result<Option<T>, Error> {
    match (given, planned) {
        (Some(given), Some(planned)) if given != planned => {
            Err(Error::new(format!("{option} differs from what the plan asks"))
                .help("leave the option out"))
        }
        (given, planned) => Ok(given.or(planned)),
    }
}

impl Args {
    fn procedure(&self) -> Result<Procedure, Error> {
        let (kind, method) = (self.kind, self.charting.method());
        if kind != StudyKind::GaugeRr && (self.method.is_some() || self.process_sigma.is_some()) {
            return Err(Error::new("--method and --process-sigma are for a gauge-rr study"));
        } else if !kind.has_chart() && (method.chart.is_some() || self.charting.subgroup.is_some())
        {
            return Err(Error::new(format!(
                "a {} study has no --chart or --subgroup",
                kind.name()
            )));
        }
        let plan = self.plan.as_ref().map(|path| read_plan(path, kind)).transpose()?;
        let planned = plan.as_ref().and_then(|plan| plan.subgroup).map(|size| match size {
            1 => Subgroups::Individuals,
            size => Subgroups::Of(size),
        });
        Ok(Procedure {
            kind,
            method,
            subgroups: agreed("--subgroup", self.charting.subgroup, planned)?,
            gauge_method: agreed(
                "--method",
                self.method,
                plan.as_ref().and_then(|plan| plan.method),
            )?,
            alpha: self.alpha,
            process_sigma: self.process_sigma.as_ref().map(|sigma| sigma.to_f64()),
            skips_missing: self.skip_missing,
            plan,
        })
    }
}

pub fn run(mut args: Args, console: &Console) -> Result<Outcome, Error> {
    args.output.iter().try_for_each(|path| output::extension(path, &["qif"]).map(drop))?;
    let (procedure, bytes) = (args.procedure()?, read(&args.source)?);
    let mut inputs: Vec<_> = args.plan.iter().chain([&args.source]).cloned().collect();
    let mut incomplete = Vec::new();
    let content = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    let (mut samples, notes) = if content.trim_ascii_start().starts_with(b"{") {
        args.given.check_for_ledger()?;
        let results = Results::open(&args.source)?;
        args.charting.subgroup = procedure.subgroups;
        let mut survey = args.selection.survey(&args.charting, &results)?;
        survey.serials = args.serial;
        let (store, ledger) = (&results.store, results.ledger());
        let samples = results.ask(match args.kind.takes_repeats() {
            true => survey.repeats(store, ledger),
            false => survey.counting(store, ledger),
        })?;
        if samples.is_empty() {
            return Err(Error::new("no stored measurement fits what was asked for")
                .at(&results.path, None)
                .help("`hextag results list` shows what is stored"));
        } else if args.kind == StudyKind::FirstArticle && survey.instances.is_empty() {
            incomplete = results.ask(survey.incomplete(store, ledger))?;
        }
        inputs.extend(results.inputs().map(PathBuf::from));
        (samples, Vec::new())
    } else if !args.selection.is_empty() || !args.serial.is_empty() {
        return Err(Error::new(
            "--tag, --serial, --lot, --from, --to, --revision and --pool are for a ledger",
        )
        .help("choose from a table with --column and --where"));
    } else {
        let wants_counts = procedure.method.chart.is_some_and(ChartKind::is_of_attributes);
        read_study(bytes, &args.given.table_options(args.kind, wants_counts))
            .map_err(|error| Error::new(error.message).at(&args.source, error.line))?
    };
    args.given.apply(&mut samples, args.kind)?;
    let mut study = procedure.run(samples, notes);
    study.rulings.extend(incomplete.into_iter().map(|serial| Ruling {
        quality: None,
        criterion: "Every characteristic is judged".to_owned(),
        status: StudyStatus::Undecided,
        reason: format!("part {serial} is incomplete: `hextag results list` shows what it lacks"),
    }));
    if let Some(path) = &args.output {
        let document = study_document(&study, Uuid::random());
        output::save(path, inputs.iter().map(PathBuf::as_path), |out| {
            out.write_all(document.as_bytes())
        })?;
    }
    console.print(&study_json(&study), |out| write_study(&study, out))?;
    Ok(Outcome::needs_user_if(study.status() > StudyStatus::Pass))
}
