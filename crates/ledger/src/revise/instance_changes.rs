//! What became of one annotation's facets and instances.

use std::sync::Arc;

use hextag_geometry::Motion;
use hextag_mbc::Extension;
use hextag_model::{Characteristic, Difference, Feature, Form, Side};

use super::pairing::{centre, likeness, places};
use crate::differences::{difference, differences, turn, within};
use crate::matching::{Place, SAME};

/// Of an instance with more features, only so many are compared for their sides.
const MAX_COMPARED: usize = 64;

#[derive(Default)]
pub(crate) struct Fate {
    pub kept: Vec<Extension>,
    /// With how far, in millimetres.
    pub moved: Vec<(Extension, f64)>,
    /// With the sizes of its feature, before and after.
    pub resized: Vec<(Extension, f64, f64)>,
    /// With the side that its feature is now, having been the other.
    pub inverted: Vec<(Extension, Side)>,
    pub added: Vec<Extension>,
    pub removed: Vec<Extension>,
    /// The old and the new index of each facet that both have.
    pub facets: Vec<(usize, usize)>,
}

impl Fate {
    pub fn differences(&self, whole: &Characteristic) -> Vec<Difference> {
        let listed = |extensions: &[Extension]| {
            extensions
                .iter()
                .map(|extension| format!("{}{extension}", whole.tag))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let removed = (!self.removed.is_empty())
            .then(|| difference("instances", listed(&self.removed), None));
        let added =
            (!self.added.is_empty()).then(|| difference("instances", None, listed(&self.added)));
        let inverted =
            [(Side::External, "internal", "external"), (Side::Internal, "external", "internal")]
                .into_iter()
                .filter(|(side, ..)| self.inverted.iter().any(|(_, now)| now == side))
                .map(|(_, from, to)| difference("feature side", from.to_owned(), to.to_owned()));
        inverted.chain(removed).chain(added).collect()
    }

    /// How the facets that both have differ. `motion` is that of the whole part.
    pub fn facet_differences(
        &self,
        old: &Characteristic,
        new: &Characteristic,
        motion: Option<Motion>,
    ) -> Vec<Difference> {
        let motion = motion.unwrap_or_default();
        let are_several = self.facets.len() > 1 || !self.added.is_empty() && new.facets.len() > 1;
        let each = self.facets.iter().flat_map(|&(before, after)| {
            let (old, new) = (&old.facets[before].requirement, &new.facets[after].requirement);
            within(
                old,
                are_several,
                differences(old, new).into_iter().chain(turn(old, new, &motion)),
            )
        });
        each.collect()
    }

    pub fn note(&mut self, extension: Extension, before: &[Arc<Feature>], after: &[Arc<Feature>]) {
        self.kept.push(extension);
        let (old, new) = (places(before), places(after));
        self.inverted.extend(inversion(&old, &new).map(|side| (extension, side)));
        let is_comparable = old.len() == new.len()
            && old.iter().chain(&new).all(|place| place.feature.form != Form::Other);
        let is_resized =
            |a: &Place, b: &Place| a.likeness(b) > 0.0 && a.is_same_size(b) == Some(false);
        match (&old[..], &new[..], centre(before).zip(centre(after))) {
            ([a], [b], _) if is_resized(a, b) => self
                .resized
                .extend(a.feature.size.zip(b.feature.size).map(|(a, b)| (extension, a, b))),
            (.., Some((from, to))) if is_comparable && likeness(&old, &new) < SAME => {
                self.moved.push((extension, (to - from).length()))
            }
            _ => {}
        }
    }
}

/// The new side of a feature that went from internal to external or back, where both files say.
fn inversion(old: &[Place], new: &[Place]) -> Option<Side> {
    old.iter().take(MAX_COMPARED).find_map(|before| {
        // A torus may be hollow one way and bulge the other, and translators differ on its side.
        let side = before.feature.side.filter(|_| before.feature.form != Form::Torus)?;
        let is_it = |after: &&Place| {
            after.shape == before.shape
                && (old.len() == 1 && new.len() == 1 || before.likeness(after) >= SAME)
        };
        let mut sides = new.iter().filter(is_it).map(|after| after.feature.side);
        let now = sides.next()??;
        (now != side && sides.all(|other| other == Some(now))).then_some(now)
    })
}
