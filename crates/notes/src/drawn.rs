//! Finds what a text is drawn beside.

use hextag_presentation::{AnnotationGraphic, DepictedObject, PlaneBounds};
use rustc_hash::FxHashMap;

/// How far a text may be from its callout, in heights of its letters.
const MAX_GAP_IN_LETTERS: f64 = 1.5;

/// A graphic that has a label, with the label's bounds on the graphic's own plane.
struct Label<'a> {
    graphic: &'a AnnotationGraphic,
    bounds: PlaneBounds,
}

pub(crate) struct DrawnLabels<'a> {
    labels: Vec<Label<'a>>,
    index_by_annotation_id: FxHashMap<&'a str, usize>,
}

impl<'a> DrawnLabels<'a> {
    pub fn new(graphics: &'a [AnnotationGraphic]) -> Self {
        let mut drawn = Self { labels: Vec::new(), index_by_annotation_id: FxHashMap::default() };
        for graphic in graphics {
            let Some(bounds) = graphic.label.bounds() else { continue };
            for object in &graphic.depicted_objects {
                if let DepictedObject::Annotation(id) = object {
                    drawn.index_by_annotation_id.entry(id).or_insert(drawn.labels.len());
                }
            }
            drawn.labels.push(Label { graphic, bounds });
        }
        drawn
    }

    /// The target that the annotation is drawn right beside, if no other is nearly as close.
    /// `to_target` says which objects count, and which of them are one callout.
    pub fn neighbor_of<T: PartialEq>(
        &self,
        annotation_id: &str,
        to_target: impl Fn(&DepictedObject) -> Option<T>,
    ) -> Option<T> {
        let text = &self.labels[*self.index_by_annotation_id.get(annotation_id)?];
        let letter_height = text.graphic.label.letter_height();
        let mut neighbors = Vec::new();
        for label in &self.labels {
            if let Some(gap) = gap_between(text, label, letter_height) {
                let targets = label.graphic.depicted_objects.iter().filter_map(&to_target);
                neighbors.extend(targets.map(|target| (gap, target)));
            }
        }
        neighbors.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut neighbors = neighbors.into_iter();
        let (gap, nearest) = neighbors.next()?;
        let next_gap = neighbors.find(|(_, target)| *target != nearest).map(|(gap, _)| gap);
        let is_clearly_nearest =
            next_gap.is_none_or(|next_gap| next_gap > 2.0 * gap + letter_height / 2.0);
        (gap <= MAX_GAP_IN_LETTERS * letter_height && is_clearly_nearest).then_some(nearest)
    }
}

/// The clear distance between two labels, if they are on one plane.
fn gap_between(text: &Label, other: &Label, letter_height: f64) -> Option<f64> {
    let (plane, other_plane) = (&text.graphic.plane, &other.graphic.plane);
    let is_same_plane = plane.normal().is_parallel(other_plane.normal())
        && (other_plane.origin - plane.origin).dot(plane.normal()).abs() < letter_height / 2.0;
    if !is_same_plane || text.graphic.part_key != other.graphic.part_key {
        return None;
    }
    let PlaneBounds { min, max } = other.bounds;
    let corners = [min, max, [min[0], max[1]], [max[0], min[1]]];
    let bounds = PlaneBounds::from_points(
        corners.map(|corner| plane.project(other_plane.to_model_point(corner))),
    );
    Some(text.bounds.gap_along(&bounds, 0).max(text.bounds.gap_along(&bounds, 1)).max(0.0))
}
