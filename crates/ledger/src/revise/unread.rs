//! The unread annotations of a new revision: which to list, and which may be an old requirement.

use hextag_model::codes::CAUSE_NOT_RECORDED;
use hextag_model::{Bill, SheetCallout, UnreadAnnotation};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::matching::ComparedAnnotation;

/// The new model's unread annotations, followed by the unread rows of imported balloon lists.
pub(super) fn unread_after_revision(old: &Bill, new: &Bill) -> Vec<UnreadAnnotation> {
    let list_rows = || old.unread_annotations.iter().filter(|unread| unread.is_balloon_list_row());
    let row_ids: FxHashSet<_> = list_rows().map(|unread| &unread.annotation_id).collect();
    let model_annotations =
        new.unread_annotations.iter().filter(|unread| !row_ids.contains(&unread.annotation_id));
    model_annotations.chain(list_rows()).cloned().collect()
}

/// The same for a file that is read afresh. An annotation that is still unread keeps its resolution.
pub(super) fn unread_after_rereading(old: &Bill, new: &Bill) -> Vec<UnreadAnnotation> {
    let old_by_id: FxHashMap<_, _> =
        old.unread_annotations.iter().map(|unread| (&unread.annotation_id, unread)).collect();
    let mut unread_annotations = unread_after_revision(old, new);
    for unread in &mut unread_annotations {
        if let Some(old_unread) = old_by_id.get(&unread.annotation_id) {
            unread.resolution.clone_from(&old_unread.resolution);
        }
    }
    unread_annotations
}

/// An unread text on a sheet is recognized by what it says. An unread sheet says nothing, and may hide
/// any callout.
fn newly_unread_on_sheets<'a>(
    old: &Bill,
    new: &'a Bill,
) -> Vec<(&'a UnreadAnnotation, &'a SheetCallout)> {
    let old_places =
        old.unread_annotations.iter().filter_map(|unread| unread.sheet_callout.as_deref());
    let old_texts: FxHashSet<_> = old_places.map(|place| place.text.as_str()).collect();
    let mut newly_unread = Vec::new();
    for unread in new.unresolved_unread_annotations() {
        if let Some(place) = unread.sheet_callout.as_deref()
            && (place.text.is_empty() || !old_texts.contains(place.text.as_str()))
        {
            newly_unread.push((unread, place));
        }
    }
    newly_unread
}

/// The new model's unread annotations that may be requirements which seem to be missing.
pub(super) struct UnreadCandidates<'a> {
    unread_by_name: FxHashMap<&'a str, Vec<&'a UnreadAnnotation>>,
    /// The annotations that the old model did not have, and that have no old requirement's name.
    newly_unread_annotations: Vec<&'a UnreadAnnotation>,
    /// What is unread on the new drawing's sheets, and was not on the old one's.
    newly_unread_on_sheets: Vec<(&'a UnreadAnnotation, &'a SheetCallout)>,
}

impl<'a> UnreadCandidates<'a> {
    pub fn new(old: &'a Bill, new: &'a Bill) -> Self {
        let unresolved_unread_annotations: Vec<_> = new
            .unresolved_unread_annotations()
            .filter(|unread| !unread.is_balloon_list_row())
            .collect();
        // An annotation is recognized by its name and its cause, since ids and lines differ between
        // files. hextag 0.1 stored no cause except for graphics, so the other annotations with a
        // name that it stored are recognized by name alone.
        let names_without_cause: FxHashSet<_> =
            (old.unread_annotations.iter().chain(&new.unread_annotations))
                .filter(|unread| unread.code == CAUSE_NOT_RECORDED)
                .map(|unread| unread.name.as_deref())
                .collect();
        let stable_key = |unread: &'a UnreadAnnotation| {
            let name = unread.name.as_deref();
            let is_cause_known = unread.is_graphics_only() || !names_without_cause.contains(&name);
            (name, is_cause_known.then_some(&unread.code))
        };
        let mut count_increase_by_key: FxHashMap<_, isize> = FxHashMap::default();
        for unread in &old.unread_annotations {
            *count_increase_by_key.entry(stable_key(unread)).or_default() -= 1;
        }
        for unread in &new.unread_annotations {
            *count_increase_by_key.entry(stable_key(unread)).or_default() += 1;
        }
        let mut unread_by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &unread in &unresolved_unread_annotations {
            if let Some(name) = &unread.name {
                unread_by_name.entry(name.as_str()).or_default().push(unread);
            }
        }
        let mut old_names = FxHashSet::default();
        if !unread_by_name.is_empty() {
            let old_facets =
                old.active_characteristics().flat_map(|characteristic| &characteristic.facets);
            old_names.extend(old_facets.filter_map(|facet| facet.name.as_ref()));
        }
        let is_new = |unread: &&'a UnreadAnnotation| {
            count_increase_by_key[&stable_key(unread)] > 0
                && unread.name.as_ref().is_none_or(|name| !old_names.contains(name))
        };
        Self {
            newly_unread_on_sheets: newly_unread_on_sheets(old, new),
            unread_by_name,
            newly_unread_annotations: unresolved_unread_annotations
                .into_iter()
                .filter(is_new)
                .collect(),
        }
    }

    /// At most `limit` unread annotations that may be the requirement of `missing_annotation`.
    pub fn for_missing_annotation(
        &self,
        missing_annotation: &ComparedAnnotation,
        limit: usize,
    ) -> Vec<&'a UnreadAnnotation> {
        if let Some(callout) = &missing_annotation.first_facet().sheet_callout
            && !self.newly_unread_on_sheets.is_empty()
        {
            let mut nearest_first = self.newly_unread_on_sheets.clone();
            nearest_first.sort_by_key(|(_, place)| {
                let (from, to) = (callout.bounds.center(), place.bounds.center());
                (
                    place.sheet_number.abs_diff(callout.sheet_number),
                    (to.x - from.x).hypot(to.y - from.y) as u32,
                )
            });
            return nearest_first.into_iter().map(|(unread, _)| unread).take(limit).collect();
        }
        let tag = missing_annotation.characteristic.tag.to_string();
        let mut names =
            missing_annotation.first_facet().name.as_deref().into_iter().chain([tag.as_str()]);
        if let Some(annotations_with_name) = names.find_map(|name| self.unread_by_name.get(name)) {
            return annotations_with_name.iter().copied().take(limit).collect();
        }
        // One format has graphics that another leaves out, so a new graphic counts only if both
        // files have the same format. STEP ids start with `#`, and QIF ids do not.
        let may_hide_requirement = |unread: &&UnreadAnnotation| {
            !unread.is_graphics_only()
                || unread.annotation_id.starts_with('#')
                    == missing_annotation.annotation_id().starts_with('#')
        };
        self.newly_unread_annotations
            .iter()
            .copied()
            .filter(may_hide_requirement)
            .take(limit)
            .collect()
    }
}
