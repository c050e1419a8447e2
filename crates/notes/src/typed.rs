//! Reads a note that is nothing but a callout, such as `4X R0.2 MAX`, so that it has limits.

use hextag_callout::{CalloutDefaults, DecimalMarks, ParsedCallout, parse_callout, parse_sentence};
use hextag_model::{
    Annotation, CharacteristicKind, Model, Requirement, Unit, expand_sites_to_count,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::annotations::{only_length_unit, untagged_note_text};
use crate::codes;
use crate::split::SplitNotes;

pub(crate) fn read_notes_as_callouts(model: &mut Model) {
    let model_unit = only_length_unit(model);
    let Some(unit) = model_unit.clone().or_else(|| Unit::from_name("mm")) else { return };
    let mut new_id_by_old_id = FxHashMap::default();
    for annotation in &mut model.annotations {
        let Some(text) = untagged_note_text(annotation) else { continue };
        let defaults = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::default() };
        let Ok(callout) = parse_callout(text, defaults) else { continue };
        if annotation.is_label_only
            || callout.has_used_default_unit && model_unit.is_none()
            || !callout.facets.iter().all(|facet| has_sure_limits(facet, text))
        {
            continue;
        }
        let old_id = annotation.id.clone();
        replace_note(annotation, callout.facets);
        new_id_by_old_id.insert(old_id, annotation.id.clone());
        if let Some(count) = callout.repeat_count
            && let Some(message) = expand_sites_to_count(&mut annotation.sites, count)
        {
            model.warnings.push(annotation.warning(codes::COUNT_MISMATCH, message));
        }
    }
    for warning in &mut model.warnings {
        if let Some(id) = warning.annotation_id().and_then(|id| new_id_by_old_id.get(id)) {
            *warning = warning.clone().about_annotation(id.clone());
        }
    }
}

/// The one requirement that a numbered note states, such as `HARDEN TO 40-45 HRC`. `None` if it
/// must stay a note. `length_unit` is that of lengths which name none, if it is known.
pub fn note_as_requirement(text: &str, length_unit: Option<&Unit>) -> Option<Requirement> {
    let unit = length_unit.cloned().or_else(|| Unit::from_name("mm"))?;
    let defaults = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::default() };
    let text = text.trim_end_matches(['.', ';']);
    let callout = parse_callout(text, defaults)
        .ok()
        .or_else(|| parse_sentence(text, defaults).map(ParsedCallout::from))?;
    let [requirement] = <[Requirement; 1]>::try_from(callout.facets).ok()?;
    let is_sure = callout.repeat_count.is_none()
&& (length_unit.is_some() || !callout.has_used_default_unit)
&& has_sure_limits(&requirement, text)
// A frame may apply to many faces, and a numbered note is one instance.
&& requirement.zone().is_none();
    is_sure.then_some(requirement)
}

/// Gives the notes of a list's blocks their limits.
pub(crate) fn read_listed_notes(
    list: &mut Model,
    split_notes: &SplitNotes,
    default_unit: Option<&Unit>,
) {
    let unit = only_length_unit(list).or(default_unit.cloned());
    let mut read_ids = FxHashSet::default();
    for annotation in &mut list.annotations {
        if split_notes.has_note(&annotation.id)
            && !annotation.is_label_only
            && let Some(text) = untagged_note_text(annotation)
            && let Some(requirement) = note_as_requirement(text, unit.as_ref())
        {
            annotation.facets = vec![requirement];
            read_ids.insert(annotation.id.clone());
        }
    }
    list.warnings.retain(|warning| {
        !warning.has_code(hextag_callout::codes::KEPT_AS_NOTE)
            || warning.annotation_id().is_none_or(|id| !read_ids.contains(id))
    });
}

/// Two bare numbers, such as `10-32`, may be a name and not a range.
fn has_sure_limits(facet: &Requirement, text: &str) -> bool {
    let Some(dimension) = facet.dimension() else {
        return facet.zone().is_some() || facet.kind == CharacteristicKind::Thread;
    };
    let is_bare = facet.kind == CharacteristicKind::Length && !text.contains(['±', '+']);
    dimension.limits() != (None, None) && !is_bare
}

/// The callout gets an id of its own, since the file has no dimension or frame with the note's id.
pub(crate) fn replace_note(annotation: &mut Annotation, facets: Vec<Requirement>) {
    annotation.facets = facets;
    if Annotation::id_of_whole(&annotation.id).is_none() {
        let id = Annotation::id_of_part(&annotation.id, 0);
        annotation.source_ids.push(std::mem::replace(&mut annotation.id, id));
    }
}
