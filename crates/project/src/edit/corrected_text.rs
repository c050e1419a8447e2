//! Reads the text of a correction as the facets that it puts in effect. A typed callout cannot say
//! everything that a model does, such as the direction of a distance, so the rest is kept.

mod facet;

use std::ops::Range;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::Extension;
use hextag_model::{Characteristic, CharacteristicKind, Control, CountedFacet, Requirement, Unit};

use self::facet::{inherit_from, parse_over, relabel, split_count};
use crate::codes;

pub(super) struct TypedCorrection<'a> {
    pub text: Option<&'a str>,
    pub unit: Option<&'a Unit>,
    pub is_note: bool,
    /// The unit of a length where the requirement had none.
    pub length_unit: Unit,
}

/// Neighboring facets with one requirement, which a callout shows once.
struct Run {
    facet_indexes: Range<usize>,
    requirement: Requirement,
    count: usize,
}

struct TypedFacet {
    requirement: Requirement,
    count: Option<usize>,
    /// The text that it was parsed from, if it was. It then lacks what only the source can say.
    parsed_text: Option<String>,
}

/// The facets, and warnings about the text.
pub(super) fn corrected_facets(
    characteristic: &Characteristic,
    extension: Extension,
    typed: &TypedCorrection,
) -> Result<(Vec<CountedFacet>, Vec<Diagnostic>), Diagnostic> {
    let mut facets = characteristic.counted_facets();
    let mut runs = runs_of(&facets);
    let is_for_whole_characteristic = extension.is_empty();
    if !is_for_whole_characteristic {
        let facet_index = named_facet_index(characteristic, extension)?;
        runs.retain(|run| run.facet_indexes.contains(&facet_index));
    }
    let mut warnings = Vec::new();
    let typed_facets = match (typed.text.map(str::trim), typed.unit) {
        (Some(""), _) | (None, None) => {
            return Err(Diagnostic::error(
                codes::INVALID_VALUE,
                "the corrected requirement is empty",
            ));
        }
        (None, Some(unit)) => relabeled(&runs, unit)?,
        (Some(text), None)
            if is_for_whole_characteristic
                && !typed.is_note
                && text == characteristic.callout() =>
        {
            state_typed_general_limits(&mut facets, text);
            return Ok((facets, warnings));
        }
        (Some(text), None)
            if is_for_whole_characteristic
                && !typed.is_note
                && text == characteristic.as_read().callout() =>
        {
            return Ok((characteristic.as_read().counted_facets(), warnings));
        }
        (Some(text), _) if typed.is_note => vec![text_facet(CharacteristicKind::Note, text)],
        (Some(text), _) => parse_pieces(characteristic, &runs, text, typed, &mut warnings)?,
    };

    // The facets that an earlier correction added may go again.
    let source_facet_count = characteristic.as_read().facets.len();
    if let Some(first_left_out) = runs.get(typed_facets.len())
        && first_left_out.facet_indexes.start >= source_facet_count
    {
        facets.truncate(first_left_out.facet_indexes.start);
        runs.truncate(typed_facets.len());
    }
    if typed_facets.len() < runs.len()
        || typed_facets.len() > runs.len() && !is_for_whole_characteristic
    {
        return Err(facets_differ_error(characteristic, runs.len(), typed_facets.len()));
    }
    let (paired_facets, added_facets) = pair_with_runs(typed_facets, &runs);
    for (run, typed_facet) in runs.iter().zip(paired_facets) {
        let run_facets = &mut facets[run.facet_indexes.clone()];
        set_count(run_facets, typed_facet.count.unwrap_or(run.count));
        let mut requirement = typed_facet.requirement;
        if let Some(text) = &typed_facet.parsed_text {
            inherit_from(&run.requirement, &mut requirement, text);
        }
        run_facets.iter_mut().for_each(|facet| facet.requirement = requirement.clone());
    }
    for TypedFacet { requirement, count, .. } in added_facets {
        facets.push(CountedFacet { requirement, count: count.unwrap_or(runs[0].count) });
    }
    state_typed_general_limits(&mut facets, typed.text.unwrap_or_default());
    Ok((facets, warnings))
}

/// A tolerance that a person has typed is a stated one, even if the general tolerances give the same.
fn state_typed_general_limits(facets: &mut [CountedFacet], text: &str) {
    for CountedFacet { requirement, .. } in facets {
        if text.contains(&requirement.to_string())
            && let Control::Dimension(dimension) = &mut requirement.control
            && dimension.general_limits.is_some()
        {
            (dimension.general_limits, dimension.notation) = (None, None);
        }
    }
}

fn runs_of(facets: &[CountedFacet]) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for equal_facets in facets.chunk_by(|a, b| a.requirement == b.requirement) {
        let start = runs.last().map_or(0, |run| run.facet_indexes.end);
        runs.push(Run {
            facet_indexes: start..start + equal_facets.len(),
            requirement: equal_facets[0].requirement.clone(),
            count: equal_facets.iter().map(|facet| facet.count).sum(),
        });
    }
    runs
}

/// The facet that a letter names, or the note of a group that a number names.
fn named_facet_index(
    characteristic: &Characteristic,
    extension: Extension,
) -> Result<usize, Diagnostic> {
    let tag = &characteristic.tag;
    let is_named = |instance: &&hextag_model::Instance| {
        instance.extension == extension
            || Extension { feature: None, ..instance.extension } == extension
    };
    let Some(named) = characteristic.instances.iter().find(is_named) else {
        return Err(Diagnostic::error(
            codes::UNKNOWN_TAG,
            format!("the ledger has no <{tag}{extension}>"),
        )
        .with_advice("look it up in the list of characteristics", [Action::ListCharacteristics]));
    };
    let requirement = &characteristic.facets[named.facet_index].requirement;
    let mut others = characteristic.instances.iter().filter(|instance| !is_named(instance));
    if others.any(|other| characteristic.facets[other.facet_index].requirement == *requirement) {
        let message = format!(
            "{tag}{extension} is an instance, but a correction applies to all that have its requirement"
        );
        return Err(Diagnostic::error(codes::TAG_NEEDED, message)
            .with_advice(format!("name the whole characteristic, as in `<{tag}>`"), []));
    }
    Ok(named.facet_index)
}

fn facets_differ_error(
    characteristic: &Characteristic,
    needed_count: usize,
    typed_count: usize,
) -> Diagnostic {
    let message = format!(
        "the text must have one requirement for each that it replaces, but has {typed_count} for {needed_count}; <{}> is {}",
        characteristic.tag,
        characteristic.callout()
    );
    Diagnostic::error(codes::CORRECTION_FACETS_DIFFER, message).with_advice("type all of them with `;` between them, or name one by its letter or number, as in `PC004b`", [])
}

fn relabeled(runs: &[Run], unit: &Unit) -> Result<Vec<TypedFacet>, Diagnostic> {
    let mut facets = Vec::new();
    let mut has_unit = false;
    for run in runs {
        let mut requirement = run.requirement.clone();
        has_unit |= relabel(&mut requirement, unit);
        // The general tolerance is looked up again for the new unit.
        if requirement != run.requirement {
            requirement = requirement.without_general_tolerance();
        }
        facets.push(TypedFacet { requirement, count: None, parsed_text: None });
    }
    if !has_unit {
        let message = format!("`{}` has no value that could be in {unit}", runs[0].requirement);
        return Err(Diagnostic::error(codes::INVALID_VALUE, message)
            .with_advice("type the whole requirement", []));
    }
    Ok(facets)
}

fn text_facet(kind: CharacteristicKind, text: &str) -> TypedFacet {
    let (count, text) = split_count(text);
    TypedFacet {
        requirement: Requirement::new(kind, Control::Text(text.to_owned())),
        count,
        parsed_text: None,
    }
}

/// Parses a text that has `;` between its facets, as a callout is shown.
fn parse_pieces(
    characteristic: &Characteristic,
    runs: &[Run],
    text: &str,
    typed: &TypedCorrection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<TypedFacet>, Diagnostic> {
    let overrides = characteristic
        .instances
        .iter()
        .filter_map(|instance| instance.requirement_override.as_deref());
    let override_texts: Vec<_> = overrides.map(ToString::to_string).collect();
    let mut facets: Vec<TypedFacet> = Vec::new();
    for piece in text.split(';').map(str::trim).filter(|piece| !piece.is_empty()) {
        let first_index = facets.len();
        let run = &runs[first_index.min(runs.len() - 1)];
        let (count, callout) = split_count(piece);
        if typed.unit.is_none() && callout == run.requirement.to_string() {
            facets.push(TypedFacet {
                requirement: run.requirement.clone(),
                count,
                parsed_text: None,
            });
        } else if first_index >= runs.len() && override_texts.iter().any(|text| text == callout) {
            // An instance with a nominal of its own follows its facet.
            continue;
        } else {
            match parse_over(&run.requirement, piece, typed.unit, &typed.length_unit) {
                Ok(parsed) => {
                    facets.extend(parsed.facets.into_iter().map(|requirement| TypedFacet {
                        requirement,
                        count: parsed.repeat_count,
                        parsed_text: Some(piece.to_owned()),
                    }))
                }
                Err(cause) if matches!(run.requirement.control, Control::Text(_)) => {
                    if piece.contains(['±', '⌀', 'Ø', '+']) {
                        warnings
                            .extend(hextag_callout::CalloutOrNote::new_note(piece, cause).warnings);
                    }
                    if runs.len() == 1 {
                        return Ok(vec![text_facet(run.requirement.kind, text)]);
                    }
                    facets.push(text_facet(run.requirement.kind, piece));
                }
                Err(cause) => {
                    let message =
                        format!("`{piece}` is not understood as a dimension or a frame: {cause}");
                    return Err(Diagnostic::error(codes::CORRECTION_NOT_UNDERSTOOD, message).with_advice(
                        "type it like `⌀8 ±0.1`, or say that it is meant as a note with no limits",
                        [Action::CorrectToNote],
                    ));
                }
            }
        }
        // A callout does not repeat a count that the facet before it has.
        if let Some(previous_index) = first_index.checked_sub(1)
            && runs.get(previous_index).is_none_or(|previous| previous.count == run.count)
        {
            let previous_count = facets[previous_index].count;
            facets[first_index..]
                .iter_mut()
                .for_each(|facet| facet.count = facet.count.or(previous_count));
        }
    }
    Ok(facets)
}

/// One typed facet for each run, and those that are left. A depth stays a depth wherever it is typed,
/// so that it keeps its measurements.
fn pair_with_runs(
    typed_facets: Vec<TypedFacet>,
    runs: &[Run],
) -> (Vec<TypedFacet>, Vec<TypedFacet>) {
    let mut unpaired = typed_facets;
    let mut paired = Vec::new();
    for run in runs {
        let symbol = run.requirement.kind.symbol();
        let index = unpaired.iter().position(|facet| facet.requirement.kind.symbol() == symbol);
        paired.push(index.filter(|_| !symbol.is_empty()).map(|index| unpaired.remove(index)));
    }
    let mut unpaired = unpaired.into_iter();
    let paired = paired.into_iter().filter_map(|facet| facet.or_else(|| unpaired.next())).collect();
    (paired, unpaired.collect())
}

/// The last facets gain or lose the instances. One that is left with none is refused by the ledger.
fn set_count(facets: &mut [CountedFacet], count: usize) {
    let mut remaining_count = count;
    let last_index = facets.len() - 1;
    for (index, facet) in facets.iter_mut().enumerate() {
        let available_count = remaining_count.saturating_sub(last_index - index);
        facet.count =
            if index == last_index { available_count } else { facet.count.min(available_count) };
        remaining_count -= facet.count;
    }
}
