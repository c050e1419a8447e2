use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_ledger::{Gap, GapReason, Ledger, Match};
use hextag_model::{Characteristic, Class};
use hextag_report::{CharacteristicJson, MeasurementRow, Table, printable, write_measurements};
use serde::Serialize;
use serde_json::json;

use super::{Console, Outcome};
use crate::designator::explanation;
use crate::results::rows::history;
use crate::{Bill, Error, assembly};

/// A tag numbered in the millions must not make a list that long.
const MAX_MISSING_LISTED: usize = 100_000;

/// Find the last tag, the missing numbers, or one characteristic with its measurements
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag query flange.hextag.json last
  hextag query flange.hextag.json missing
  hextag query flange.hextag.json note
  hextag query flange.hextag.json PC004.2
  hextag query pump.hextag.json '1A3456; <PC004>'      in a part of an assembly
  hextag query flange.hextag.json da8612fe-b1e4-423b-8191-b746e224c595

Exits with 1 if nothing matches.")]
pub struct Args {
    /// A ledger or a model
    source: PathBuf,
    /// `last`, `missing`, `note` for the tag summary note, or a tag, instance tag, UUID or alias
    what: String,
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let bill = Bill::open(&args.source)?;
    console.note_if_provisional(&bill);
    let (mut ledger, mut stored_at) = (bill.ledger, bill.stored_at);
    let mut what = args.what.as_str();
    if let Some((part, rest)) = what.split_once(';').map(|(part, rest)| (part.trim(), rest.trim()))
    {
        let listing = ledger.bill.components.iter_mut().find(|listing| listing.part.key() == part);
        if let Some(listing) = &listing {
            stored_at = stored_at
                .zip(listing.ledger.as_ref())
                .map(|(path, name)| assembly::beside(&path, name));
        }
        match listing.map(|listing| listing.bill.take()) {
            Some(own) => {
                ledger = Ledger {
                    bill: own.map(|own| *own).unwrap_or_default(),
                    ..Ledger::empty(ledger.numbering)
                }
            }
            None if ledger.bill.part.key() == part => {}
            None => {
                return Err(
                    Error::new(format!("there is no part {part} here")).at(&args.source, None)
                );
            }
        }
        what = rest;
    }
    match what {
        "note" => {
            let note = ledger.summary_note();
            console
                .print(&json!({ "note": note }), |out| writeln!(out, "{note}"))
                .map(|()| Outcome::Done)
        }
        "last" => last(&ledger, console),
        "missing" => missing(&ledger.missing(), console),
        text => find(&ledger, stored_at.as_deref(), text, console),
    }
}

fn last(ledger: &Ledger, console: &Console) -> Result<Outcome, Error> {
    let (last, general) = (ledger.last(Class::Product), ledger.last(Class::General));
    let json = json!({
        "tag": last.map(|last| &last.tag),
        "number": last.map(|last| last.tag.number()),
        "uuid": last.map(|last| last.uuid),
        "general_tag": general.map(|general| &general.tag),
    });
    console.print(&json, |out| match last {
        Some(last) => writeln!(out, "<{}>", last.tag),
        None => writeln!(out, "There is no product characteristic"),
    })?;
    Ok(Outcome::Done)
}

fn missing(gaps: &[Gap], console: &Console) -> Result<Outcome, Error> {
    let reason = |gap: &Gap| match gap.reason {
        GapReason::Retired => ("retired", "retired"),
        GapReason::Reserved => {
            ("reserved", "renumbered, or on something else such as a datum symbol")
        }
        GapReason::Unused => ("unused", "not used"),
    };
    let ranges = gaps.iter().map(|gap| {
        json!({ "from": gap.numbers.start(), "to": gap.numbers.end(), "reason": reason(gap).0 })
    });
    let numbers: Vec<_> =
        gaps.iter().flat_map(|gap| gap.numbers.clone()).take(MAX_MISSING_LISTED).collect();
    console.print(&json!({ "missing": numbers, "ranges": ranges.collect::<Vec<_>>() }), |out| {
        if gaps.is_empty() {
            return writeln!(out, "No number is missing");
        }
        let row = |gap: &Gap| match gap.numbers.clone().into_inner() {
            (from, to) if from == to => [from.to_string(), reason(gap).1.to_owned()],
            (from, to) => [format!("{from} to {to}"), reason(gap).1.to_owned()],
        };
        Table { headings: ["Missing", "Why"], rows: gaps.iter().map(row).collect() }.write(out)
    })?;
    Ok(Outcome::Done)
}

#[derive(Serialize)]
struct MatchJson<'a> {
    #[serde(flatten)]
    characteristic: CharacteristicJson<'a>,
    /// The instance tag, if one instance was asked for.
    instance: Option<String>,
    measurements: Vec<MeasurementRow>,
}

fn find(
    ledger: &Ledger,
    stored_at: Option<&Path>,
    text: &str,
    console: &Console,
) -> Result<Outcome, Error> {
    let matches = ledger.find(text);
    let label = |Match { characteristic, instance }: &Match| {
        instance.map(|instance| characteristic.instance_tag(instance).to_string())
    };
    let [found] = &matches[..] else {
        let tags: Vec<_> = matches
            .iter()
            .map(|found| label(found).unwrap_or_else(|| found.characteristic.tag.to_string()))
            .collect();
        console.say(match tags.len() {
            0 => format!("Nothing has the tag, UUID or alias {}", printable(text)),
            _ => format!("{} is an alias of several: {}", printable(text), tags.join(", ")),
        });
        console.print(&json!({ "tag": null, "candidates": tags }), |_| Ok(()))?;
        return Ok(Outcome::NeedsUser);
    };
    let measurements = stored_at.map(|path| history(path, found)).transpose()?.unwrap_or_default();
    let json = MatchJson {
        characteristic: found.characteristic.into(),
        instance: label(found),
        measurements,
    };
    console.print(&json, |out| {
        describe(found, out)?;
        if json.measurements.is_empty() {
            Ok(())
        } else {
            writeln!(out).and_then(|()| write_measurements(&json.measurements, true, out))
        }
    })?;
    Ok(Outcome::Done)
}

fn describe(&Match { characteristic, instance }: &Match, out: &mut impl Write) -> io::Result<()> {
    let Characteristic { facets, augmentations, .. } = characteristic;
    let instances: Vec<_> = instance
        .map_or_else(|| characteristic.instances.iter().collect(), |instance| vec![instance]);
    let name = facets[0].name.as_ref().map_or(String::new(), |name| format!(" \"{name}\""));
    let retired: Vec<_> = characteristic
        .former_instances
        .iter()
        .map(|former| format!("{}{}", characteristic.tag, former.extension))
        .collect();
    let state = [
        (!characteristic.is_active()).then(|| "retired".to_owned()),
        characteristic
            .released
            .as_ref()
            .map(|revision| format!("first released at revision {revision}")),
        (!retired.is_empty()).then(|| format!("no longer has {}", retired.join(", "))),
    ];
    let state = state.into_iter().flatten().collect::<Vec<_>>().join("; ");
    let facts = [
        ("Designator", characteristic.designator()),
        ("UUID", characteristic.uuid.to_string()),
        ("Requirement", characteristic.callout()),
        (
            "Annotation",
            characteristic
                .citation()
                .unwrap_or_else(|| format!("{}{name}", facets[0].annotation_id)),
        ),
        ("State", state),
        ("Aliases", characteristic.all_aliases().join(", ")),
    ];
    let explained = explanation(augmentations)
        .into_iter()
        .map(|[_, symbol, meaning]| ("", format!("{symbol}  {meaning}")));
    let [designator, rest @ ..] = facts;
    for (label, value) in
        [designator].into_iter().chain(explained).chain(rest).filter(|(_, value)| !value.is_empty())
    {
        writeln!(out, "{label:13}{}", printable(&value))?;
    }
    let rows = instances.into_iter().map(|instance| {
        [
            characteristic.instance_tag(instance).to_string(),
            characteristic.instance_uuid(instance).to_string(),
            if !characteristic.is_uniform() {
                characteristic.requirement_of(instance).to_string()
            } else {
                String::new()
            },
            instance
                .features
                .iter()
                .map(|feature| feature.name.as_str())
                .collect::<Vec<_>>()
                .join(", "),
        ]
    });
    writeln!(out)?;
    Table { headings: ["Instance", "UUID", "Requirement", "Feature"], rows: rows.collect() }
        .write(out)
}
