//! Saved views.

use hextag_geometry::Vector;

use super::Presentation;
use super::plane::AnnotationPlane;

#[derive(Debug, Default)]
pub struct SavedView {
    pub name: String,
    pub camera: Option<Camera>,
    /// The indexes of the graphics that the view shows.
    pub graphic_indexes: Vec<usize>,
    /// Each plane cuts away what is on the side of its `right × up`.
    pub section_planes: Vec<AnnotationPlane>,
    /// Whether material is removed only where all of the planes cut it away, as in a quarter
    /// section.
    pub cuts_only_intersection: bool,
}

/// The orientation of a saved view, as two directions in the model's coordinates.
#[derive(Debug, Clone, Copy, Default)]
pub struct Camera {
    pub toward_reader: Vector,
    pub up: Vector,
}

impl SavedView {
    /// Whether both views have the same name, camera and section planes.
    fn has_same_setup(&self, other: &Self) -> bool {
        let is_same = |a: Vector, b: Vector| a.distance(b) < 1e-6;
        let has_same_camera = match (self.camera, other.camera) {
            (Some(a), Some(b)) => is_same(a.toward_reader, b.toward_reader) && is_same(a.up, b.up),
            (a, b) => a.is_none() && b.is_none(),
        };
        let is_same_plane = |(a, b): (&AnnotationPlane, &AnnotationPlane)| {
            is_same(a.normal(), b.normal()) && (a.origin - b.origin).dot(a.normal()).abs() < 1e-6
        };
        self.name == other.name
            && has_same_camera
            && self.cuts_only_intersection == other.cuts_only_intersection
            && self.section_planes.len() == other.section_planes.len()
            && self.section_planes.iter().zip(&other.section_planes).all(is_same_plane)
    }
}

impl Presentation {
    /// Adds `view` unless it repeats an earlier view. Some exporters write each view twice: with
    /// its annotations, and again as a bare camera of the same name.
    pub fn add_view(&mut self, view: SavedView) {
        let duplicate = self.views.iter_mut().find(|earlier_view| {
            earlier_view.has_same_setup(&view)
                && (earlier_view.graphic_indexes == view.graphic_indexes
                    || earlier_view.graphic_indexes.is_empty()
                    || view.graphic_indexes.is_empty())
        });
        match duplicate {
            Some(duplicate) if duplicate.graphic_indexes.is_empty() => {
                duplicate.graphic_indexes = view.graphic_indexes
            }
            Some(_) => {}
            None => self.views.push(view),
        }
    }

    /// Reverses all cameras if the views would otherwise show most of their labels from behind.
    ///
    /// Exporters differ on which way along its axis a camera looks, though each is consistent.
    pub fn fix_camera_directions(&mut self) {
        let mut front_count = 0_usize;
        let mut behind_count = 0_usize;
        for view in &self.views {
            let Some(camera) = view.camera else { continue };
            let graphics =
                view.graphic_indexes.iter().filter_map(|&index| self.graphics.get(index));
            for graphic in graphics.filter(|graphic| !graphic.is_flat_to_screen) {
                let facing_cosine = graphic.plane.normal().dot(camera.toward_reader);
                front_count += usize::from(facing_cosine > 0.1);
                behind_count += usize::from(facing_cosine < -0.1);
            }
        }
        if behind_count > 2 * front_count {
            for camera in self.views.iter_mut().filter_map(|view| view.camera.as_mut()) {
                camera.toward_reader = camera.toward_reader * -1.0;
            }
        }
    }
}
