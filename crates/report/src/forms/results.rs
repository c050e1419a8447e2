//! A line's limits, results and comments as cells. Every measured number is rounded by the model.

use hextag_model::{Acceptance, Decimal, Family, Modifier, Requirement, Role};
use hextag_measurement::{Judged, Line, Verdict};

use super::fields::{distinct, sentence, stated};
use super::outcome::Outcome;
use crate::document::{Cell, Item, Tone};

/// With at least the requirement's places.
fn bounds(exact: Acceptance, requirement: &Requirement) -> String {
    let padded = |bound: Option<Decimal>| Some(bound?.padded(requirement.places()));
    let unit = requirement.unit().map_or("", |unit| unit.name());
    match (padded(exact.lower), padded(exact.upper)) {
        (Some(lower), Some(upper)) => {
            format!("{lower} to {upper} {unit}")
        }
        (Some(lower), None) => format!("≥ {lower} {unit}"),
        (None, Some(upper)) => format!("≤ {upper} {unit}"),
        (None, None) => match requirement.dimension().map(|it| it.role) {
            Some(Role::Basic) => format!("Basic, {unit}"),
            Some(Role::Reference) => format!("Reference, {unit}"),
            Some(_) => format!("No limits, {unit}"),
            None => String::new(),
        },
    }
}

/// The limits as specified, in the terms of the results that `lines` have.
fn specified(requirement: &Requirement, lines: &[&Line]) -> Vec<Item> {
    let plain = bounds(Judged::default().acceptance(requirement), requirement);
    let Some(zone) = requirement.zone().filter(|_| requirement.kind.family() == Family::Profile)
    else {
        return vec![Item::Text(plain)];
    };
    let results = || lines.iter().flat_map(|line| &line.results);
    let has_extremes = results().any(|it| it.details.min.is_some() || it.details.max.is_some());
    let deviations = bounds(zone.deviations(), requirement);
    if results().next().is_some() && results().all(|it| it.is_deviation || it.value.is_none()) {
        vec![Item::Text(deviations)]
    } else if has_extremes || zone.disposition.is_some() || results().any(|it| it.is_deviation) {
        vec![Item::Text(plain), Item::Note(format!("deviation {deviations}"))]
    } else {
        vec![Item::Text(plain)]
    }
}

/// A result's zone, if a bonus has made it differ from the one specified.
fn widened(result: &Judged, requirement: &Requirement) -> Option<String> {
    let zone = requirement.zone().filter(|zone| result.allowed.as_ref() != Some(&zone.size))?;
    Some(format!("≤ {} {}", result.shown_allowed(requirement)?, zone.unit))
}

/// The limits that one part is held to, with any bonus.
pub(super) fn limits(line: &Line) -> Cell {
    let requirement = line.requirement();
    let each: Vec<_> = line.results.iter().map(|result| widened(result, requirement)).collect();
    if each.iter().all(Option::is_none) {
        return Cell::of(specified(requirement, &[line])).centred();
    }
    let plain = bounds(Judged::default().acceptance(requirement), requirement);
    let mut each: Vec<_> = each.into_iter().map(|own| own.unwrap_or(plain.clone())).collect();
    if each.iter().all(|own| *own == each[0]) {
        each.truncate(1);
    }
    Cell::of(each.into_iter().map(Item::Text).chain([Item::Note("with bonus".to_owned())]))
        .centred()
}

/// The limits of one instance on several parts, whose bonuses differ.
pub(super) fn common_limits(lines: &[&Line]) -> Cell {
    lines.first().map_or_else(Cell::default, |line| before_bonus(line.requirement(), lines))
}

/// The limits of what is yet to be measured.
pub(super) fn planned_limits(requirement: &Requirement) -> Cell {
    before_bonus(requirement, &[])
}

fn before_bonus(requirement: &Requirement, lines: &[&Line]) -> Cell {
    let has_bonus = requirement.zone().is_some()
        && (requirement.has(&Modifier::MaximumMaterial)
            || requirement.has(&Modifier::LeastMaterial));
    let bonus = has_bonus.then(|| Item::Note("plus any bonus".to_owned()));
    Cell::of(specified(requirement, lines).into_iter().chain(bonus)).centred()
}

/// With `is_alone`, no other cell gives its verdict, so each result that did not pass says so.
pub(super) fn results(line: &Line, is_alone: bool) -> Cell {
    let (requirement, outcome) = (line.requirement(), Outcome::of(line));
    if outcome == Outcome::Unmeasured {
        return outcome.saying(if is_alone { "NO DATA" } else { "NOT MEASURED" });
    }
    let items = line.results.iter().map(|result| {
        let shown = result.shown(requirement);
        let mark = match result.verdict {
            _ if !is_alone && line.results.len() == 1 => "",
            Verdict::Fail if shown != "Fail" => " FAIL",
            Verdict::None if line.is_required() => " ?",
            _ => "",
        };
        match shown.parse().ok().filter(|_| result.value.is_some()) {
            Some(number) => Item::Number(number, mark),
            None if shown.is_empty() => Item::Text(format!("No value{mark}")),
            // The extremes go under the value that they belong to.
            None if result.value.is_some() => {
                Item::Text(shown.replacen(" (", &format!("{mark}\n("), 1))
            }
            None => Item::Text(shown + mark),
        }
    });
    Cell::of(items).centred().toned(if is_alone { outcome.tone() } else { Tone::Plain })
}

/// What a reader needs beside the results, each once. With `is_alone`, no other cell gives its zone.
pub(super) fn remarks(line: &Line, is_alone: bool) -> Vec<String> {
    let requirement = line.requirement();
    let of_results = line.results.iter().flat_map(|result| {
        let bonus = result.bonus.as_ref().filter(|bonus| !bonus.is_zero()).map(|bonus| {
            // To the places of the zone that it gives, so that the two add up as shown.
            let size = requirement.zone().map(|zone| &zone.size);
            let size = size.filter(|&size| result.allowed == Some(size + bonus));
            let added =
                result.shown_allowed(requirement).zip(size).map(|(zone, size)| &zone - size);
            let bonus = added.unwrap_or_else(|| requirement.show(bonus, &Acceptance::default()));
            let zone = widened(result, requirement)
                .filter(|_| is_alone)
                .map(|zone| format!(", so {zone}"));
            format!("Bonus {bonus}{}", zone.unwrap_or_default())
        });
        let bonus = bonus.or_else(|| Some(format!("Held to {}", widened(result, requirement)?)));
        let dispute = (result.reported.filter(|_| result.is_disputed()))
            .map(|theirs| format!("The results file says {}", theirs.name().to_uppercase()));
        let is_shown = |words: &String| *words == result.shown(requirement);
        let words = result.details.words.clone().filter(|words| !is_shown(words));
        let fault = result.details.fault.clone();
        let fault = fault.filter(|fault| !stated(&result.note).contains(fault.as_str()));
        [
            bonus,
            result.note.as_deref().map(sentence),
            fault,
            dispute,
            words,
            result.details.comment.clone(),
        ]
    });
    let is_uncounted = !line.is_required() && line.verdict() == Verdict::Fail;
    let uncounted = is_uncounted.then(|| "Not required, so not in the part's result".to_owned());
    distinct(of_results.chain([line.remark.clone(), uncounted]).flatten())
}

pub(super) fn notes(texts: impl IntoIterator<Item = String>) -> Cell {
    Cell::of(texts.into_iter().map(Item::Note))
}

pub(super) fn devices(line: &Line) -> Cell {
    notes(distinct(
        line.results.iter().map(|it| stated(&it.details.circumstances.device).to_owned()),
    ))
}

pub(super) fn nonconformances(line: &Line) -> Vec<String> {
    distinct(line.results.iter().map(|it| stated(&it.details.nonconformance).to_owned()))
}

/// For a form that has no column for the numbers of nonconformances.
pub(super) fn all_remarks(line: &Line, is_alone: bool) -> Vec<String> {
    let numbers = nonconformances(line).into_iter().map(|it| format!("Nonconformance {it}"));
    remarks(line, is_alone).into_iter().chain(numbers).collect()
}
