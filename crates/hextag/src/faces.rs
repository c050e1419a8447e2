//! Faces that someone picks, as features. An id holds for one file, so a revision finds them by their geometry.

use std::sync::Arc;

use hextag_geometry::{FaceMesh, Vector};
use hextag_ledger::Revision;
use hextag_model::{Feature, Form};
use hextag_report::Solid;
use rustc_hash::FxHashMap;

use crate::Error;
use crate::input::ModelSource;
use crate::meshing::mesh;

/// A plane or an axis that is further off than this, in millimetres, is another.
const NEAR: f64 = 0.02;
/// The share of its reach by which two meshes of one face may differ.
const OUTLINE: f64 = 0.03;

/// Whether two neighbours are on one round surface, which a translator has cut in two.
fn are_halves(a: &FaceMesh, b: &FaceMesh) -> Option<bool> {
    let (a, b) = (&a.facts, &b.facts);
    let (gap, axis) = (b.origin? - a.origin?, a.axis?);
    let is_near =
        |x: Option<f64>, y: Option<f64>| (x.unwrap_or(0.0) - y.unwrap_or(0.0)).abs() < 1e-3;
    let off = if matches!(a.surface, "cylinder" | "cone") { gap.across(axis) } else { gap };
    Some(
        a.surface == b.surface
            && matches!(a.surface, "cylinder" | "cone" | "sphere" | "torus")
            && off.length() < 1e-3
            && axis.is_parallel(b.axis?)
            && is_near(a.diameter, b.diameter)
            && is_near(a.half_angle, b.half_angle),
    )
}

/// Each face, with the other pieces of its surface.
fn wholes(faces: &[FaceMesh]) -> Vec<Vec<&FaceMesh>> {
    let mut users: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (at, face) in faces.iter().enumerate() {
        face.edges.iter().for_each(|edge| users.entry(*edge).or_default().push(at));
    }
    let (mut is_taken, mut wholes) = (vec![false; faces.len()], Vec::new());
    for first in 0..faces.len() {
        let (mut waiting, mut whole) = (vec![first], Vec::new());
        while let Some(at) = waiting.pop() {
            if !std::mem::replace(&mut is_taken[at], true) {
                whole.push(&faces[at]);
                let neighbours = faces[at].edges.iter().flat_map(|edge| &users[edge]);
                waiting.extend(
                    neighbours.filter(|&&it| are_halves(&faces[at], &faces[it]) == Some(true)),
                );
            }
        }
        wholes.extend(Some(whole).filter(|whole| !whole.is_empty()));
    }
    wholes
}

fn feature(faces: &[&FaceMesh], solid: &Solid) -> Option<Feature> {
    let (mut area, mut moment, facts) = (0.0, Vector::default(), &faces.first()?.facts);
    for face in faces {
        for [a, b, c] in face.triangles.iter().map(|it| it.map(|at| face.positions[at as usize])) {
            let own = (b - a).cross(c - a).length();
            (area, moment) = (area + own, moment + (a + b + c) * (own / 3.0));
        }
    }
    let middle = (area > 0.0).then(|| moment * (1.0 / area))?;
    let form = match facts.surface {
        "plane" => Form::Plane,
        "cylinder" => Form::Cylinder,
        "cone" => Form::Cone,
        "sphere" => Form::Sphere,
        "torus" => Form::Torus,
        _ => Form::Other,
    };
    let position = match (form, facts.origin, facts.axis) {
        (Form::Cylinder | Form::Cone, Some(origin), Some(axis)) => {
            origin + axis * (middle - origin).dot(axis)
        }
        (Form::Sphere | Form::Torus, Some(origin), _) => origin,
        _ => middle,
    };
    let points = faces.iter().flat_map(|face| &face.positions);
    let reach = points.map(|point| point.distance(middle)).fold(0.0, f64::max);
    let mut feature = Feature {
        id: Feature::id_of_faces(&faces.iter().map(|face| face.id.as_str()).collect::<Vec<_>>()),
        form,
        position: Some(position.rounded(6)),
        direction: facts.axis.filter(|_| form != Form::Sphere).map(|axis| axis.rounded(9)),
        size: facts.diameter,
        half_angle: facts.half_angle,
        face_middle: Some(middle.rounded(6)),
        reach: Some((reach * 1e6).round() / 1e6),
        ..Feature::default()
    };
    solid.placements.iter().take(1).for_each(|motion| feature.carry(motion));
    let [x, y, z] = feature.position?.rounded(2).0.map(|it| it + 0.0);
    let size = feature.size.map_or(String::new(), |it| format!(" ⌀{}", (it * 1e3).round() / 1e3));
    feature.name = format!("{}{size} at ({x}, {y}, {z}) mm", facts.surface);
    Some(feature)
}

/// Each where its body first occurs.
fn features(solids: &[Solid]) -> Vec<Feature> {
    let of_solid = |solid: &Solid| -> Vec<_> {
        wholes(&solid.mesh.faces).iter().filter_map(|whole| feature(whole, solid)).collect()
    };
    solids.iter().filter(|solid| !solid.is_supplemental).flat_map(of_solid).collect()
}

/// The features that these faces are of, in that order, each once.
pub(crate) fn pick(solids: &[Solid], ids: &[String]) -> Result<Vec<Arc<Feature>>, Error> {
    let (all, mut picked) = (features(solids), Vec::new());
    for id in ids {
        // A shell takes `#42` for a comment, so `42` will do.
        let is_it = |own: &str| own.trim_start_matches('#') == id.trim_start_matches('#');
        let found = all.iter().find(|it| it.faces().unwrap_or_default().split('+').any(is_it));
        let found = found.cloned().map(Arc::new).ok_or_else(|| {
            Error::new(format!("the model has no face {id}"))
                .help("the 3D page shows the id of a face that you click")
        })?;
        if !picked.contains(&found) {
            picked.push(found);
        }
    }
    Ok(picked)
}

fn is_same_face(a: &Feature, b: &Feature) -> Option<bool> {
    let (gap, slack) = (b.position? - a.position?, NEAR + OUTLINE * a.reach?);
    let off_surface = match (a.form, a.direction) {
        (Form::Plane, Some(normal)) => gap.dot(normal).abs(),
        (Form::Cylinder | Form::Cone, Some(axis)) => gap.across(axis).length(),
        (Form::Sphere | Form::Torus, _) => gap.length(),
        _ => 0.0,
    };
    let is_aligned =
        |(x, y): (Vector, Vector)| x.is_parallel(y) && (a.form != Form::Plane || x.dot(y) > 0.0);
    Some(
        a.form == b.form
            && off_surface < NEAR
            && a.direction.zip(b.direction).is_none_or(is_aligned)
            && a.size.zip(b.size).is_none_or(|(x, y)| (x - y).abs() < NEAR)
            && a.face_middle?.distance(b.face_middle?) < slack
            && (a.reach? - b.reach?).abs() < slack,
    )
}

/// Finds in `model` what was picked on the one before. It meshes only if anything was.
pub(crate) fn follow(revision: &mut Revision, model: &ModelSource, component: Option<&str>) {
    let all = std::cell::LazyCell::new(|| features(&mesh(model, component, None).solids));
    revision.follow_faces(|wanted| {
        let mut like = all.iter().filter(|own| is_same_face(wanted, own) == Some(true));
        like.next().filter(|_| like.next().is_none()).cloned()
    });
}
