//! Datum features and their targets.

use hextag_model::{DatumFeature, DatumTargetUse};
use serde::Serialize;

use super::location::FeatureLocation;
use crate::page::ViewerPage;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Datum {
    /// The component that it belongs to, in an assembly.
    #[serde(rename = "part")]
    component_key: Option<String>,
    letter: String,
    targets: Vec<DatumTarget>,
    #[serde(flatten)]
    location: FeatureLocation,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct DatumTarget {
    id: String,
    label: String,
    #[serde(flatten)]
    location: FeatureLocation,
}

/// Returns the product's datums, followed by the datums of each component.
pub(super) fn all_datums(page: &ViewerPage) -> Vec<Datum> {
    let mut datums: Vec<_> =
        page.model.datum_features.iter().map(|feature| to_datum(feature, None, page)).collect();
    for component in &page.model.components {
        let key = component.model.part.key();
        datums.extend(
            component.model.datum_features.iter().map(|feature| to_datum(feature, Some(key), page)),
        );
    }
    datums
}

fn to_datum(feature: &DatumFeature, component_key: Option<&str>, page: &ViewerPage) -> Datum {
    let target = |DatumTargetUse { target, .. }: &DatumTargetUse| DatumTarget {
        id: target.id.clone(),
        label: target.label.clone(),
        location: FeatureLocation::new(target.feature.as_slice(), Some(&target.id), page),
    };
    Datum {
        component_key: component_key.map(String::from),
        letter: feature.letter.clone(),
        targets: feature.target_uses.iter().map(target).collect(),
        location: FeatureLocation::new(&feature.features, None, page),
    }
}
