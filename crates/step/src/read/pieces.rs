//! Instances that may be pieces of one feature, where a surface is not known well enough to tell.

use hextag_geometry::Vector;
use hextag_model::{Form, Site};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::layout::{NEAR, Patches};
use super::patch::Patch;

/// Neighbouring faces meet at two corners, and the halves of a hole at four.
const CORNERS_OF_HALVES: usize = 4;

type Corner = [i64; 3];

/// It is neither flat nor round with a size: free-form, or its record is broken.
fn is_unknown(patch: &Patch) -> bool {
    patch.is_face && patch.form != Form::Plane && patch.size.is_none()
}

fn corners(patches: &Patches) -> FxHashSet<Corner> {
    let edges = patches.iter().flat_map(|patch| &patch.outline);
    let ends = edges.flat_map(|edge| edge.first().into_iter().chain(edge.last()));
    ends.map(|Vector(point)| point.map(|at| (at / NEAR).round() as i64)).collect()
}

impl Reader<'_> {
    /// A warning if a face of unknown surface closes up with a curved feature of another instance.
    ///
    /// The two are not joined, since the flat of a D-shaped hole has the same corners as a half.
    pub(super) fn doubt_of_pieces(&self, sites: &[Site]) -> Option<String> {
        let (made, mut seen) = (self.features.borrow(), FxHashSet::default());
        let curved: Vec<_> = (sites.iter().enumerate())
            .flat_map(|(site, own)| own.features.iter().map(move |feature| (site, feature)))
            .filter(|(_, feature)| feature.form != Form::Plane && seen.insert(&feature.id))
            .filter_map(|(site, feature)| Some((site, feature, &made.get(&feature.id)?.1)))
            .collect();
        let has_unknown = |patches: &Patches| patches.iter().any(|patch| is_unknown(patch));
        if sites.len() < 2 || !curved.iter().any(|(.., patches)| has_unknown(patches)) {
            return None;
        }
        let mut at_corner: FxHashMap<Corner, Vec<usize>> = FxHashMap::default();
        for (at, (.., patches)) in curved.iter().enumerate() {
            for corner in corners(patches) {
                at_corner.entry(corner).or_default().push(at);
            }
        }
        let mut unknown = curved.iter().filter(|(.., patches)| has_unknown(patches));
        unknown.find_map(|(site, feature, patches)| {
            let own = corners(patches);
            let mut met: Vec<_> = own.iter().flat_map(|corner| &at_corner[corner]).collect();
            met.retain(|&&other| curved[other].0 != *site);
            met.sort_unstable();
            let enough = own.len().min(CORNERS_OF_HALVES);
            let other = met.chunk_by(|a, b| a == b).find(|same| same.len() >= enough)?[0];
            Some(format!(
                "{} and {} are two instances, but may be pieces of one feature: \
                 the surface of the first is free-form or could not be read",
                feature.name, curved[*other].1.name
            ))
        })
    }
}
