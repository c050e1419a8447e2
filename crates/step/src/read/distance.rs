//! The two ends of a distance or an angle, and which of their features are pairs.

use std::sync::Arc;

use hextag_model::{Feature, Form, Kind, Requirement, Site};
use rustc_hash::FxHashSet;

use super::Reader;
use super::aspect::Extent;
use super::layout::{Patches, faces_first, is_width, join};
use super::of_size::{MAX_PAIRED, opposed_pairs};
use super::size::Span;

type Features = Vec<Arc<Feature>>;

/// How two features agree with a dimension's value, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Agreement {
    Direct,
    /// A distance between axes is often stated along X, Y or Z.
    AlongAxis,
    None,
}

fn agreement(kind: Kind, span: &Span, a: &Feature, b: &Feature) -> Option<Agreement> {
    let has = |value: f64| span.stated.contains(&value.abs());
    let direct = |holds| Some(if holds { Agreement::Direct } else { Agreement::None });
    if kind == Kind::AngleBetween {
        let angle = a.direction?.dot(b.direction?).clamp(-1.0, 1.0).acos().to_degrees();
        let angle = if is_flat(a) == is_flat(b) { angle } else { (90.0 - angle).abs() };
        return direct(has(angle) || has(180.0 - angle));
    }
    let gap = b.position? - a.position?;
    let (a, b) = if is_flat(b) { (b, a) } else { (a, b) };
    if is_flat(a) {
        let normal = a.direction?;
        return direct((!is_flat(b) || normal.is_parallel(b.direction?)) && has(gap.dot(normal)));
    }
    let axis =
        [a, b].into_iter().find_map(|end| end.direction.filter(|_| end.form != Form::Circle));
    let gap = axis.map_or(gap, |axis| gap.across(axis));
    if !has(gap.length()) && gap.0.into_iter().any(has) {
        Some(Agreement::AlongAxis)
    } else {
        direct(has(gap.length()))
    }
}

fn is_flat(feature: &Feature) -> bool {
    matches!(feature.form, Form::Plane | Form::Slab)
}

impl Reader<'_> {
    /// Between two planes, QIF's translators write a width or an angle of the one feature that they make.
    pub(super) fn as_size(&self, kind: Kind, ends: [&Extent; 2]) -> Option<(Kind, Site)> {
        let both = ends.map(|end| faces_first(end.all()));
        let ([a], [b]) = (&both[0][..], &both[1][..]) else { return None };
        match kind {
            _ if ends.iter().any(|end| !end.derived.is_empty()) => None,
            _ if a.form != Form::Plane || b.form != Form::Plane || a.id == b.id => None,
            Kind::AngleBetween => Some((Kind::Angle, Site::on(self.features(both.into())))),
            _ => is_width(a, b).then(|| (Kind::Width, Site::on(vec![self.feature(both.concat())]))),
        }
    }

    /// The features of one end: with each derived one as one, and with it as those of its pattern.
    fn end(&self, end: &Extent) -> [Features; 2] {
        let derived: FxHashSet<_> =
            end.derived.iter().flatten().flatten().map(|patch| patch.id).collect();
        let mut patches = faces_first(end.all());
        patches.retain(|patch| !derived.contains(&patch.id));
        // Several edges outline one place, such as the bottom of a hole.
        let is_outline = patches.iter().all(|patch| !patch.is_face)
            && patches.iter().any(|patch| patch.form != Form::Circle);
        let is_slab = end.wholes.len() == 1 && opposed_pairs(join(patches.clone())).len() == 1;
        let plain = if is_outline || is_slab { vec![patches] } else { join(patches) };
        let as_one: Vec<Patches> = end.derived.iter().map(|members| members.concat()).collect();
        [as_one, end.derived.concat()].map(|derived| {
            self.features(derived.into_iter().map(faces_first).chain(plain.clone()).collect())
        })
    }

    /// A distance or an angle: one instance for each feature of the end that has more, measured to
    /// the nearest feature of the other among those that lie at the stated value.
    pub(super) fn sites_between(
        &self,
        requirement: &Requirement,
        ends: [&Extent; 2],
        doubts: &mut Vec<String>,
    ) -> Vec<Site> {
        let span = Span::of(requirement);
        let agrees = |a: &Feature, b: &Feature| {
            span.as_ref()
                .and_then(|span| agreement(requirement.kind, span, a, b))
                .unwrap_or(Agreement::None)
        };
        let options = ends.map(|end| self.end(end));
        let [first, second] = [0, 1].map(|end| {
            // What is derived from a pattern is its centre, unless each member has the value itself.
            let ([as_one, members], others) = (&options[end], options[1 - end].concat());
            let has_value = |member: &Arc<Feature>| {
                others.iter().take(MAX_PAIRED).any(|other| {
                    other.id != member.id && agrees(member, other) == Agreement::Direct
                })
            };
            if members.iter().all(has_value) { members.clone() } else { as_one.clone() }
        });
        if first.is_empty() != second.is_empty() {
            doubts.push("one of its ends is attached to no face or edge".to_owned());
        }
        if ends.iter().any(|end| end.is_constructed) {
            doubts.push(
                "one of its ends is constructed from a feature, as an offset plane is, and \
                 is not that feature itself"
                    .to_owned(),
            );
        }
        let (many, few) =
            if first.len() >= second.len() { (first, second) } else { (second, first) };
        let site = |feature: Arc<Feature>| {
            let gap = |other: &Feature| {
                other.position.zip(feature.position).map_or(f64::MAX, |(a, b)| (a - b).length())
            };
            let others = few.iter().take(MAX_PAIRED).filter(|other| other.id != feature.id);
            let ranked = others.map(|other| (agrees(&feature, other), gap(other), other));
            let best = ranked
                .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
                .map(|(.., other)| other.clone());
            Site::on([feature].into_iter().chain(best).collect())
        };
        // Where both ends list the same features, each pair is found from either side.
        let mut seen = FxHashSet::default();
        let is_new = |site: &Site| {
            let mut ids: Vec<_> = site.features.iter().map(|feature| feature.id.clone()).collect();
            ids.sort();
            seen.insert(ids)
        };
        many.into_iter().map(site).filter(is_new).collect()
    }
}
