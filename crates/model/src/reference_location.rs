//! Where a person finds a requirement and its features (AS9102 Form 3, field 6).

use rustc_hash::FxHashSet;

use crate::bill::{Characteristic, Instance};

impl Instance {
    /// What to call its features, without repeats. The halves of a hole have one label.
    pub fn feature_labels(&self) -> Vec<&str> {
        let mut labels: Vec<_> = self.features.iter().map(|feature| feature.label()).collect();
        if labels.len() > 1 {
            let mut seen_labels = FxHashSet::default();
            labels.retain(|label| seen_labels.insert(*label));
        }
        labels
    }

    /// `Datum B`, for each datum that its labels do not mention because the designer named the feature.
    pub fn datum_notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for label in self.features.iter().filter_map(|feature| feature.label.0.as_ref()) {
            if let Some(note) = &label.datum_note
                && !notes.contains(note)
            {
                notes.push(note.clone());
            }
        }
        notes
    }
}

impl Characteristic {
    /// Where the instance's requirement is stated: the drawing with its sheet and zone or its
    /// balloon, a support document, or the model's saved view. It is empty if none is known.
    pub fn reference_location(&self, instance: &Instance) -> String {
        let drawing_location = instance.drawing_location.clone();
        let document = match (&self.balloon_reference.0, &drawing_location) {
            (Some(reference), Some(_)) => reference.drawing_name.clone(),
            (Some(reference), None) => Some(reference.drawing_and_balloon.clone()),
            (None, _) => self.document_citation(),
        };
        let facet = &self.facets[instance.facet_index];
        let sheet = facet.sheet_callout.as_ref().map(|callout| callout.sheet_and_zone());
        let view = facet.saved_view.as_ref().map(|name| {
            if name.to_lowercase().contains("view") { name.clone() } else { format!("View {name}") }
        });
        let parts: Vec<_> =
            [document, sheet, drawing_location, view].into_iter().flatten().collect();
        parts.join(", ")
    }

    /// The reference location, if every instance has the same one.
    pub fn common_reference_location(&self) -> Option<String> {
        let (first, others) = self.instances.split_first()?;
        let view_of = |instance: &Instance| self.facets[instance.facet_index].saved_view.as_deref();
        let is_same = |other: &Instance| {
            other.drawing_location == first.drawing_location && view_of(other) == view_of(first)
        };
        others.iter().all(is_same).then(|| self.reference_location(first))
    }
}
