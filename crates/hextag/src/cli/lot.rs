use std::io::{self, Write};
use std::path::PathBuf;

use hextag_inspect::{Decision, Disposed, Disposition, Filter, Ruling, Subgroups, Survey, Terms};
use hextag_mbc::{Choice, Code, Context, VerificationPlan};
use hextag_report::{Table, count, printable};
use serde_json::{Value, json};

use super::sample::{Lot, parse_plans};
use super::{Console, Outcome};
use crate::Error;
use crate::results::{Results, some_of};

/// Accept or reject a lot, by each characteristic's own verification plan
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag lot flange.hextag.json --lot L20 --lot-size 500
  hextag lot flange.hextag.json --lot L20 --lot-size 500 --default 'AQL:GII,MD:2.5'
  hextag lot flange.hextag.json --lot L1 --lot-size 3 --context first-article

Exit status: 0 only if the lot is accepted.")]
pub struct Args {
    ledger: PathBuf,
    /// The lot, as its results name it
    #[arg(long)]
    lot: String,
    #[command(flatten)]
    sizing: Lot,
    /// Whose plans apply: production, first-article and so on, their letters, or U:NAME
    #[arg(long, default_value = "production", value_parser = context)]
    context: Choice<Context>,
    /// Use the ALT plans, where there are any
    #[arg(long)]
    alternative: bool,
    /// The plan for characteristics that have no sampling plan
    #[arg(long, value_name = "VPR")]
    default: Option<String>,
    /// For control limits, how many parts in a row make a subgroup [default: each part alone]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    subgroup: Option<u32>,
}

pub fn context(text: &str) -> Result<Choice<Context>, String> {
    let listed = Context::from_code(text).or(Context::from_meaning(&text.replace(['-', '_'], " ")));
    let own = || {
        let name = text.strip_prefix("U:").or(text.strip_prefix("u:"))?.trim().trim_matches('"');
        format!("U:\"{name}\":CMM").parse::<VerificationPlan>().ok()?.context
    };
    listed.map(Choice::Listed).or_else(own).ok_or_else(|| {
        let name =
            |it: &Context| format!("{} ({it})", it.meaning().to_lowercase().replace(' ', "-"));
        format!("give {} or U:NAME", Context::ALL.iter().map(name).collect::<Vec<_>>().join(", "))
    })
}

fn more(decision: Decision) -> Option<usize> {
    if let Decision::Measure(more) = decision { Some(more) } else { None }
}

fn words(decision: Decision) -> String {
    match decision {
        Decision::Measure(more) => format!("measure {more} more"),
        Decision::NeedsPerson => "needs a person".to_owned(),
        _ => decision.name().replace('_', " "),
    }
}

fn ruling_json(ruling: &Ruling) -> Value {
    json!({
        "plan": ruling.plan.as_ref().map(ToString::to_string),
        "default": ruling.is_default,
        "verdict": ruling.decision.name(),
        "more": more(ruling.decision),
        "reason": ruling.reason,
        "sample_size": ruling.numbers.map(|it| it.sample_size),
        "accept": ruling.numbers.map(|it| it.accept),
        "reject": ruling.numbers.map(|it| it.reject),
        "value": ruling.value,
        "cautions": ruling.cautions,
    })
}

fn characteristic_json(one: &Disposed) -> Value {
    let (Disposed { characteristic, findings, rulings }, deciding) = (one, one.deciding());
    let remark = |(serial, remark): &(&str, &str)| json!({ "serial": serial, "remark": remark });
    json!({
        "tag": characteristic.tag,
        "uuid": characteristic.uuid,
        "verdict": deciding.decision.name(),
        "more": more(deciding.decision),
        "reason": deciding.reason,
        "measured": findings.measured,
        "nonconforming": findings.nonconforming,
        "incomplete": findings.incomplete,
        "remarks": findings.remarks.iter().map(remark).collect::<Vec<_>>(),
        "plans": rulings.iter().map(ruling_json).collect::<Vec<_>>(),
    })
}

fn notes(Disposed { characteristic, findings, rulings }: &Disposed) -> Vec<String> {
    let incomplete: Vec<_> = findings.incomplete.iter().map(ToString::to_string).collect();
    let remarks: Vec<_> =
        findings.remarks.iter().map(|(serial, it)| format!("{serial} ({it})")).collect();
    let lists = [
        ("nonconforming", findings.nonconforming.join(", ")),
        ("not counted, for lack of a verdict", some_of(&incomplete)),
        ("remarks", some_of(&remarks)),
    ];
    let lists = lists.into_iter().filter(|(_, list)| !list.is_empty());
    let mut notes: Vec<_> = lists.map(|(what, list)| format!("{what}: {list}")).collect();
    for caution in rulings.iter().flat_map(|ruling| &ruling.cautions) {
        if !notes.contains(caution) {
            notes.push(caution.clone());
        }
    }
    notes.into_iter().map(|note| format!("<{}> {note}", characteristic.tag)).collect()
}

fn write(heading: &str, disposition: &Disposition, out: &mut impl Write) -> io::Result<()> {
    let Disposition { characteristics, holds, cautions } = disposition;
    let row = |one: &Disposed, ruling: &Ruling| {
        let plan = ruling.plan.as_ref().map_or(String::new(), ToString::to_string);
        let plan = if ruling.is_default { format!("{plan} (default)") } else { plan };
        [one.characteristic.tag.to_string(), plan, words(ruling.decision), ruling.reason.clone()]
    };
    let rows = characteristics.iter().flat_map(|one| one.rulings.iter().map(|it| row(one, it)));
    writeln!(out, "{}\n", printable(heading))?;
    Table { headings: ["Tag", "Plan", "Verdict", "Reason"], rows: rows.collect() }.write(out)?;
    let notes: Vec<_> = (characteristics.iter().flat_map(notes))
        .chain(cautions.iter().cloned())
        .chain(holds.iter().map(|hold| format!("Held: {hold}")))
        .collect();
    if !notes.is_empty() {
        writeln!(out)?;
    }
    notes.iter().try_for_each(|note| writeln!(out, "{}", printable(note)))?;
    writeln!(out, "\nLot: {}", words(disposition.decision()))
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let Args { ledger, lot, sizing: Lot { lot_size, inspection }, context, .. } = args;
    let default = args.default.map(|text| parse_plans(&text, console)).transpose()?;
    let results = Results::open(&ledger)?;
    let parts = results.inspected(&Filter { lot: Some(lot.clone()), ..Filter::default() })?;
    let stored = count(parts.len(), "part");
    if parts.len() > lot_size.get() as usize {
        let message = format!("lot {lot} has results for {stored}, so its size is not {lot_size}");
        return Err(Error::new(message).help("--lot-size is that of the whole lot, not the sample"));
    }
    let size = args.subgroup.filter(|&size| size > 1);
    let subgroups = size.map_or(Subgroups::Individuals, |size| Subgroups::Of(size as usize));
    let survey = Survey { lots: vec![lot.clone()], subgroups, ..Survey::default() };
    let statistics = results.ask(survey.run(&results.store, results.ledger()))?;
    let terms = Terms {
        lot_size,
        context,
        severity: inspection,
        is_alternative: args.alternative,
        default: default.unwrap_or_default(),
    };
    let disposition = terms.dispose(&results.ledger().bill, &parts, &statistics);
    let (decision, all) = (disposition.decision(), &disposition.characteristics);
    let mut nonconforming: Vec<_> = all.iter().flat_map(|it| &it.findings.nonconforming).collect();
    nonconforming.sort_by_cached_key(|serial| (hextag_model::natural_key(serial), **serial));
    nonconforming.dedup();
    let json = json!({
        "lot": lot, "lot_size": lot_size, "context": terms.context.code(),
        "inspection": inspection.name(), "parts": parts.len(),
        "verdict": decision.name(), "more": more(decision), "nonconforming": nonconforming,
        "holds": disposition.holds, "cautions": disposition.cautions,
        "characteristics": all.iter().map(characteristic_json).collect::<Vec<_>>(),
    });
    let heading = format!(
        "Lot {lot} of {lot_size}, with results for {stored}. {}, {} inspection",
        terms.context.meaning(),
        inspection.name()
    );
    console.print(&json, |out| write(&heading, &disposition, out))?;
    let is_unplanned = |it: &Ruling| it.plan.is_none() && it.decision == Decision::NeedsPerson;
    if all.iter().flat_map(|one| &one.rulings).any(is_unplanned) {
        console.say("note: `hextag set` gives a characteristic its plan, and --default stands in");
    }
    Ok(Outcome::needs_user_if(decision != Decision::Accepted))
}
