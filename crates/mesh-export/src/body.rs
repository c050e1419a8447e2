//! A body's mesh, and the places where the model uses it.

use hextag_geometry::{Mesh, Transform, Vector};

/// The mesh of one body, with the places where the model uses the body.
pub struct MeshedBody {
    pub mesh: Mesh,
    /// In an assembly, the key of the component that the body belongs to.
    pub part_key: Option<String>,
    /// One transform into the coordinates of the whole model for each use of the body.
    pub placements: Vec<Transform>,
    /// Whether the body is supplemental geometry, which marks something and is not part of the
    /// product.
    pub is_supplemental: bool,
}

impl MeshedBody {
    /// Each placement as a 4 × 4 matrix, column by column.
    pub fn placement_matrices(&self) -> Vec<Vec<f64>> {
        let to_matrix = |placement: &Transform| {
            let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
                .map(|axis| (placement.transform_direction(Vector(axis)), 0.0));
            axes.into_iter()
                .chain([(placement.translation, 1.0)])
                .flat_map(|(Vector([x, y, z]), w)| [x, y, z, w])
                .collect()
        };
        self.placements.iter().map(to_matrix).collect()
    }

    /// The number of triangles in one placement. Supplemental geometry counts as 0.
    pub fn triangle_count(&self) -> usize {
        if self.is_supplemental {
            0
        } else {
            self.mesh.faces.iter().map(|face| face.triangles.len()).sum()
        }
    }
}
