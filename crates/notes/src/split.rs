//! Makes an annotation of each note in a block, and gives each flag the text of its note.

use std::num::NonZeroU32;

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_sentence};
use hextag_mbc::InstanceTag;
use hextag_model::{
    Annotation, CharacteristicKind, Control, MeasurementSite, Model, Requirement, SourceIdentity,
    SourceInstance,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::annotations::{has_features, note_text, untagged_note_text};
use crate::block::{NumberedNote, split_numbered_notes};
use crate::informative::asks_for_nothing;

/// Where the notes that were split came from.
#[derive(Default)]
pub(crate) struct SplitNotes {
    /// For the id of each note, the index of its block and its own number.
    origin_by_id: FxHashMap<String, (usize, Option<NonZeroU32>)>,
    block_identities: Vec<SourceIdentity>,
}

impl SplitNotes {
    pub fn has_note(&self, annotation_id: &str) -> bool {
        self.origin_by_id.contains_key(annotation_id)
    }
}

/// A list's reader takes a block for one sentence, and gives it a facet for each limit. The notes
/// get those limits again once they are split.
pub(crate) fn remove_limits_of_blocks(list: &mut Model) {
    for row in &mut list.annotations {
        let [note, limits @ ..] = &row.facets[..] else { continue };
        let (Control::Text(text), Some(unit)) =
            (&note.control, limits.iter().find_map(Requirement::unit))
        else {
            continue;
        };
        let defaults = CalloutDefaults { unit, decimal_marks: DecimalMarks::default() };
        if parse_sentence(text, defaults)
            .is_some_and(|sentence| sentence.facets.len() == row.facets.len())
        {
            let block = Annotation { facets: vec![note.clone()], ..row.clone() };
            if notes_in(&block).is_some() {
                *row = block;
            }
        }
    }
}

pub(crate) fn split_blocks(model: &mut Model) -> SplitNotes {
    let mut split_notes = SplitNotes::default();
    if !model.annotations.iter().any(|annotation| notes_in(annotation).is_some()) {
        return split_notes;
    }
    let mut first_id_by_block_id = FxHashMap::default();
    for block in std::mem::take(&mut model.annotations) {
        let Some(notes) = notes_in(&block) else {
            model.annotations.push(block);
            continue;
        };
        for note in notes {
            let origin = (split_notes.block_identities.len(), note.number);
            let annotation = note_annotation(&block, note);
            split_notes.origin_by_id.insert(annotation.id.clone(), origin);
            if !annotation.is_label_only {
                first_id_by_block_id.entry(block.id.clone()).or_insert(annotation.id.clone());
            }
            model.annotations.push(annotation);
        }
        split_notes.block_identities.push(block.source_identity);
    }
    for warning in &mut model.warnings {
        if let Some(id) = warning.annotation_id().and_then(|id| first_id_by_block_id.get(id)) {
            *warning = warning.clone().about_annotation(id.clone());
        }
    }
    split_notes
}

/// A balloon such as `7.2` already names one instance, and has no room for the numbers of notes.
fn notes_in(annotation: &Annotation) -> Option<Vec<NumberedNote>> {
    let text = untagged_note_text(annotation)?;
    let balloon = annotation.source_identity.balloon.as_deref().and_then(InstanceTag::from_balloon);
    if balloon.is_some_and(|tag| !tag.extension.is_empty() || annotation.sites.len() > 1) {
        return None;
    }
    split_numbered_notes(text)
}

fn note_annotation(block: &Annotation, NumberedNote { number, text }: NumberedNote) -> Annotation {
    let place = number.map(|number| format!("note {number}"));
    let site_of_note = |site: &MeasurementSite| {
        let instances = site.source_instances.iter();
        let mut places: Vec<_> = instances.filter_map(|i| i.drawing_location.clone()).collect();
        places.extend(place.clone());
        let drawing_location = (!places.is_empty()).then(|| places.join(", "));
        MeasurementSite {
            source_instances: vec![SourceInstance { drawing_location, ..Default::default() }],
            ..site.clone()
        }
    };
    let is_label_only = asks_for_nothing(&text);
    let mut annotation = Annotation::new(
        Annotation::id_of_part(&block.id, number.map_or(0, NonZeroU32::get)),
        block.line_number,
        vec![Requirement::new(CharacteristicKind::Note, Control::Text(text))],
        block.sites.iter().map(site_of_note).collect(),
    );
    annotation.name = number.map(|number| format!("Note {number}"));
    annotation.is_label_only = is_label_only;
    annotation.sheet_callout.clone_from(&block.sheet_callout);
    annotation.source_ids.push(block.id.clone());
    if !is_label_only {
        annotation.source_identity.augmentations = block.source_identity.augmentations.clone();
    }
    annotation
}

/// A number on a feature is a flag. It asks there for what the note of that number says, and is a
/// characteristic of its own (MBC §5.6.7). The note then only explains the flag.
pub(crate) fn resolve_flags(model: &mut Model, split_notes: &SplitNotes) {
    let mut indexes_by_number: FxHashMap<NonZeroU32, Vec<usize>> = FxHashMap::default();
    for (index, annotation) in model.annotations.iter().enumerate() {
        if let Some((_, Some(number))) = split_notes.origin_by_id.get(&annotation.id) {
            indexes_by_number.entry(*number).or_default().push(index);
        }
    }
    let mut explaining_indexes = Vec::new();
    for index in 0..model.annotations.len() {
        let flag = &model.annotations[index];
        let text = untagged_note_text(flag).filter(|_| has_features(flag));
        let Some(Ok(number)) = text.map(|text| text.trim_end_matches('.').parse()) else {
            continue;
        };
        let Some(&[note_index]) = indexes_by_number.get(&number).map(Vec::as_slice) else {
            continue;
        };
        let Annotation { facets, is_label_only, .. } = model.annotations[note_index].clone();
        let flag = &mut model.annotations[index];
        (flag.facets, flag.is_label_only) = (facets, is_label_only);
        for site in &mut flag.sites {
            let drawing_location = Some(format!("flag note {number}"));
            site.source_instances = vec![SourceInstance { drawing_location, ..Default::default() }];
        }
        explaining_indexes.push(note_index);
    }
    for index in explaining_indexes {
        model.annotations[index].is_label_only = true;
    }
}

/// If a block has a balloon, the notes that ask for something share it, each with its own number as
/// the extension (MBC §5.8.6.2). Without one, each has a tag of its own, as MBC §5.6.5 prefers.
pub(crate) fn share_block_balloons(model: &mut Model, split_notes: &SplitNotes) {
    let origin_of = |annotation: &Annotation| split_notes.origin_by_id.get(&annotation.id).copied();
    let required_notes = model.annotations.iter().filter(|annotation| !annotation.is_label_only);
    let blocks_with_requirement: FxHashSet<_> =
        required_notes.filter_map(|annotation| Some(origin_of(annotation)?.0)).collect();
    for annotation in &mut model.annotations {
        let Some((block_index, number)) = origin_of(annotation) else { continue };
        let block = &split_notes.block_identities[block_index];
        let Some(balloon) = &block.balloon else { continue };
        let Some(tag) = InstanceTag::from_balloon(balloon) else {
            annotation.source_identity.aliases.push(balloon.clone());
            continue;
        };
        model.reserved_tag_numbers.insert(tag.base_tag.number());
        // The faces of a general profile need the extension for themselves.
        let has_one_instance = note_text(annotation).is_some()
            || annotation.facets.len() == 1
                && annotation.sites.len() == 1
                && !annotation.facets[0].applies_to_whole_part();
        if let Some(number) = number
            && has_one_instance
            && (!annotation.is_label_only || !blocks_with_requirement.contains(&block_index))
        {
            annotation.source_identity = SourceIdentity {
                balloon: Some(format!("{}.{number}", tag.base_tag)),
                is_balloon_shared: true,
                ..block.clone()
            };
        }
    }
}
