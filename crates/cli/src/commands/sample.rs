use std::io::{self, Write};
use std::num::NonZeroU32;

use hextag_project::front::{TextTable, replace_control_characters};
use hextag_project::{AcceptanceSample, PlanSample, sample_sizes};
use serde_json::{Value, json};

use crate::arguments::LotSizeArgs;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// The probabilities of acceptance at which the curves are given.
const CURVE_PROBABILITIES: [f64; 15] =
    [0.999, 0.99, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.01, 0.001];

/// Say how many parts of a lot to inspect, and how many may be defective
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag sample '/CMM: AQL: GII, MD: 2.5/' --lot-size 500
  hextag sample 'AQL:GII,CD:0.0;GII,mD:4.0' --lot-size 500 --inspection tightened
  hextag sample LAS:45,1 --lot-size 500 --format json")]
pub struct Args {
    /// A verification plan, its sampling plan alone, or a whole designator
    #[arg(value_name = "VPR")]
    plan: String,
    #[command(flatten)]
    lot: LotSizeArgs,
}

pub fn run(Args { plan, lot }: Args, console: &Console) -> CommandResult {
    let sampling = sample_sizes(&plan, lot.lot_size, lot.inspection)?;
    console.show_diagnostics(&sampling.warnings);
    let plan_samples = &sampling.plan_samples;
    let json = json!({
        "lot_size": lot.lot_size,
        "inspection": lot.inspection.name(),
        "plans": plan_samples.iter().map(|plan_sample| plan_json(plan_sample, lot.lot_size)).collect::<Vec<_>>(),
    });
    console.print(&json, |out| {
        writeln!(out, "A lot of {}, {} inspection\n", lot.lot_size, lot.inspection.name())?;
        write_plans(plan_samples, out)
    })?;
    Ok(Outcome::needs_attention_if(
        plan_samples.iter().any(|plan_sample| plan_sample.needs_manual_decision),
    ))
}

fn plan_json(plan_sample: &PlanSample, lot_size: NonZeroU32) -> Value {
    let sample = plan_sample.acceptance_sample.as_ref();
    json!({
        "plan": plan_sample.sampling_plan,
        "context": plan_sample.context_code,
        "alternative": plan_sample.is_alternative,
        "sample_size": plan_sample.sample_size,
        "accept": sample.map(|sample| sample.acceptance_numbers().accept_number),
        "reject": sample.map(|sample| sample.acceptance_numbers().reject_number),
        "code_letter": sample.and_then(AcceptanceSample::code_letter),
        "plan_letter": sample.and_then(AcceptanceSample::plan_letter),
        "whole_lot": plan_sample.sample_size.map(|size| size == lot_size.get()),
        "needs": plan_sample.what_is_needed,
        "aoql": sample.map(|sample| 100.0 * sample.aoql()),
        "lql": sample.map(|sample| 100.0 * sample.lql()),
        "operating_characteristic": sample.map(|sample| operating_characteristic_json(sample, lot_size)),
        "aoq": sample.map(outgoing_quality_json),
    })
}

/// The fractions defective at which the curves are given.
fn curve_fractions(sample: &AcceptanceSample) -> impl Iterator<Item = f64> {
    [0.0]
        .into_iter()
        .chain(CURVE_PROBABILITIES.map(|probability| sample.fraction_defective_at(probability)))
}

fn operating_characteristic_json(sample: &AcceptanceSample, lot_size: NonZeroU32) -> Vec<Value> {
    let curve_point = |fraction: f64| {
        let defectives = (fraction * f64::from(lot_size.get())).round() as u32;
        json!({
            "percent_defective": 100.0 * fraction,
            "acceptance": sample.acceptance_probability(fraction),
            "lot_defectives": defectives,
            "lot_acceptance": sample.lot_acceptance_probability(defectives),
        })
    };
    curve_fractions(sample).map(curve_point).collect()
}

fn outgoing_quality_json(sample: &AcceptanceSample) -> Vec<Value> {
    let curve_point = |fraction| json!({ "percent_defective": 100.0 * fraction, "aoq": 100.0 * sample.aoq(fraction) });
    curve_fractions(sample).map(curve_point).collect()
}

fn write_plans(plan_samples: &[PlanSample], out: &mut impl Write) -> io::Result<()> {
    let rows: Vec<_> = plan_samples.iter().filter_map(plan_row).collect();
    if !rows.is_empty() {
        let headings = ["Plan", "Letter", "Sample", "Accept", "Reject", "Good", "LQL", "AOQL"];
        TextTable { headings, rows }.write(out)?;
        writeln!(
            out,
            "\nA lot passes 95% of the time at the Good percent defective, and 10% at the LQL."
        )?;
    }
    let mut numbers = plan_samples.iter().filter_map(|plan_sample| {
        plan_sample.acceptance_sample.as_ref().map(AcceptanceSample::acceptance_numbers)
    });
    if numbers.any(|numbers| numbers.reject_number > numbers.accept_number + 1) {
        writeln!(out, "Between Accept and Reject the lot passes, and normal inspection returns.")?;
    }
    for plan_sample in plan_samples {
        if let Some(needs) = &plan_sample.what_is_needed {
            writeln!(
                out,
                "{}",
                replace_control_characters(&format!("{} needs {needs}", plan_label(plan_sample)))
            )?;
        }
    }
    Ok(())
}

fn plan_label(plan_sample: &PlanSample) -> String {
    let mut words = Vec::from_iter(plan_sample.context_code.as_deref());
    if plan_sample.is_alternative {
        words.push("ALT");
    }
    words.push(plan_sample.sampling_plan.as_ref().unwrap_or(&plan_sample.method_code));
    words.join(" ")
}

fn plan_row(plan_sample: &PlanSample) -> Option<[String; 8]> {
    let sample = plan_sample.acceptance_sample.as_ref()?;
    let numbers = sample.acceptance_numbers();
    let letter = match (sample.code_letter(), sample.plan_letter()) {
        (Some(code), Some(plan_letter)) if code != plan_letter => format!("{code} → {plan_letter}"),
        (code, _) => code.map(String::from).unwrap_or_default(),
    };
    Some([
        plan_label(plan_sample),
        letter,
        format!("{}{}", numbers.sample_size, if sample.is_whole_lot() { " (all)" } else { "" }),
        numbers.accept_number.to_string(),
        numbers.reject_number.to_string(),
        format_percent(sample.fraction_defective_at(0.95)),
        format_percent(sample.lql()),
        format_percent(sample.aoql()),
    ])
}

/// Formats a fraction as a percentage with three significant digits.
fn format_percent(fraction: f64) -> String {
    let places = if fraction > 0.0 { (-fraction.log10().floor()).max(0.0) as usize } else { 0 };
    format!("{:.places$}%", 100.0 * fraction)
}
