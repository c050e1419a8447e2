//! The areas and lengths of features, and the size of the part, from its mesh.

use hextag_geometry::{FaceMesh, Vector};
use hextag_inspect::Extents;
use hextag_model::Feature;
use hextag_model::planned::Extent;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::meshing::Meshed;

pub(super) fn of<'a>(meshed: &Meshed, features: impl Iterator<Item = &'a Feature>) -> Extents {
    let meshes = || meshed.solids.iter().map(|solid| &solid.mesh);
    let faces: FxHashMap<_, _> =
        meshes().flat_map(|mesh| &mesh.faces).map(|face| (face.id.as_str(), face)).collect();
    let edges: FxHashMap<_, _> = meshes()
        .flat_map(|mesh| &mesh.edges)
        .map(|edge| (edge.id.as_str(), &edge.points))
        .collect();
    let extent = |feature: &Feature| {
        let id = feature.id.split('@').next().unwrap_or_default();
        let entities: Vec<_> = match (feature.faces(), meshed.entities.get(id)) {
            (Some(picked), _) => picked.split('+').collect(),
            (_, Some(listed)) => listed.iter().map(String::as_str).collect(),
            _ => id.split('+').filter(|id| id.starts_with('#')).collect(),
        };
        let own: Vec<_> = entities.iter().filter_map(|id| faces.get(id).copied()).collect();
        if own.is_empty() {
            let pieces =
                entities.iter().filter_map(|id| edges.get(id)).flat_map(|it| it.windows(2));
            let length: f64 = pieces.map(|ends| ends[0].distance(ends[1])).sum();
            return (length > 0.0).then_some(Extent { area: None, length: Some(length) });
        }
        // The area of only some of its faces would pass for that of all.
        own.iter().all(|face| !face.triangles.is_empty()).then(|| {
            let points: Vec<_> = own.iter().flat_map(|face| &face.positions).copied().collect();
            Extent {
                area: Some(own.iter().map(|face| area(face)).sum()),
                length: Some(span(&points)),
            }
        })
    };
    let mut seen = FxHashSet::default();
    let features = features.filter(|feature| seen.insert(feature.id.as_str()));
    let features = features.filter_map(|it| extent(it).map(|own| (it.id.clone(), own))).collect();
    Extents { part: sides(meshed), features }
}

fn area(face: &FaceMesh) -> f64 {
    let corners = face.triangles.iter().map(|corners| corners.map(|i| face.positions[i as usize]));
    corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// The largest distance between two points, found by hopping to the farthest from each extreme.
fn span(points: &[Vector]) -> f64 {
    let most = |by: &dyn Fn(&Vector) -> f64| {
        points.iter().map(|it| (by(it), *it)).max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut span: f64 = 0.0;
    for axis in 0..3 {
        let mut reached = most(&|it| it.0[axis]);
        for _ in 0..3 {
            reached = reached.and_then(|(_, from)| most(&|it| it.distance(from)));
        }
        span = span.max(reached.map_or(0.0, |(distance, _)| distance));
    }
    span
}

/// Of the box along the model's axes, longest first.
fn sides(meshed: &Meshed) -> Option<[f64; 3]> {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for solid in meshed.solids.iter().filter(|solid| !solid.is_supplemental) {
        for placement in &solid.placements {
            for point in solid.mesh.faces.iter().flat_map(|face| &face.positions) {
                for (axis, at) in placement.point(*point).0.into_iter().enumerate() {
                    (low[axis], high[axis]) = (low[axis].min(at), high[axis].max(at));
                }
            }
        }
    }
    let mut sides = [0, 1, 2].map(|axis| high[axis] - low[axis]);
    sides.sort_by(|a, b| b.total_cmp(a));
    sides[0].is_finite().then_some(sides)
}
