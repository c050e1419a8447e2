//! What a model or a bill keeps of the part's shape, so that it can warn without the model's file.

use std::sync::Arc;

use hextag_diagnostic::{Diagnostic, abbreviated_list, count_with_noun};
use hextag_mbc::Uuid;

use crate::codes;
use crate::feature::Feature;

const MAX_LISTED_FEATURES: usize = 8;

/// Whether this warning follows from a summary, and so is never stored.
pub fn is_shape_warning(warning: &Diagnostic) -> bool {
    warning.has_code(codes::EQUAL_FEATURES) || warning.has_code(codes::GEOMETRY_CHANGED)
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ShapeSummary {
    pub equal_features: Vec<EqualFeatures>,
    /// Whether a model that states no length is drawn in inches.
    pub is_in_inches: bool,
    /// The dimensions whose picked faces a revision has changed or removed. Each is doubtful
    /// wherever it does not state the modeled value.
    pub changed_geometry_uuids: Vec<Uuid>,
}

/// The features that are equal to an annotation's, but that have no such requirement in the model.
#[derive(Debug, Clone, PartialEq)]
pub struct EqualFeatures {
    pub annotation_id: String,
    pub line_number: u32,
    /// The number of sites that the annotation has in the model.
    pub stated_count: usize,
    /// The features of each instance that may be missing.
    pub sites: Vec<Vec<Arc<Feature>>>,
}

impl EqualFeatures {
    /// The count that would cover the equal features too.
    pub fn full_count(&self) -> usize {
        self.stated_count + self.sites.len()
    }

    pub fn description(&self, is_in_inches: bool) -> String {
        let describe_feature = |feature: &Arc<Feature>| match feature.picked_face_ids() {
            Some(ids) => {
                let first_id = ids.split('+').next().unwrap_or(ids);
                format!("{} (face {first_id})", feature.face_description(is_in_inches))
            }
            None => feature.label().to_owned(),
        };
        let sites = self.sites.iter().map(|features| {
            features.iter().map(describe_feature).collect::<Vec<_>>().join(" with ")
        });
        format!(
            "its count may be {}X, because {} no such requirement: {}",
            self.full_count(),
            count_with_noun(self.sites.len(), "equal feature")
                + if self.sites.len() == 1 { " has" } else { " have" },
            abbreviated_list(sites, MAX_LISTED_FEATURES)
        )
    }
}
