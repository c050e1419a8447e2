//! Keeps each balloon where it was beside its callout, when the callout is carried to a new sheet.

use std::sync::Arc;

use hextag_model::{Characteristic, SheetCallout, SheetPoint};

use crate::matching::ComparedAnnotation;

/// `characteristic` already has the facets of `new`.
pub(super) fn carry_over_balloon(
    characteristic: &mut Characteristic,
    old: &ComparedAnnotation,
    new: &ComparedAnnotation,
) {
    let (Some(old_callout), Some(new_callout)) =
        (&old.first_facet().sheet_callout, &new.first_facet().sheet_callout)
    else {
        return;
    };
    let Some(balloon) = old_callout.balloon else { return };
    // A balloon beside the callout follows the nearer edge, so that longer text does not reach it.
    let shift = |center: f64, [old_start, old_end]: [f64; 2], [new_start, new_end]: [f64; 2]| {
        if center < old_start {
            new_start - old_start
        } else if center > old_end {
            new_end - old_end
        } else {
            new_start.midpoint(new_end) - old_start.midpoint(old_end)
        }
    };
    let (from, to) = (old_callout.bounds, new_callout.bounds);
    let balloon = SheetPoint {
        x: balloon.x + shift(balloon.x, [from.left, from.right], [to.left, to.right]),
        y: balloon.y + shift(balloon.y, [from.top, from.bottom], [to.top, to.bottom]),
    };
    let callout =
        Arc::new(SheetCallout { balloon: Some(balloon), ..SheetCallout::clone(new_callout) });
    for facet in &mut characteristic.facets {
        if facet.annotation_id == new.annotation_id() {
            facet.sheet_callout = Some(callout.clone());
        }
    }
}
