//! The profile that a general note applies to all other surfaces (MBC §5.9.6, ISO 16792 §11.2). Its
//! frame is either in the note's text, or a separate annotation that is drawn over a gap in it.

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_callout};
use hextag_diagnostic::Diagnostic;
use hextag_model::{Model, Modifier, Requirement, UNLESS_OTHERWISE_SPECIFIED, Unit};
use rustc_hash::FxHashSet;

use crate::annotations::{
    absorb, has_features, has_items, is_lower_segment, only_length_unit, remove_annotations,
    segments_from, untagged_note_text,
};
use crate::codes;
use crate::typed::replace_note;
use crate::words::{has_phrase, words_of};

/// The words around the frame in such a note.
#[rustfmt::skip]
const SCOPE_WORDS: &[&str] = &[
    "UNLESS", "OTHERWISE", "SPECIFIED", "STATED", "NOTED", "UOS", "U.O.S", "APPLIES", "APPLY", "TO",
    "ALL", "OTHER", "OVER", "UNTOLERANCED", "UNDIMENSIONED", "SURFACES", "FEATURES", "FACES", "ARE",
    "SHALL", "MUST", "BE", "WITHIN", "GENERAL", "TOLERANCE", "ON", "FOR",
];
const ALL_OTHER_SURFACES: &[&str] =
    &["UNTOLERANCED", "UNDIMENSIONED", "OTHERWISE", "UOS", "U.O.S", "ALL OTHER"];
const ALL_SURFACES: &[&str] = &["ALL OVER", "ALL SURFACES", "ALL FEATURES", "ALL FACES"];

pub(crate) fn read_default_profiles(model: &mut Model) {
    let unit = only_length_unit(model);
    let mut notes_without_frame = Vec::new();
    for (index, annotation) in model.annotations.iter_mut().enumerate() {
        let Some(text) = untagged_note_text(annotation) else { continue };
        let words = words_of(text);
        let is_default = has_phrase(&words, ALL_OTHER_SURFACES);
        if !is_default && !has_phrase(&words, ALL_SURFACES) {
            continue;
        }
        let frame_text = without_scope_words(text);
        if frame_text.is_empty() {
            if has_phrase(&words, &["SURFACES", "FEATURES", "FACES"]) {
                notes_without_frame.push(index);
            }
        } else if let Some(mut profile) = unit.as_ref().and_then(|u| parse_profile(&frame_text, u))
        {
            if is_default {
                make_default(&mut profile);
            } else {
                profile.add_modifier(Modifier::AllOver);
            }
            annotation.sites.truncate(1);
            replace_note(annotation, vec![profile]);
        }
    }
    pair_notes_with_frame(model, &notes_without_frame);
}

fn without_scope_words(text: &str) -> String {
    let is_scope = |word: &&str| words_of(word).iter().all(|w| SCOPE_WORDS.contains(&w.as_str()));
    let mut words: Vec<_> = text.split_whitespace().skip_while(is_scope).collect();
    while words.last().is_some_and(is_scope) {
        words.pop();
    }
    words.join(" ").trim_end_matches(['.', ',']).to_owned()
}

fn parse_profile(text: &str, unit: &Unit) -> Option<Requirement> {
    let defaults = CalloutDefaults { unit, decimal_marks: DecimalMarks::default() };
    let callout = parse_callout(text, defaults).ok()?;
    let [profile] = <[Requirement; 1]>::try_from(callout.facets).ok()?;
    // A remark such as `CAST` may limit the tolerance to some of the surfaces.
    let has_no_remark_or_count = profile.remarks.is_empty() && callout.repeat_count.is_none();
    (profile.is_surface_profile() && has_no_remark_or_count).then_some(profile)
}

fn make_default(profile: &mut Requirement) {
    profile.modifiers.retain(|modifier| *modifier != Modifier::AllOver);
    if !profile.is_unless_otherwise_specified() {
        profile.remarks.push(UNLESS_OTHERWISE_SPECIFIED.to_owned());
    }
}

/// The only such note belongs to the only profile that is on no face.
fn pair_notes_with_frame(model: &mut Model, note_indexes: &[usize]) {
    if note_indexes.is_empty() {
        return;
    }
    let is_free_profile = |&index: &usize| {
        let annotation = &model.annotations[index];
        let profile = &annotation.facets[0];
        profile.is_surface_profile()
            && !is_lower_segment(annotation)
            && (!has_features(annotation)
                || has_items(annotation) && profile.applies_to_whole_part())
    };
    let frame_indexes: Vec<_> = (0..model.annotations.len()).filter(is_free_profile).collect();
    let (&[note_index], &[frame_index]) = (note_indexes, &frame_indexes[..]) else {
        for &index in note_indexes {
            let message = "it says where a tolerance applies, but that tolerance was not found";
            let warning = model.annotations[index].warning(codes::FRAME_NOT_FOUND, message);
            model.warnings.push(warning.with_advice("add the frame that the note shows", []));
        }
        return;
    };
    let note = model.annotations[note_index].clone();
    let segments = segments_from(&model.annotations, frame_index);
    for segment in &mut model.annotations[segments] {
        segment.facets.iter_mut().for_each(make_default);
        absorb(segment, &note);
        // Being on no face is no fault of such a frame.
        let is_outdated = |warning: &Diagnostic| {
            warning.annotation_id() == Some(&segment.id) && warning.code().ends_with("/unattached")
        };
        model.warnings.retain(|warning| !is_outdated(warning));
    }
    remove_annotations(model, &FxHashSet::from_iter([note.id]));
}
