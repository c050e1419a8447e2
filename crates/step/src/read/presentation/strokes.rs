//! The lines and triangles of a picture.

use hextag_geometry::{Transform, Vector};

#[derive(Default)]
pub(super) struct Strokes {
    pub lines: Vec<Vec<Vector>>,
    pub triangles: Vec<[Vector; 3]>,
}

impl Strokes {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.triangles.is_empty()
    }

    pub fn points(&self) -> impl Iterator<Item = Vector> {
        self.lines.iter().flatten().chain(self.triangles.iter().flatten()).copied()
    }

    /// The points of each line, and then of each triangle.
    pub fn shapes(&self) -> impl Iterator<Item = &[Vector]> {
        self.lines
            .iter()
            .map(Vec::as_slice)
            .chain(self.triangles.iter().map(|triangle| &triangle[..]))
    }

    pub fn append(&mut self, mut other: Self) {
        self.lines.append(&mut other.lines);
        self.triangles.append(&mut other.triangles);
    }

    pub fn transformed(mut self, transform: Transform) -> Self {
        for point in self.lines.iter_mut().flatten().chain(self.triangles.iter_mut().flatten()) {
            *point = transform.transform_point(*point);
        }
        self
    }
}
