//! The other tests' documents, with numbers and references corrupted at random.

use std::ops::Range;

use fastrand::Rng;
use hextag_geometry::{Mesh, MeshTolerance};

use super::step_text::{ORIGIN, UP, X, face, frame, item, polygon, shell, upright};
use super::{qif_bodies, qif_kinds, read, step_bodies, step_faces, step_kinds};

const COARSE: MeshTolerance = MeshTolerance { max_deviation_mm: 0.2, max_angle_radians: 0.6 };
const ROUNDS: usize = 12;
const EXTREME_VALUES: [&str; 14] = [
    "0",
    "-1",
    "1",
    "2",
    "0.5",
    "1.E-9",
    "1.E-300",
    "1.E4",
    "1.E15",
    "1.E308",
    "-1.E308",
    "1.E999",
    "NaN",
    "4294967295",
];

fn documents() -> Vec<String> {
    let curve_cases = [qif_kinds::curve_cases(), step_kinds::curve_cases()].into_iter().flatten();
    let surface_cases = [
        qif_kinds::surface_cases(),
        qif_bodies::surface_cases(),
        step_kinds::surface_cases(),
        step_faces::surface_cases(),
        step_bodies::surface_cases(),
    ];
    (curve_cases.map(|case| case.document))
        .chain(surface_cases.into_iter().flatten().map(|case| case.document))
        .chain([qif_bodies::assembly(11), step_bodies::assembly(false), step_bodies::mapped()])
        .collect()
}

/// Where the values and the references are, after the header.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let start = text.find("DATA;").or(text.find("<Transforms>")).unwrap();
    let is_part = |character: char| character.is_ascii_digit() || ".-".contains(character);
    let after = text[start..].match_indices([' ', '>', '\'', '(', ',', '#']);
    let spans = after.map(|(offset, _)| start + offset + 1).map(|first| {
        first..first + text[first..].find(|character| !is_part(character)).unwrap_or_default()
    });
    spans
        .filter(|span| span.len() > usize::from(text[span.start..].starts_with('.')))
        .filter(|span| !text[span.end..].starts_with(['=', 'E']))
        .collect()
}

fn corrupt(text: &mut String, random: &mut Rng) {
    let span = random.choice(numbers(text)).unwrap();
    let is_reference = text[..span.start].ends_with('#') || text[..span.start].ends_with("<Id>");
    let other = match is_reference {
        true => random.usize(1..40).to_string(),
        false => random.choice(EXTREME_VALUES).unwrap().to_owned(),
    };
    text.replace_range(span, &other);
}

/// Each face is either meshed or reported as failed, and nothing in it would break a viewer.
fn assert_valid_mesh(mesh: &Mesh, text: &str) {
    for face in &mesh.faces {
        assert_eq!(face.triangles.is_empty(), face.failure_reason.is_some(), "{text}");
        assert_eq!(face.normals.len(), face.positions.len(), "{text}");
        assert!(
            face.positions.iter().chain(&face.normals).all(|vector| vector.is_plausible_point()),
            "{text}"
        );
        assert!(face.triangles.iter().flatten().all(|&i| (i as usize) < face.positions.len()));
        assert!(face.edge_indexes.iter().all(|&edge| edge < mesh.edges.len()));
    }
    assert!(
        mesh.edges.iter().flat_map(|edge| &edge.points).all(|vector| vector.is_plausible_point()),
        "{text}"
    );
}

#[test]
fn corrupted_numbers_and_references_give_a_mesh_or_a_reason() {
    let (mut random, mut outcomes) = (Rng::with_seed(6), [0; 2]);
    for document in documents() {
        for _ in 0..ROUNDS {
            let mut text = document.clone();
            (0..random.usize(1..4)).for_each(|_| corrupt(&mut text, &mut random));
            for body in read(&*text).map(|shape| shape.bodies).unwrap_or_default() {
                let deviation = COARSE.max_deviation_mm.max(body.brep.bounding_diagonal() / 50.0);
                let mesh = body
                    .brep
                    .tessellate(MeshTolerance { max_deviation_mm: deviation, ..COARSE }, 1);
                assert_valid_mesh(&mesh, &text);
                assert!(
                    body.placements
                        .iter()
                        .all(|placement| placement.translation.length().is_finite()),
                    "{text}"
                );
                mesh.faces
                    .iter()
                    .for_each(|face| outcomes[usize::from(face.failure_reason.is_some())] += 1);
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}

#[test]
fn random_loops_give_a_mesh_or_a_reason() {
    let mut random = Rng::with_seed(6);
    let surfaces = [
        item("PLANE", &[&frame(ORIGIN, UP, X)]),
        upright("CYLINDRICAL_SURFACE", 0.0, "2."),
        upright("CONICAL_SURFACE", 0.0, "1.,0.5"),
        upright("SPHERICAL_SURFACE", 0.0, "2."),
        upright("TOROIDAL_SURFACE", 0.0, "2.,1."),
    ];
    for surface in surfaces.iter().cycle().take(25 * ROUNDS) {
        // On a small lattice, corners coincide and sides overlap.
        let corners: Vec<_> = (0..random.usize(1..16))
            .map(|_| [(); 3].map(|()| f64::from(random.i8(-3..=3))))
            .collect();
        let text = shell(&[&face(surface, &[&polygon(&corners)])]);
        assert_valid_mesh(&read(&*text).unwrap().bodies[0].brep.tessellate(COARSE, 1), &text);
    }
}

#[test]
fn an_impossible_mesh_tolerance_is_relaxed() {
    let text = step_faces::can(&upright("CYLINDRICAL_SURFACE", 0.0, "5."), true);
    let brep = &read(&*text).unwrap().bodies[0].brep;
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mesh = brep.tessellate(
            MeshTolerance { max_deviation_mm: tolerance, max_angle_radians: tolerance },
            0,
        );
        assert_valid_mesh(&mesh, &text);
        assert!(mesh.faces.iter().all(|face| face.failure_reason.is_none()), "{tolerance}");
    }
}
