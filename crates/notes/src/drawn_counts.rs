//! Takes back the suspicion of a missing count where the pictures have no room for one.

use hextag_model::{Annotation, CharacteristicKind, Decimal, FeatureType, Model, Tolerance};
use hextag_presentation::{DepictedObject, GraphicLabel};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::annotations::features_of;
use crate::source::ModelSource;

pub(crate) fn drop_counts_that_are_not_drawn(model: &mut Model, source: &dyn ModelSource) {
    if model.shape_summary.equal_features.is_empty() || !source.has_stroked_text() {
        return;
    }
    let mut labels_by_id: FxHashMap<&str, Vec<&GraphicLabel>> = FxHashMap::default();
    for graphic in source.graphics() {
        for object in &graphic.depicted_objects {
            if let DepictedObject::Annotation(id) = object {
                labels_by_id.entry(id).or_default().push(&graphic.label);
            }
        }
    }
    // A count above a stack of callouts is for all of them, so every callout on a face is asked.
    let mut faces_with_room = FxHashSet::default();
    let mut dimensioned_faces = FxHashSet::default();
    for annotation in &model.annotations {
        let labels = labels_by_id.get(annotation.id.as_str());
        if !labels.is_some_and(|labels| labels.iter().all(|it| shows_no_count(annotation, it))) {
            faces_with_room.extend(face_ids_of(annotation));
        } else if annotation.facets[0].dimension().is_some() {
            dimensioned_faces.extend(face_ids_of(annotation));
        }
    }
    let mut single_ids = FxHashSet::default();
    for annotation in &model.annotations {
        // The count of a hole or a slot stands before its size, which the file may lack.
        let is_on_planes = features_of(annotation).all(|it| it.feature_type == FeatureType::Plane);
        if face_ids_of(annotation).all(|id| !faces_with_room.contains(id))
            && (is_on_planes || face_ids_of(annotation).any(|id| dimensioned_faces.contains(id)))
        {
            single_ids.insert(annotation.id.as_str());
        }
    }
    let suspicions = &mut model.shape_summary.equal_features;
    suspicions.retain(|suspicion| !single_ids.contains(suspicion.annotation_id.as_str()));
}

fn face_ids_of(annotation: &Annotation) -> impl Iterator<Item = &str> {
    features_of(annotation).flat_map(|feature| feature.face_ids())
}

fn shows_no_count(annotation: &Annotation, label: &GraphicLabel) -> bool {
    match &annotation.facets[..] {
        [facet] if !facet.remarks.is_empty() => false,
        [facet] if facet.zone().is_some() => label.is_only_frames(),
        [_] => fewest_characters(annotation)
            .is_some_and(|count| label.character_count_of_only_line() == Some(count)),
        _ => false,
    }
}

/// How many characters a size such as `⌀25 ±0.15` needs, apart from its decimal points.
fn fewest_characters(annotation: &Annotation) -> Option<usize> {
    let facet = &annotation.facets[0];
    let dimension = facet.dimension()?;
    let Some(Tolerance::Deviations { lower: Some(lower), upper: Some(upper) }) =
        &dimension.tolerance
    else {
        return None;
    };
    let is_round = matches!(facet.kind, CharacteristicKind::Diameter | CharacteristicKind::Radius);
    if !is_round || !(lower + upper).is_zero() {
        return None;
    }
    let digit_count = |value: &Decimal| {
        let text = value.without_trailing_zeros().to_string();
        // An inch value has no zero before its point (ASME Y14.5).
        let text = if dimension.unit.name() == "in" { text.trim_start_matches('0') } else { &text };
        text.bytes().filter(u8::is_ascii_digit).count()
    };
    // The two symbols are `⌀` or `R`, and `±`.
    Some(2 + digit_count(dimension.nominal.as_ref()?) + digit_count(upper))
}
