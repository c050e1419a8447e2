//! A model's shape as triangles.

use hextag_diagnostic::{Diagnostic, counted};
use hextag_geometry::{Cover, Face, FaceMesh, Fineness, Motion};
use hextag_model::{Body, Shape};
use hextag_report::Solid;
use rustc_hash::FxHashMap;

use crate::codes;
use crate::error::warnings_in;
use crate::model_file::OpenModel;

/// How far a triangle may be from its face, as a share of its body's diagonal.
const RELATIVE_DEVIATION: f64 = 5e-4;
/// How far a surface may turn across one triangle, in radians.
const MAX_ANGLE: f64 = 0.3;
const MAX_FACE_WARNINGS: usize = 20;

#[derive(Default)]
pub(crate) struct ModelMesh {
    pub solids: Vec<Solid>,
    /// The ids of the faces and edges of each feature whose own id does not list them.
    #[cfg_attr(not(feature = "inspection"), expect(dead_code))]
    pub feature_entities: FxHashMap<String, Vec<String>>,
    pub warnings: Vec<Diagnostic>,
}

impl ModelMesh {
    /// `component` picks one part of an assembly, and `deviation` is in millimeters.
    pub fn new(model: &OpenModel, component: Option<&str>, deviation: Option<f64>) -> Self {
        let Shape { mut bodies, mut warnings, entities, .. } = model.document.read_shape();
        if component.is_some() && bodies.iter().any(|body| body.part.is_some()) {
            bodies.retain(|body| body.part.as_deref() == component);
            for body in &mut bodies {
                body.part = None;
                body.placements = vec![Motion::default()];
            }
        }
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        let mut solids = Vec::new();
        let mut face_warnings = Vec::new();
        for Body { brep, part, placements, is_supplemental, .. } in bodies {
            let deviation = deviation.unwrap_or(RELATIVE_DEVIATION * brep.diagonal());
            let mesh = brep.mesh(Fineness { deviation, angle: MAX_ANGLE }, threads);
            for (face, face_mesh) in brep.faces.iter().zip(&mesh.faces) {
                face_warnings.extend(face_warning(face, face_mesh));
            }
            solids.push(Solid { mesh, part, placements, is_supplemental });
        }
        if face_warnings.len() > MAX_FACE_WARNINGS {
            let unlisted = face_warnings.split_off(MAX_FACE_WARNINGS).len();
            let message = format!("{} could not be meshed well", counted(unlisted, "more face"));
            face_warnings.push(Diagnostic::warning(codes::FACE_NOT_MESHED, message));
        }
        warnings.extend(face_warnings);
        Self { solids, feature_entities: entities, warnings: warnings_in(&model.path, warnings) }
    }
}

fn face_warning(face: &Face, mesh: &FaceMesh) -> Option<Diagnostic> {
    let message = match (&face.cover, &mesh.failure) {
        // Its reader has warned of it, with the line.
        (Cover::Unread(_), _) => return None,
        (_, Some(failure)) => format!("face {} could not be meshed: {failure}", face.id),
        _ => format!("the mesh of face {} may be wrong: {}", face.id, mesh.flaw?),
    };
    Some(Diagnostic::warning(codes::FACE_NOT_MESHED, message))
}
