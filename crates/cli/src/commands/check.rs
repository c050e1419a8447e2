mod findings;

use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{TextTable, ToJson, check_findings_file_name, write_json};
use hextag_project::{CheckOptions, Project, Rule, Severity};
use serde_json::json;

use crate::actions::flag_or_command;
use crate::console::{Console, Format};
use crate::outcome::{CommandResult, Failure, Outcome};
use findings::write_findings;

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
    /// The models, ledgers or folders to check
    #[arg(value_name = "FILE", required_unless_present_any = ["explain", "list"])]
    files: Vec<PathBuf>,
    /// The QIF schemas, as a folder, a zip or one .xsd [default: those from `hextag schema install`]
    #[arg(long, value_name = "DIR")]
    schema: Option<PathBuf>,
    /// Run only the rules whose codes begin with this
    #[arg(long, value_name = "PREFIX", value_delimiter = ',')]
    only: Vec<String>,
    /// Skip the rules whose codes begin with this
    #[arg(long, value_name = "PREFIX", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Apply ISO 16792's documentation rules even to files that do not cite that standard
    #[arg(long)]
    iso16792: bool,
    /// Exit with 1 for warnings too
    #[arg(long)]
    strict: bool,
    /// List every finding, and not only the first few of each rule
    #[arg(long = "all")]
    lists_all: bool,
    /// Also save the findings, as .json or .sarif
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The settings file [default: the nearest hextag.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Say what a rule finds, why, and what to do
    #[arg(long, value_name = "CODE", conflicts_with = "files")]
    explain: Option<String>,
    /// List the rules
    #[arg(long, conflicts_with_all = ["files", "explain"])]
    list: bool,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    if args.files.is_empty() {
        let options = CheckOptions::new()
            .only_rules(args.explain.iter().chain(&args.only))
            .ignore_rules(&args.ignore);
        print_rules(&options.selected_rules()?, args.list, console)?;
        return Ok(Outcome::Done);
    }
    if let Some(path) = &args.output {
        check_findings_file_name(path)?;
    }
    let team_options = match &args.config {
        Some(path) => project.read_check_options(path)?,
        None => project.find_check_options(".")?,
    };
    let mut options = team_options.only_rules(&args.only).ignore_rules(&args.ignore);
    if args.iso16792 {
        options = options.with_iso16792_rules();
    }
    if let Some(path) = args.schema {
        options = options.with_schema_path(path);
    }

    let report = project.check(&args.files, &options)?;
    console.write_stdout(|out| match console.format {
        Format::Text => write_findings(&report, args.lists_all, console, out),
        Format::Json => write_json(&report.as_json(), out),
        Format::Sarif => write_json(&report.to_sarif(), out),
    })?;
    if let Some(path) = &args.output {
        report.save(path)?;
        console.report_written(path);
    }
    let mut errors = report.file_errors.clone();
    match &report.schema_problem {
        Some(problem) if problem.severity() == Severity::Error => errors.push(problem.clone()),
        note => console.show_diagnostics(note),
    }
    if !errors.is_empty() {
        return Err(Failure { diagnostics: errors });
    }
    let has_warnings = report.finding_count(Severity::Warning) > 0;
    Ok(Outcome::needs_attention_if(
        report.finding_count(Severity::Error) > 0 || args.strict && has_warnings,
    ))
}

fn print_rules(rules: &[Rule], as_table: bool, console: &Console) -> Result<(), Failure> {
    let advice_text = |rule: &Rule| rule.advice.text_with_action_names(flag_or_command, None);
    let rules_json = rules.iter().map(|rule| {
        json!({
            "code": rule.code,
            "severity": rule.severity.name(),
            "clause": rule.clause,
            "finds": rule.summary,
            "why": rule.rationale,
            "example": rule.example,
            "hint": advice_text(rule),
        })
    });
    console.print(&json!({ "rules": rules_json.collect::<Vec<_>>() }), |out| {
        if as_table {
            let rows = rules
                .iter()
                .map(|rule| [rule.code, rule.severity.name(), rule.summary].map(String::from));
            return TextTable { headings: ["Code", "Severity", "Finds"], rows: rows.collect() }
                .write(out);
        }
        for (index, rule) in rules.iter().enumerate() {
            let Rule { code, severity, clause, summary, rationale, example, .. } = rule;
            if index > 0 {
                writeln!(out)?;
            }
            writeln!(out, "{code} ({}, {clause})\n\n{summary}.\n\n{rationale}\n", severity.name())?;
            writeln!(out, "Example: {example}\nWhat to do: {}", advice_text(rule))?;
        }
        Ok(())
    })
}
