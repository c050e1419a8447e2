use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{ToJson, replace_control_characters};
use hextag_project::{DecisionRuleKind, DecisionRuleOptions, Project};

use crate::arguments::choice_parser;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Show or set how measured values are compared with their limits
///
/// simple compares the unrounded value. rounding first rounds it to the places of its limits
/// (ASTM E29). guard-band gives no verdict to a value that is nearer to a limit than its
/// uncertainty (ISO 14253-1). A new rule applies to the results that are added afterward.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag decision-rule flange.hextag.json                shows the rule
  hextag decision-rule flange.hextag.json rounding
  hextag decision-rule flange.hextag.json guard-band --uncertainty 0.004mm --uncertainty PC002=0.002mm
  hextag decision-rule flange.hextag.json guard-band --equipment equipment.csv --reason 'PO 4471'")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The new rule. It replaces the old one with all its uncertainties
    #[arg(ignore_case = true, value_parser = choice_parser(DecisionRuleKind::ALL, DecisionRuleKind::name, &[]))]
    rule: Option<DecisionRuleKind>,
    /// The expanded uncertainty for the part, or for one tag. May be repeated
    #[arg(long, value_name = "[TAG=]U", requires = "rule")]
    uncertainty: Vec<String>,
    /// An equipment list. Each value then takes the accuracy of its device as its uncertainty
    #[arg(long, value_name = "FILE", requires = "rule")]
    equipment: Option<PathBuf>,
    /// The reason, which is required once the part has been released
    #[arg(long, requires = "rule")]
    reason: Option<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut warnings = Vec::new();
    let rule = match args.rule {
        None => project.decision_rule(&args.ledger)?,
        Some(kind) => {
            let mut options = DecisionRuleOptions::new(kind);
            options.uncertainties = args.uncertainty;
            options.equipment_file = args.equipment;
            options.reason = args.reason;
            let change = project.set_decision_rule(&args.ledger, &options)?;
            warnings = change.warnings;
            change.rule
        }
    };
    console.print(&rule.as_json(), |out| {
        writeln!(out, "Decision rule: {}", replace_control_characters(&rule.description))
    })?;
    console.show_diagnostics(&warnings);
    Ok(Outcome::Done)
}
