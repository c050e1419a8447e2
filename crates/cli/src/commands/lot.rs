use std::io::{self, Write};
use std::path::PathBuf;

use hextag_project::front::{
    TextTable, abbreviated_list, count_with_noun, replace_control_characters,
};
use hextag_project::{
    CharacteristicDisposition, InspectionContext, LotDecision, LotDisposition, LotOptions,
    PlanDecision, Project,
};
use serde_json::{Value, json};

use crate::arguments::{LotSizeArgs, parse_value};
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

const MAX_LISTED_SERIALS: usize = 5;

/// Accept or reject a lot, by each characteristic's own verification plan
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag lot flange.hextag.json --lot L20 --lot-size 500
  hextag lot flange.hextag.json --lot L20 --lot-size 500 --default 'AQL:GII,MD:2.5'
  hextag lot flange.hextag.json --lot L1 --lot-size 3 --context first-article

Exit status: 0 only if the lot is accepted.")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The lot's name in the stored results
    #[arg(long)]
    lot: String,
    #[command(flatten)]
    lot_size_args: LotSizeArgs,
    /// Use the verification plans for this occasion: a name such as first-article, a code such as F, or U:NAME
    #[arg(long, default_value = "production", value_parser = parse_value::<InspectionContext>)]
    context: InspectionContext,
    /// Use the alternative (ALT) verification plans, where there are any
    #[arg(long)]
    alternative: bool,
    /// The sampling plan for characteristics that have none, such as AQL:GII,MD:2.5
    #[arg(long = "default", value_name = "VPR")]
    default_plan: Option<String>,
    /// For control limits, how many consecutive parts make a subgroup [default: each part alone]
    #[arg(long = "subgroup", value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    subgroup_size: Option<u32>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = LotOptions::new(args.lot_size_args.lot_size);
    options.inspection_context = args.context;
    options.severity = args.lot_size_args.inspection;
    options.uses_alternative_plans = args.alternative;
    options.default_plan = args.default_plan;
    options.subgroup_size = args.subgroup_size;
    let disposition = project.judge_lot(&args.ledger, &args.lot, &options)?;

    let json = json!({
        "lot": args.lot,
        "lot_size": options.lot_size,
        "context": options.inspection_context.code(),
        "inspection": options.severity.name(),
        "parts": disposition.measured_part_count,
        "verdict": disposition.decision.name(),
        "more": remaining_part_count(disposition.decision),
        "nonconforming": disposition.nonconforming_serials,
        "holds": disposition.hold_reasons,
        "cautions": disposition.remarks,
        "characteristics": disposition.characteristics.iter().map(characteristic_json).collect::<Vec<_>>(),
    });
    console.print(&json, |out| {
        let heading = format!(
            "Lot {} of {}, with results for {}. {}, {} inspection",
            args.lot,
            options.lot_size,
            count_with_noun(disposition.measured_part_count, "part"),
            options.inspection_context.meaning(),
            options.severity.name()
        );
        writeln!(out, "{}\n", replace_control_characters(&heading))?;
        write_disposition(&disposition, out)
    })?;
    console.show_diagnostics(&disposition.diagnostics);
    Ok(Outcome::needs_attention_if(disposition.decision != LotDecision::Accepted))
}

fn remaining_part_count(decision: LotDecision) -> Option<usize> {
    if let LotDecision::MeasureMore(part_count) = decision { Some(part_count) } else { None }
}

fn decision_text(decision: LotDecision) -> String {
    match decision {
        LotDecision::MeasureMore(part_count) => format!("measure {part_count} more"),
        LotDecision::NeedsReview => "needs a person".to_owned(),
        _ => decision.name().replace('_', " "),
    }
}

fn plan_json(plan: &PlanDecision) -> Value {
    json!({
        "plan": plan.sampling_plan,
        "default": plan.is_default,
        "verdict": plan.decision.name(),
        "more": remaining_part_count(plan.decision),
        "reason": plan.reason,
        "sample_size": plan.acceptance_numbers.map(|numbers| numbers.sample_size),
        "accept": plan.acceptance_numbers.map(|numbers| numbers.accept_number),
        "reject": plan.acceptance_numbers.map(|numbers| numbers.reject_number),
        "value": plan.statistic,
        "cautions": plan.remarks,
    })
}

fn characteristic_json(characteristic: &CharacteristicDisposition) -> Value {
    let remarks = characteristic.part_remarks.iter();
    let remarks = remarks.map(|(serial, remark)| json!({ "serial": serial, "remark": remark }));
    json!({
        "tag": characteristic.tag,
        "uuid": characteristic.uuid,
        "verdict": characteristic.decision.name(),
        "more": remaining_part_count(characteristic.decision),
        "reason": characteristic.reason,
        "measured": characteristic.measured_part_count,
        "nonconforming": characteristic.nonconforming_serials,
        "incomplete": characteristic.incomplete_serials,
        "remarks": remarks.collect::<Vec<_>>(),
        "plans": characteristic.plan_decisions.iter().map(plan_json).collect::<Vec<_>>(),
    })
}

fn characteristic_notes(characteristic: &CharacteristicDisposition) -> Vec<String> {
    let remarks =
        characteristic.part_remarks.iter().map(|(serial, remark)| format!("{serial} ({remark})"));
    let lists = [
        ("nonconforming", characteristic.nonconforming_serials.join(", ")),
        (
            "not counted, for lack of a verdict",
            abbreviated_list(characteristic.incomplete_serials.iter(), MAX_LISTED_SERIALS),
        ),
        ("remarks", abbreviated_list(remarks, MAX_LISTED_SERIALS)),
    ];
    let mut notes = Vec::new();
    for (label, list) in lists {
        if !list.is_empty() {
            notes.push(format!("{label}: {list}"));
        }
    }
    for remark in characteristic.plan_decisions.iter().flat_map(|plan| &plan.remarks) {
        if !notes.contains(remark) {
            notes.push(remark.clone());
        }
    }
    notes.into_iter().map(|note| format!("<{}> {note}", characteristic.tag)).collect()
}

fn write_disposition(disposition: &LotDisposition, out: &mut impl Write) -> io::Result<()> {
    let mut rows = Vec::new();
    let mut notes = Vec::new();
    for characteristic in &disposition.characteristics {
        for plan in &characteristic.plan_decisions {
            let mut plan_text = plan.sampling_plan.clone().unwrap_or_default();
            if plan.is_default {
                plan_text += " (default)";
            }
            rows.push([
                characteristic.tag.clone(),
                plan_text,
                decision_text(plan.decision),
                plan.reason.clone(),
            ]);
        }
        notes.extend(characteristic_notes(characteristic));
    }
    notes.extend_from_slice(&disposition.remarks);
    notes.extend(disposition.hold_reasons.iter().map(|hold| format!("On hold: {hold}")));

    TextTable { headings: ["Tag", "Plan", "Verdict", "Reason"], rows }.write(out)?;
    if !notes.is_empty() {
        writeln!(out)?;
    }
    for note in &notes {
        writeln!(out, "{}", replace_control_characters(note))?;
    }
    writeln!(out, "\nLot: {}", decision_text(disposition.decision))
}
