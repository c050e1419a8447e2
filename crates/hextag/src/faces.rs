//! Faces that someone picks, as features. An id holds for one file, so they are found again by their geometry.

use std::sync::Arc;

use hextag_geometry::{FaceMesh, Vector};
use hextag_model::{Feature, Form};
use hextag_report::Solid;

use crate::Error;

/// A plane or an axis that is further off than this, in millimetres, is another.
const NEAR: f64 = 0.02;
/// The share of its reach by which two meshes of one face may differ.
const OUTLINE: f64 = 0.03;

fn feature(face: &FaceMesh) -> Option<Feature> {
    let (mut area, mut moment) = (0.0, Vector::default());
    for [a, b, c] in face.triangles.iter().map(|it| it.map(|at| face.positions[at as usize])) {
        let own = (b - a).cross(c - a).length();
        (area, moment) = (area + own, moment + (a + b + c) * (own / 3.0));
    }
    let middle = (area > 0.0).then(|| moment * (1.0 / area))?;
    let form = match face.facts.surface {
        "plane" => Form::Plane,
        "cylinder" => Form::Cylinder,
        "cone" => Form::Cone,
        "sphere" => Form::Sphere,
        "torus" => Form::Torus,
        _ => Form::Other,
    };
    let position = match (form, face.facts.origin, face.facts.axis) {
        (Form::Cylinder | Form::Cone, Some(origin), Some(axis)) => {
            origin + axis * (middle - origin).dot(axis)
        }
        (Form::Sphere | Form::Torus, Some(origin), _) => origin,
        _ => middle,
    };
    let reach = face.positions.iter().map(|point| point.distance(middle)).fold(0.0, f64::max);
    Some(Feature {
        id: Feature::id_of_face(&face.id),
        form,
        position: Some(position.rounded(6)),
        direction: face.facts.axis.filter(|_| form != Form::Sphere).map(|axis| axis.rounded(9)),
        size: face.facts.diameter,
        half_angle: face.facts.half_angle,
        face_middle: Some(middle.rounded(6)),
        reach: Some((reach * 1e6).round() / 1e6),
        ..Feature::default()
    })
}

/// Each face that `is_wanted`, where its body first occurs.
fn features(solids: &[Solid], is_wanted: impl Fn(&str) -> bool) -> Vec<(&FaceMesh, Feature)> {
    let mut found = Vec::new();
    for solid in solids.iter().filter(|solid| !solid.is_supplemental) {
        for face in solid.mesh.faces.iter().filter(|face| is_wanted(&face.id)) {
            let Some(mut feature) = feature(face) else { continue };
            solid.placements.iter().take(1).for_each(|motion| feature.carry(motion));
            found.push((face, feature));
        }
    }
    found
}

/// The faces with these ids, in that order. Each is named for where it is, which outlasts its id.
pub(crate) fn pick(solids: &[Solid], ids: &[String]) -> Result<Vec<Arc<Feature>>, Error> {
    // A shell takes `#42` for a comment, so `42` will do.
    let is_same = |a: &str, b: &str| a.trim_start_matches('#') == b.trim_start_matches('#');
    let found = features(solids, |own| ids.iter().any(|id| is_same(id, own)));
    let one = |(at, id): (usize, &String)| {
        if ids[..at].iter().any(|earlier| is_same(earlier, id)) {
            return Err(Error::new(format!("face {id} is named twice")));
        }
        let (face, feature) =
            found.iter().find(|(face, _)| is_same(&face.id, id)).ok_or_else(|| {
                Error::new(format!("the model has no face {id}"))
                    .help("the 3D page shows the id of a face that you click")
            })?;
        let [x, y, z] = feature.position.unwrap_or_default().rounded(2).0.map(|it| it + 0.0);
        let size =
            feature.size.map_or(String::new(), |it| format!(" ⌀{}", (it * 1e3).round() / 1e3));
        let name = format!("{}{size} at ({x}, {y}, {z}) mm", face.facts.surface);
        Ok(Arc::new(Feature { name, ..feature.clone() }))
    };
    ids.iter().enumerate().map(one).collect()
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

/// For each picked feature, the id of its face: unless the model has changed there, or has two such.
pub(crate) fn find<'a>(solids: &'a [Solid], picked: &[&'a Feature]) -> Vec<Option<&'a str>> {
    let is_any_former = picked.iter().any(|feature| feature.face().is_none());
    let all = features(solids, |_| is_any_former);
    let one = |wanted: &&'a Feature| {
        let mut like = all.iter().filter(|(_, own)| is_same_face(wanted, own) == Some(true));
        let mut only = || like.next().filter(|_| like.next().is_none());
        wanted.face().or_else(|| only().map(|(face, _)| face.id.as_str()))
    };
    picked.iter().map(one).collect()
}
