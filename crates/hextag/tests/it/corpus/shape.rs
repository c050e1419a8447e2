//! Meshing every model in the corpus that has a shape.

use std::path::{Path, PathBuf};

use hextag_geometry::{Mesh, MeshTolerance};
use hextag_model::Body;
use serde_json::Value;

use super::{corpus, files};
use crate::shape::measure::{area, assert_near, cracks, folded_share, volume};
use crate::shape::read;

/// Invalid sample files, each with its expected warning.
const BROKEN: [(&str, &str); 2] = [
    ("check_y1_inch.QIF", "<Nurbs13Core> on line 245 has values that do not define a valid shape"),
    ("BlockMin.qif", "which is not in Product/TopologySet/BodySet"),
];

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn models() -> Vec<PathBuf> {
    ["qif", "stp", "step"].into_iter().flat_map(|extension| files(&corpus(), extension)).collect()
}

/// Meshes with the default tolerance of `view` and `export`.
fn default_mesh(body: &Body, threads: usize) -> Mesh {
    body.brep.tessellate(
        MeshTolerance {
            max_deviation_mm: 5e-4 * body.brep.bounding_diagonal(),
            max_angle_radians: 0.3,
        },
        threads,
    )
}

fn fine_mesh(body: &Body) -> Mesh {
    body.brep.tessellate(MeshTolerance { max_deviation_mm: 0.01, max_angle_radians: 0.1 }, 2)
}

/// What is wrong with a body's mesh.
fn defects(body: &Body, mesh: &Mesh) -> Vec<String> {
    let defects = mesh.faces.iter().filter_map(|face| {
        let folded = (folded_share(face) > 0.0).then_some("a triangle is turned over");
        Some(format!(
            "face {}: {}",
            face.id,
            face.failure_reason.as_deref().or(face.warning).or(folded)?
        ))
    });
    let (cracks, volume) = (cracks(mesh), volume(mesh));
    let leaks = !body.is_supplemental && (cracks > 0 || volume <= 0.0);
    defects.chain(leaks.then(|| format!("{cracks} cracks, and a volume of {volume}"))).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_face_is_meshed_and_each_part_is_closed_and_faces_outward() {
    let (mut found, mut counts) = (Vec::new(), [0; 2]);
    for path in models() {
        let Some(shape) = read(std::fs::read(&path).unwrap()) else { continue };
        if let Some((_, cause)) = BROKEN.iter().find(|(file, _)| *file == name(&path)) {
            assert!(
                shape.warnings[0].message().to_string().contains(cause),
                "{:?}",
                shape.warnings
            );
            continue;
        }
        let is_nist = name(&path).starts_with("nist_");
        counts[usize::from(is_nist)] += usize::from(!shape.bodies.is_empty());
        let mut messages: Vec<_> =
            shape.warnings.into_iter().map(|warning| warning.message().to_string()).collect();
        messages.retain(|message| message != "a point cloud is not drawn");
        for body in &shape.bodies {
            for mesh in [default_mesh(body, 2)].into_iter().chain(is_nist.then(|| fine_mesh(body)))
            {
                messages.extend(defects(body, &mesh));
            }
        }
        found.extend(messages.iter().map(|defect| format!("{}: {defect}", path.display())));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
    assert_eq!(counts, [35, 24], "other models with a shape, and NIST's");
}

/// The key lists areas by size alone, so ours are paired with them in that order.
#[test]
#[ignore = "needs the corpus"]
fn areas_agree_with_open_cascade() {
    let key = std::fs::read(corpus().join("keys/step-face-areas.json")).unwrap();
    let (key, models): (Value, _) = (serde_json::from_slice(&key).unwrap(), models());
    assert_eq!(key.as_object().unwrap().len(), 14);
    for (file, exact) in key.as_object().unwrap() {
        let path = models.iter().find(|path| name(path) == file).unwrap();
        let bodies = read(std::fs::read(path).unwrap()).unwrap().bodies;
        let faces = bodies.iter().flat_map(|body| fine_mesh(body).faces);
        let mut areas: Vec<_> = faces.map(|face| area(&face)).collect();
        areas.sort_by(f64::total_cmp);
        assert_eq!(areas.len(), exact["faces"], "{file}");
        assert_near(areas.iter().sum(), exact["total_mm2"].as_f64().unwrap(), 4e-4, file);
        for (&actual, exact) in areas.iter().zip(exact["face_mm2_sorted"].as_array().unwrap()) {
            assert_near(actual, exact.as_f64().unwrap(), 0.035, file);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn threads_do_not_change_the_mesh() {
    let model = std::fs::read(corpus().join("step/nist/nist_stc_07_asme1_ap242-e3.stp")).unwrap();
    for body in read(model).unwrap().bodies {
        let [one, many] = [1, 8].map(|threads| format!("{:?}", default_mesh(&body, threads)));
        assert!(one == many);
    }
}
