//! The same kind of control on the same features, whatever happened to its values.

use hextag_model::{Control, Form};
use rustc_hash::{FxHashMap, FxHashSet};

use super::likeness::{Place, Places, SAME, Shape};
use super::solve::{MAX_RIVALS, Pair};
use super::subject::{ControlKind, Subject};
use super::{Evidence, Matching};

/// How well a pair agrees. Features count most; values and names only choose between rivals on them.
pub(super) fn score(old: &Subject, new: &Subject, cover: (f64, f64)) -> i64 {
    let (before, after) = (old.requirement(), new.requirement());

    let sizes = before.zone().zip(after.zone());
    let is_same_way = before.direction.zip(after.direction).is_some_and(|(a, b)| a.is_parallel(b));
    let points = [
        (old.values == new.values, 40),
        (old.outline == new.outline, 30),
        (is_named_alike(old, new), 25),
        (before.modifiers == after.modifiers, 12),
        (before.kind == after.kind, 12),
        (before.remarks == after.remarks, 12),
        (
            sizes.is_some_and(|(a, b)| {
                a.shape == b.shape && a.per_unit.is_some() == b.per_unit.is_some()
            }),
            12,
        ),
        (sizes.is_some_and(|(a, b)| a.size == b.size), 12),
        (sizes.is_some_and(|(a, b)| a.segment == b.segment), 12),
        (is_same_way, 12),
    ];
    (200.0 * (cover.0 + cover.1)) as i64
        + points.iter().filter(|(holds, _)| *holds).map(|(_, points)| points).sum::<i64>()
}

fn is_named_alike(old: &Subject, new: &Subject) -> bool {
    old.facet().name.is_some() && old.facet().name == new.facet().name
}

/// The share of their words that two texts have in common, or 1 for anything but texts.
pub(super) fn wording(old: &Subject, new: &Subject) -> f64 {
    let (Control::Text(old), Control::Text(new)) =
        (&old.requirement().control, &new.requirement().control)
    else {
        return 1.0;
    };
    let [old, new]: [FxHashSet<_>; 2] = [old, new].map(|text| text.split_whitespace().collect());
    old.intersection(&new).count() as f64 / old.len().max(new.len()).max(1) as f64
}

impl Matching<'_> {
    /// Returns the pairs that share too few features to be settled by that.
    pub(super) fn in_place(&mut self, is_wanted: impl Fn(&Subject) -> bool) -> Vec<(usize, usize)> {
        let mut entries: FxHashMap<ControlKind, Vec<_>> = FxHashMap::default();
        let mut by_uuid: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for old in self.open_old().filter(|&old| is_wanted(&self.old[old])) {
            let Subject { control, places, .. } = &self.old[old];
            entries.entry(*control).or_default().extend(places.iter().map(|&place| (place, old)));
            places
                .iter()
                .filter_map(|place| place.feature.uuid)
                .for_each(|uuid| by_uuid.entry((*control, uuid)).or_default().push(old));
        }
        let indexes: FxHashMap<_, _> =
            entries.into_iter().map(|(control, entries)| (control, Places::new(entries))).collect();
        let (mut pairs, mut partial) = (Vec::new(), Vec::new());
        for new in self.open_new() {
            let after = &self.new[new];
            let Some(index) = indexes.get(&after.control) else { continue };
            let mut olds = Vec::new();
            for place in &after.places {
                let like: Vec<_> = index.like(place).map(|(_, old)| old).collect();
                // A datum plane that every distance starts from does not tell them apart.
                if like.len() <= 2 * MAX_RIVALS || after.places.len() == 1 {
                    olds.extend(like);
                }
                olds.extend(
                    place
                        .feature
                        .uuid
                        .and_then(|uuid| by_uuid.get(&(after.control, uuid)))
                        .into_iter()
                        .flatten()
                        .take(MAX_RIVALS),
                );
            }
            olds.sort_unstable();
            olds.dedup();
            for old in olds {
                match pair(&self.old[old], after) {
                    Some((score, is_enough, reason)) => {
                        pairs.push(Pair { old, new, score, is_enough, reason: reason.to_owned() })
                    }
                    None => partial.push((old, new)),
                }
            }
        }
        self.settle(pairs, Evidence::Place);
        partial
    }
}

fn pair(old: &Subject, new: &Subject) -> Option<(i64, bool, &'static str)> {
    let uuids = |subject: &Subject| {
        subject.places.iter().map(|place| place.feature.uuid).collect::<Option<FxHashSet<_>>>()
    };
    let cover = old.cover(new);
    let (least, most) = (cover.0.min(cover.1), cover.0.max(cover.1));
    let is_same_kind = old.requirement().kind == new.requirement().kind;
    // A hole's depth is not its width, and one note on a face is not another.
    if !is_same_kind && old.outline != new.outline || wording(old, new) < 0.4 {
        return None;
    }
    if least < SAME && uuids(old).is_some_and(|own| Some(own) == uuids(new)) {
        return Some((
            score(old, new, (SAME, SAME)),
            true,
            "its features have the same persistent ids",
        ));
    }
    let score = score(old, new, cover);
    match (least, most) {
        (0.82.., _) => {
            // With other datums or another nominal, a shared plane or centre is not enough.
            let is_vague = |place: &Place| {
                place.feature.form == Form::Other || place.shape == Shape::Flat && most < 0.95
            };
            let is_enough = old.outline == new.outline
                || is_named_alike(old, new)
                || !old.places.iter().any(is_vague);
            Some((score, is_enough, "it is the same kind of control on the same features"))
        }
        (SAME.., ..0.95) => {
            // Faces far apart may lie on one plane or axis.
            let zones = old.requirement().zone().zip(new.requirement().zone());
            // The same digits in another unit are a translator's fault.
            let has_same_digits =
                old.outline == new.outline && zones.is_some_and(|(a, b)| a.size == b.size);
            let is_alike = old.values == new.values || has_same_digits || is_named_alike(old, new);
            (is_alike || old.outline == new.outline).then_some((
                score,
                is_alike,
                "it is the same kind of control on the same surfaces",
            ))
        }
        (_, 0.82..) if old.outline == new.outline || least > 0.55 => Some((
            score,
            least > 0.55 || old.values == new.values,
            "it is the same kind of control on some of the same features",
        )),
        _ => None,
    }
}
