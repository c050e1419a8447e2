//! Whether a part is an inch part, and its faces in that unit.

use crate::bill::Bill;
use crate::feature::Feature;
use crate::model::Model;
use crate::requirement::Requirement;
use crate::shape_summary::ShapeSummary;
use crate::unit::QuantityKind;

const MILLIMETERS_PER_INCH: f64 = 25.4;

/// The unit of most lengths decides, or that of the shape if there is no length.
fn is_in_inches<'a>(
    requirements: impl Iterator<Item = &'a Requirement>,
    shape_summary: &ShapeSummary,
) -> bool {
    let mut inch_count = 0;
    let mut other_count = 0;
    for unit in requirements.filter_map(Requirement::unit) {
        if matches!(unit.name(), "in" | "ft" | "mil" | "uin") {
            inch_count += 1;
        } else if unit.quantity_kind() == QuantityKind::Length {
            other_count += 1;
        }
    }
    inch_count > other_count || other_count == 0 && shape_summary.is_in_inches
}

impl Bill {
    /// Whether sizes and coordinates are shown in inches.
    pub fn is_in_inches(&self) -> bool {
        let facets = self.active_characteristics().flat_map(|it| &it.facets);
        is_in_inches(facets.map(|facet| &facet.requirement), &self.shape_summary)
    }
}

impl Model {
    /// Whether sizes and coordinates are shown in inches.
    pub fn is_in_inches(&self) -> bool {
        is_in_inches(self.annotations.iter().flat_map(|it| &it.facets), &self.shape_summary)
    }
}

impl Feature {
    /// The kind, size and center of a feature that was made from faces. Its name has them in
    /// millimeters on every part, because results are matched by that name.
    pub fn face_description(&self, is_in_inches: bool) -> String {
        let (Some(position), true) = (self.position, is_in_inches) else {
            return self.name.clone();
        };
        // Adding zero turns -0 into 0.
        let to_inches = |length: f64| (length / MILLIMETERS_PER_INCH * 1e4).round() / 1e4 + 0.0;
        let surface_type = self.name.split(' ').next().unwrap_or_default();
        let diameter = self.size_mm.map(|diameter| format!(" ⌀{}", to_inches(diameter)));
        let [x, y, z] = position.0.map(to_inches);
        format!("{surface_type}{} at ({x}, {y}, {z}) in", diameter.unwrap_or_default())
    }
}
