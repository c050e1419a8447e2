//! The order in which new tags are assigned. It never depends on the order of the file.

use hextag_model::{Annotation, CharacteristicKind, DatumFeature, natural_sort_key};
use rustc_hash::FxHashMap;

use crate::control_kind::ControlKind;

/// A datum letter with its length first, so that `Z` sorts before `AA`.
type LetterKey<'a> = (usize, &'a str);
type NaturalKey = Vec<(String, u64)>;

/// Annotations are ordered by these fields, from first to last. `false` sorts before `true`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortKey<'a> {
    is_note: bool,
    is_not_on_datum: bool,
    datum_letter: Option<LetterKey<'a>>,
    has_no_features: bool,
    has_no_position: bool,
    position: Option<[i64; 3]>,
    feature_name: Option<NaturalKey>,
    site_count: usize,
    /// The kind of requirement, or `None` if there are no features. The author's names then give a
    /// better order than the kinds.
    kind_on_feature: Option<CharacteristicKind>,
    name: Option<NaturalKey>,
    kind: CharacteristicKind,
    callout: String,
}

/// Sorts as an inspector works: datum features by letter, then the other features by position, then
/// requirements on no feature, then notes. On one feature, size comes before form and location.
pub(crate) fn sort_annotations(
    annotations: Vec<Annotation>,
    datum_features: &[DatumFeature],
) -> Vec<Annotation> {
    // The reader of a drawing has put its callouts in the order in which its sheets are read.
    if annotations.iter().any(|annotation| annotation.sheet_callout.is_some()) {
        return annotations;
    }
    let mut letter_by_feature_id: FxHashMap<&str, LetterKey> = FxHashMap::default();
    for datum in datum_features {
        let letter = (datum.letter.len(), datum.letter.as_str());
        for feature in &datum.features {
            let earliest_letter = letter_by_feature_id.entry(&feature.id).or_insert(letter);
            *earliest_letter = letter.min(*earliest_letter);
        }
    }
    // The segments of a composite frame stay together.
    let mut frames: Vec<Vec<Annotation>> = Vec::new();
    for annotation in annotations {
        match frames.last_mut() {
            Some(frame)
                if ControlKind::from_requirement(&annotation.facets[0]).is_lower_segment =>
            {
                frame.push(annotation)
            }
            _ => frames.push(vec![annotation]),
        }
    }
    frames.sort_by_cached_key(|frame| sort_key(&frame[0], &letter_by_feature_id));
    frames.into_iter().flatten().collect()
}

fn sort_key<'a>(
    annotation: &Annotation,
    letter_by_feature_id: &FxHashMap<&str, LetterKey<'a>>,
) -> SortKey<'a> {
    let Annotation { facets, sites, name, .. } = annotation;
    let features = || sites.iter().flat_map(|site| &site.features);
    // An annotation is on a datum only if all of its features are.
    let letters: Option<Vec<_>> =
        features().map(|feature| letter_by_feature_id.get(feature.id.as_str()).copied()).collect();
    let datum_letter = letters.and_then(|letters| letters.into_iter().min());
    let position = sites.iter().filter_map(|site| site.position_in_micrometers()).min();
    let feature_name = features().map(|feature| natural_sort_key(&feature.name)).min();
    let has_features = feature_name.is_some();
    let kind = facets[0].kind;
    SortKey {
        is_note: kind == CharacteristicKind::Note,
        is_not_on_datum: datum_letter.is_none(),
        datum_letter,
        has_no_features: !has_features,
        has_no_position: position.is_none(),
        position,
        feature_name,
        site_count: sites.len(),
        kind_on_feature: has_features.then_some(kind),
        name: name.as_deref().map(natural_sort_key),
        kind,
        callout: facets[0].to_string(),
    }
}
