use std::convert::Infallible;
use std::io::Write;
use std::path::{Path, PathBuf};

use hextag_check::{Settings, Severity, rules};
use hextag_report::{Checked, Table, explanation, sarif, write_json};
use hextag_xsd::Schemas;
use serde_json::json;

use super::console::Format;
use super::progress::Progress;
use super::{Console, Outcome};
use crate::check::Checker;
use crate::config::{Config, check_selection};
use crate::{Error, output, schemas};

/// Check models and ledgers against the standards
///
/// A folder stands for every QIF file, STEP file and ledger under it. Linked documents are checked too.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag check flange.qif
  hextag check models/ --schema QIF3/xsd --ignore mbc/,gdt/edge-only
  hextag check models/ -o findings.sarif
  hextag check --explain gdt/no-datum

Exits with 1 if there is an error, and with 2 if a file could not be checked.")]
pub struct Args {
    /// Files or folders
    #[arg(value_name = "FILE", required_unless_present_any = ["explain", "list"])]
    files: Vec<PathBuf>,
    /// The QIF schemas, as a folder, a zip or one .xsd [default: those from `hextag schema install`]
    #[arg(long, value_name = "DIR")]
    schema: Option<PathBuf>,
    /// Run only the rules whose codes begin so
    #[arg(long, value_name = "PREFIX", value_delimiter = ',', value_parser = trimmed)]
    only: Vec<String>,
    /// Skip the rules whose codes begin so
    #[arg(long, value_name = "PREFIX", value_delimiter = ',', value_parser = trimmed)]
    ignore: Vec<String>,
    /// Apply ISO 16792's documentation rules also to files that do not claim it
    #[arg(long)]
    iso16792: bool,
    /// Exit with 1 for warnings too
    #[arg(long)]
    strict: bool,
    /// List every repeat of a finding
    #[arg(long)]
    all: bool,
    /// Also save the findings, as .json or .sarif
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A team's settings [default: the nearest hextag.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Say what a rule finds, why, and what to do
    #[arg(long, value_name = "CODE", value_parser = trimmed, conflicts_with = "files")]
    explain: Option<String>,
    /// List the rules
    #[arg(long, conflicts_with_all = ["files", "explain"])]
    list: bool,
}

fn trimmed(code: &str) -> Result<String, Infallible> {
    Ok(code.trim().to_owned())
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    if args.files.is_empty() {
        let settings = Settings {
            only: args.explain.iter().cloned().chain(args.only).collect(),
            ignore: args.ignore,
            ..Settings::default()
        };
        return describe(&settings, args.list, console).map(|()| Outcome::Done);
    }
    let extension = args
        .output
        .as_deref()
        .map(|path| output::extension(path, &["json", "sarif"]))
        .transpose()?;
    let mut settings = Config::load(args.config.as_deref())?.check;
    if !args.only.is_empty() {
        // What is asked for by name outweighs the team's settings.
        settings.ignore.retain(|ignored| args.only.iter().all(|only| !only.starts_with(ignored)));
        settings.only = args.only;
    }
    settings.ignore.extend(args.ignore);
    settings.iso16792 |= args.iso16792;
    settings.schema = args.schema.or(settings.schema);
    check_selection(&settings)?;

    let schemas = settings
        .selects_any("xsd/")
        .then(|| schemas::open(settings.schema.as_deref()))
        .transpose()?;

    let bar = Progress::new("files");
    let progress = |done, total| bar.show(done, total);
    let checked = Checker { settings: &settings, schemas: schemas.as_ref(), progress: &progress }
        .check(&args.files);
    drop(bar);

    let as_sarif = || sarif(&checked, env!("CARGO_PKG_VERSION"));
    match console.format {
        Format::Sarif => console.print(&(), |out| write_json(&as_sarif(), out))?,
        _ => console.print(&checked, |out| checked.write(args.all, out))?,
    }
    if let Some(path) = &args.output {
        let write = |out: &mut dyn Write| {
            if extension == Some("sarif") {
                write_json(&as_sarif(), out)
            } else {
                write_json(&checked, out)
            }
        };
        output::save(path, args.files.iter().map(PathBuf::as_path), write)?;
        console.say(format_args!("Wrote {}", path.display()));
    }
    let named = settings.schema.as_deref().zip(schemas.as_ref());
    conclude(&checked, named, args.strict, console)
}

/// `named` is the schemas that the user asked for by their path.
fn conclude(
    checked: &Checked,
    named: Option<(&Path, &Schemas)>,
    is_strict: bool,
    console: &Console,
) -> Result<Outcome, Error> {
    let mut errors: Vec<_> = checked
        .failures
        .iter()
        .map(|failure| Error::new(&failure.message).at(failure.file.as_ref(), failure.line))
        .collect();
    if let [first, rest @ ..] = &checked.unvalidated[..] {
        let others =
            if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        let needed =
            Vec::from_iter(checked.lacking_schemas.iter().map(String::as_str)).join(" or ");
        let skipped = format!("note: schema validation was skipped for {first}{others}");
        match named.map(|(path, schemas)| (path.display(), schemas.list())) {
            Some((path, sets)) if checked.validated == 0 => {
                let each =
                    sets.iter().map(|it| schemas::release(it.version.as_deref(), &it.namespace));
                let offered = each.collect::<Vec<_>>().join(" and ");
                let message = format!(
                    "the schemas in {path} are for {offered}, \
                     and {first}{others} must be validated against {needed}"
                );
                let help =
                    "name the schemas of that version, or skip validation with --ignore xsd/";
                errors.push(Error::new(message).help(help));
            }
            Some((path, _)) => console.say(format!("{skipped}: {path} has no schema for {needed}")),
            None => {
                let cure = "run `hextag schema install DIR|ZIP`, or give --schema";
                console.say(format_args!("{skipped}, with no schema for {needed}: {cure}"))
            }
        }
    }
    if let Some(last) = errors.pop() {
        errors.iter().for_each(|error| console.say(format_args!("error: {error}")));
        return Err(last);
    }
    let serious = checked.count(Severity::Error)
        + if is_strict { checked.count(Severity::Warning) } else { 0 };
    Ok(if serious > 0 { Outcome::NeedsUser } else { Outcome::Done })
}

fn describe(settings: &Settings, is_list: bool, console: &Console) -> Result<(), Error> {
    check_selection(settings)?;
    let chosen: Vec<_> = rules().filter(|rule| settings.selects(rule)).collect();
    let each = chosen.iter().map(|rule| json!({
        "code": rule.code, "severity": rule.severity, "clause": rule.clause, "finds": rule.finds,
        "why": rule.why, "example": rule.example, "hint": rule.hint,
    }));
    console.print(&json!({ "rules": each.collect::<Vec<_>>() }), |out| {
        if is_list {
            let rows = chosen
                .iter()
                .map(|rule| [rule.code, rule.severity.name(), rule.finds].map(String::from))
                .collect();
            return Table { headings: ["Code", "Severity", "Finds"], rows }.write(out);
        }
        out.write_all(
            chosen.iter().map(|rule| explanation(rule)).collect::<Vec<_>>().join("\n").as_bytes(),
        )
    })
}
