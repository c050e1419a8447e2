//! Reading and meshing shapes, against lengths, areas and volumes that are derived analytically.

mod degenerate;
pub mod measure;
mod qif_bodies;
mod qif_kinds;
mod qif_text;
mod step_bodies;
mod step_faces;
mod step_kinds;
pub mod step_text;

use std::path::Path;

use hextag_geometry::{Mesh, MeshTolerance, Vector};
use hextag_model::ModelGeometry;

use measure::{area, assert_near, cracks, length, volume};

const FINE: MeshTolerance = MeshTolerance { max_deviation_mm: 0.002, max_angle_radians: 0.08 };

/// `None` if the file as a whole is refused.
pub fn read(bytes: impl Into<Vec<u8>>) -> Option<ModelGeometry> {
    let bytes = bytes.into();
    if hextag_step::is_step(&bytes) {
        return Some(hextag_step::read_model_geometry(
            &hextag_step::StepFile::from_bytes(bytes).ok()?,
        ));
    }
    let no_links = |_: &Path| Err(std::io::ErrorKind::NotFound.into());
    Some(hextag_qif::read_model_geometry(
        &hextag_qif::QifSource::open_with_loader(Path::new("m.qif"), bytes, &no_links).ok()?,
    ))
}

/// The mesh of a document's only body, which must have no warnings or failures.
fn mesh_only_body(document: &str) -> Mesh {
    let shape = read(document).unwrap();
    assert_eq!((shape.bodies.len(), &shape.warnings[..]), (1, &[][..]), "{document}");
    let mesh = shape.bodies[0].brep.tessellate(FINE, 1);
    mesh.faces.iter().for_each(|face| {
        assert_eq!((&face.failure_reason, face.warning), (&None, None), "{document}")
    });
    mesh
}

/// A document with one curve.
struct CurveCase {
    name: &'static str,
    document: String,
    length: f64,
    ends: [[f64; 3]; 2],
}

impl CurveCase {
    fn check(&self) {
        let line = &mesh_only_body(&self.document).edges[0];
        assert_near(length(line), self.length, 1e-3, self.name);
        for (found, end) in [line.points[0], *line.points.last().unwrap()].iter().zip(self.ends) {
            assert!(found.distance(Vector(end)) < 1e-6, "{}: {found:?} is not {end:?}", self.name);
        }
    }
}

/// A document with one body.
struct SurfaceCase {
    name: &'static str,
    document: String,
    area: f64,
    /// The signed volume between the surface and the origin, which checks position and orientation.
    volume: f64,
    is_closed: bool,
}

impl SurfaceCase {
    fn open(name: &'static str, document: String, [area, volume]: [f64; 2]) -> Self {
        Self { name, document, area, volume, is_closed: false }
    }

    fn closed(name: &'static str, document: String, measures: [f64; 2]) -> Self {
        Self { is_closed: true, ..Self::open(name, document, measures) }
    }

    fn check(&self) {
        let mesh = mesh_only_body(&self.document);
        assert_near(mesh.faces.iter().map(area).sum(), self.area, 3e-3, self.name);
        assert_near(volume(&mesh), self.volume, 6e-3, self.name);
        assert_eq!(cracks(&mesh) == 0, self.is_closed, "{}: {} cracks", self.name, cracks(&mesh));
        for face in &mesh.faces {
            assert!(measure::folded_share(face) < 1e-4, "{}: normals disagree", self.name);
        }
    }
}
