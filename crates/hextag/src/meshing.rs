//! A model's shape as triangles, and saving that.

use std::path::Path;

use hextag_geometry::{Cover, Face, FaceMesh, Fineness, Motion};
use hextag_model::{Body, Shape};
use hextag_report::{Solid, count, write_glb, write_stl};
use rustc_hash::FxHashMap;

use crate::input::{Content, ModelSource};
use crate::{Bill, Error, output};

/// How far a triangle may stray from its face, as a share of its body's diagonal.
const DEVIATION: f64 = 5e-4;
/// How far a surface may turn across one triangle, in radians.
const ANGLE: f64 = 0.3;
/// Faces that fail are named up to this many.
const MAX_NAMED: usize = 20;

#[derive(Default)]
pub(crate) struct Meshed {
    pub solids: Vec<Solid>,
    pub entities: FxHashMap<String, Vec<String>>,
    pub warnings: Vec<String>,
}

/// `component` picks one part of an assembly, and `deviation` is in millimetres.
pub(crate) fn mesh(model: &ModelSource, component: Option<&str>, deviation: Option<f64>) -> Meshed {
    let Shape { mut bodies, warnings, entities, .. } = match &model.content {
        Content::Qif(qif) => hextag_qif::shape(qif),
        Content::Step(step) => hextag_step::shape(step),
    };
    if component.is_some() && bodies.iter().any(|body| body.part.is_some()) {
        bodies.retain(|body| body.part.as_deref() == component);
        bodies
            .iter_mut()
            .for_each(|body| (body.part, body.placements) = (None, vec![Motion::default()]));
    }
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut faults = Vec::new();
    let solid = |Body { brep, part, placements, is_supplemental, .. }| {
        let fineness =
            Fineness { deviation: deviation.unwrap_or(DEVIATION * brep.diagonal()), angle: ANGLE };
        let mesh = brep.mesh(fineness, threads);
        faults.extend(brep.faces.iter().zip(&mesh.faces).filter_map(fault));
        Solid { mesh, part, placements, is_supplemental }
    };
    let solids: Vec<_> = bodies.into_iter().map(solid).collect();
    if faults.len() > MAX_NAMED {
        let more = faults.split_off(MAX_NAMED).len();
        faults.push(format!("{} more could not be meshed well", count(more, "face")));
    }
    let warnings = warnings.iter().map(|warning| match warning.line {
        Some(line) => format!("line {line}: {}", warning.message),
        None => warning.message.clone(),
    });
    Meshed { solids, entities, warnings: warnings.chain(faults).collect() }
}

fn fault((face, mesh): (&Face, &FaceMesh)) -> Option<String> {
    match (&face.cover, &mesh.failure) {
        // Its reader has said so, with the line.
        (Cover::Unread(_), _) => None,
        (_, Some(failure)) => Some(format!("face {} could not be meshed: {failure}", face.id)),
        _ => mesh.flaw.map(|flaw| format!("the mesh of face {} may be wrong: {flaw}", face.id)),
    }
}

/// Writes `.stl` or `.glb`, and returns the warnings.
pub(crate) fn save(
    bill: &Bill,
    model: Option<&ModelSource>,
    deviation: Option<f64>,
    path: &Path,
) -> Result<Vec<String>, Error> {
    let is_stl = output::extension(path, &["stl", "glb"])? == "stl";
    let meshed = model
        .map(|model| mesh(model, bill.ledger.model.component.as_deref(), deviation))
        .unwrap_or_default();
    if meshed.solids.iter().all(|solid| solid.triangle_count() == 0) {
        let cause = meshed.warnings.first().map_or(String::new(), |first| format!(": {first}"));
        return Err(
            Error::new(format!("the model has no shape to mesh{cause}")).at(&bill.model, None)
        );
    }
    let inputs = model.into_iter().flat_map(ModelSource::paths);
    output::save(path, inputs, |out| {
        if is_stl { write_stl(&meshed.solids, out) } else { write_glb(&meshed.solids, out) }
    })
    .map(|()| meshed.warnings)
}
