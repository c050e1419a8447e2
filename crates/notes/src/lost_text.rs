//! Warns where the rows are likely to say less than the callouts do. Exporters often keep the text
//! beside a frame only in its picture.

use hextag_diagnostic::Diagnostic;
use hextag_model::{Annotation, CharacteristicKind, FeatureType, Model, Modifier};
use hextag_presentation::DepictedObject;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::annotations::{
    features_of, has_features, has_items, is_lower_segment, note_text, untagged_note_text,
};
use crate::codes;
use crate::source::ModelSource;
use crate::words::words_of;

pub(crate) const CHECK_THE_DRAWING: &str =
    "compare it with the drawn callout, and correct it if they differ";

pub(crate) fn warn_of_lost_text(model: &mut Model, source: &dyn ModelSource) {
    let mut warnings = Vec::new();
    warn_of_bare_values(&model.annotations, &mut warnings);
    warn_of_unused_labels(&model.annotations, &mut warnings);
    warn_of_missing_modifiers(&model.annotations, &mut warnings);
    warn_of_open_outlines(&model.annotations, &mut warnings);
    warn_of_missing_notes(&model.annotations, &mut warnings);
    if source.has_stroked_text() {
        warn_of_drawn_text(&model.annotations, source, &mut warnings);
    }
    model.warnings.append(&mut warnings);
}

fn warn_of_bare_values(annotations: &[Annotation], warnings: &mut Vec<Diagnostic>) {
    for annotation in annotations.iter().filter(|annotation| !annotation.is_label_only) {
        let Some(text) = untagged_note_text(annotation) else { continue };
        let is_word = |c: char| c.is_alphabetic() && !matches!(c, 'X' | 'R' | 'Ø') || c == '±';
        if text.contains(|c: char| c.is_ascii_digit()) && !text.contains(is_word) {
            let message = "it is only text, with a value and no tolerance: \
                           it may be a basic dimension, or the number of a flag note";
            let warning = annotation.warning(codes::BARE_VALUE, message);
            warnings.push(warning.with_advice(CHECK_THE_DRAWING, []));
        }
    }
}

/// A letter on an edge or a face is there for a callout such as `A ↔ B` or `AT SURFACE F1`.
fn warn_of_unused_labels(annotations: &[Annotation], warnings: &mut Vec<Diagnostic>) {
    let is_label = |annotation: &Annotation| annotation.facets[0].is_label_only();
    let labels: Vec<_> = annotations.iter().filter(|a| is_label(a) && has_features(a)).collect();
    if labels.is_empty() {
        return;
    }
    let mut mentioned_words = FxHashSet::default();
    for annotation in annotations.iter().filter(|a| !is_label(a) && !a.is_label_only) {
        let remarks = annotation.facets.iter().flat_map(|facet| &facet.remarks).map(String::as_str);
        // In a sentence, a single letter is more often a datum or an article.
        let sentences = note_text(annotation).into_iter().flat_map(words_of);
        mentioned_words.extend(sentences.filter(|word| word.len() > 1));
        mentioned_words.extend(remarks.flat_map(|remark| words_of(&remark.replace('↔', " "))));
    }
    for label in labels {
        let text = note_text(label).unwrap_or_default();
        if text.starts_with(|c: char| c.is_ascii_uppercase()) && !mentioned_words.contains(text) {
            let message = format!(
                "it marks a place, but no requirement mentions {text}: \
                 a callout may have lost the text that limits it to that place"
            );
            let advice = "find the drawn callout that mentions it, and correct its requirement";
            warnings.push(label.warning(codes::UNUSED_LABEL, message).with_advice(advice, []));
        }
    }
}

fn warn_of_missing_modifiers(annotations: &[Annotation], warnings: &mut Vec<Diagnostic>) {
    let has_bonus = |annotation: &Annotation| {
        let facet = &annotation.facets[0];
        facet.has_modifier(&Modifier::MaximumMaterial)
            || facet.has_modifier(&Modifier::LeastMaterial)
    };
    for (upper, lower) in annotations.iter().zip(annotations.iter().skip(1)) {
        let is_position = lower.facets[0].kind == CharacteristicKind::Position;
        if is_position && is_lower_segment(lower) && has_bonus(upper) && !has_bonus(lower) {
            let message = "it has no Ⓜ or Ⓛ, although the segment above it has: \
                           some translators drop the modifier of a lower segment";
            let warning = lower.warning(codes::SEGMENT_LACKS_MODIFIER, message);
            warnings.push(warning.with_advice(CHECK_THE_DRAWING, []));
        }
    }
}

/// Every tolerance applies in the free state unless a note restrains the part (ASME Y14.5,
/// ISO 10579), so a design with Ⓕ has such a note.
fn warn_of_missing_notes(annotations: &[Annotation], warnings: &mut Vec<Diagnostic>) {
    let is_free = |a: &&Annotation| a.facets[0].has_modifier(&Modifier::FreeState);
    let is_note = |a: &Annotation| note_text(a).is_some() && !a.facets[0].is_label_only();
    if let Some(annotation) = annotations.iter().find(is_free)
        && !annotations.iter().any(is_note)
    {
        let message = "its Ⓕ is an exception to a note that restrains the part, but the file has \
                       no notes: that note and others, such as a general tolerance, may be missing";
        let warning = annotation.warning(codes::NOTES_MISSING, message);
        warnings.push(warning.with_advice("add the notes that the drawing has", []));
    }
}

/// A single feature may be a whole outline. Several with no plane are likely to be its corners.
fn warn_of_open_outlines(annotations: &[Annotation], warnings: &mut Vec<Diagnostic>) {
    let is_all_around = |a: &&Annotation| a.facets[0].has_modifier(&Modifier::AllAround);
    for annotation in annotations.iter().filter(is_all_around).filter(|a| !has_items(a)) {
        let count = features_of(annotation).count();
        let is_flat = |kind| matches!(kind, FeatureType::Plane | FeatureType::Slab);
        let has_plane = features_of(annotation).any(|feature| is_flat(feature.feature_type));
        if count > 1 && (count < 4 || !has_plane) && annotation.sites.len() == count {
            let message = format!(
                "it applies all around, but the file attaches it to only {count} faces, \
                 which may not be the whole outline"
            );
            let warning = annotation.warning(codes::OPEN_OUTLINE, message);
            warnings.push(warning.with_advice("measure the whole outline that is drawn", []));
        }
    }
}

fn warn_of_drawn_text(
    annotations: &[Annotation],
    source: &dyn ModelSource,
    warnings: &mut Vec<Diagnostic>,
) {
    let frames = annotations.iter().filter(|annotation| annotation.facets[0].zone().is_some());
    let frame_by_id: FxHashMap<_, _> = frames.map(|frame| (frame.id.as_str(), frame)).collect();
    if frame_by_id.is_empty() {
        return;
    }
    let states_text = |frame: &&Annotation| {
        let facet = &frame.facets[0];
        facet.remarks.iter().any(|remark| !remark.starts_with("DATUM "))
            || facet.has_modifier(&Modifier::AllOver)
    };
    let mut warned_ids = FxHashSet::default();
    // A picture that also shows a dimension has text outside its frames in any case.
    let first_frame_if_no_text = |objects: &[DepictedObject]| {
        let frames: Option<Vec<_>> = (objects.iter())
            .map(|object| match object {
                DepictedObject::Annotation(id) => frame_by_id.get(id.as_str()).copied(),
                _ => None,
            })
            .collect();
        let frames = frames?;
        if frames.iter().any(states_text) { None } else { frames.first().copied() }
    };
    let selected_graphics =
        source.selected_graphics(&|objects| first_frame_if_no_text(objects).is_some());
    for graphic in selected_graphics.as_deref().unwrap_or_else(|| source.graphics()) {
        if let Some(frame) = first_frame_if_no_text(&graphic.depicted_objects)
            && graphic.label.has_text_outside_frames()
            && warned_ids.insert(&frame.id)
        {
            let message = "its picture has text beside the frame that the file does not state, \
                           so it may apply elsewhere or in another way";
            let warning = frame.warning(codes::TEXT_ONLY_DRAWN, message);
            warnings.push(warning.with_advice(CHECK_THE_DRAWING, []));
        }
    }
}
