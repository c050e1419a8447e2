//! Finding out whether the whole part was moved or turned.
//!
//! Features under one datum letter, or under one rare requirement, suggest motions. The one that puts
//! the most requirements on their like wins, so that a symmetric part is not taken to have stayed.

use hextag_geometry::{Motion, Vector};
use rustc_hash::{FxHashMap, FxHashSet};

use super::likeness::{NEAR, Place, Places, SAME, Shape};
use super::subject::Subject;
use crate::DatumPlace;

/// How many pairs of features suggest motions, how many motions are tried, and on how many requirements.
const MAX_ANCHORS: usize = 96;
const MAX_MOTIONS: usize = 400;
const MAX_SAMPLE: usize = 150;
/// What a motion must gain over staying put.
const MIN_GAIN: f64 = 1.5;

type Revision<'s, 'a> = (&'s [Subject<'a>], &'a [DatumPlace]);
/// A feature of the old revision, and one of the new that it may be.
type Anchor<'a> = (Place<'a>, Place<'a>);

pub(super) fn motion<'a>(old: Revision<'_, 'a>, new: Revision<'_, 'a>) -> Option<Motion> {
    let located = |subject: &&Subject| subject.whole.is_stated() && !subject.places.is_empty();
    let subjects: Vec<_> = old.0.iter().filter(located).collect();
    let sample: Vec<_> = subjects.iter().step_by(subjects.len() / MAX_SAMPLE + 1).collect();
    let index = Places::new(
        new.0
            .iter()
            .enumerate()
            .flat_map(|(i, subject)| subject.places.iter().map(move |&place| (place, i))),
    );
    let datums: Vec<_> = (old.1.iter())
        .filter_map(|before| {
            Some((before, new.1.iter().find(|after| after.letter == before.letter)?))
        })
        .take(26)
        .collect();
    let each_support = |motion: &Motion| -> Vec<f64> {
        let of_subject = |subject: &&&Subject| {
            let of_place = |place: &Place| {
                let like = index
                    .like(&place.moved(motion))
                    .filter(|&(likeness, i)| {
                        likeness >= SAME && new.0[i].control == subject.control
                    })
                    .collect::<Vec<_>>();
                like.into_iter()
                    .map(|(likeness, i)| {
                        likeness * if new.0[i].values == subject.values { 1.0 } else { 0.5 }
                    })
                    .fold(0.0, f64::max)
            };
            subject.places.iter().take(4).map(of_place).sum::<f64>()
                / subject.places.len().min(4) as f64
        };
        let of_datum = |(before, after): &(&DatumPlace, &DatumPlace)| {
            let likeness = |place: Place| {
                after
                    .places()
                    .take(64)
                    .map(|other| place.moved(motion).likeness(&other))
                    .fold(0.0, f64::max)
            };
            2.0 * before.places().take(4).map(likeness).fold(0.0, f64::max)
        };
        sample.iter().map(of_subject).chain(datums.iter().map(of_datum)).collect()
    };
    let support = |motion: &Motion| each_support(motion).iter().sum::<f64>();
    let (staying, most) = (support(&Motion::default()), (sample.len() + 2 * datums.len()) as f64);
    if staying + MIN_GAIN > most {
        return None;
    }
    let mut anchors: Vec<Anchor> = Vec::new();
    for (before, after) in &datums {
        anchors.extend(
            before.places().take(1).flat_map(|a| after.places().take(8).map(move |b| (a, b))),
        );
    }
    anchors.extend(rarest(&subjects, new.0));
    anchors.retain(|(a, b)| a.shape == b.shape && a.is_same_size(b) != Some(false));
    let mut seen = FxHashSet::default();
    anchors.retain(|(a, b)| seen.insert((&a.feature.id, &b.feature.id)));
    anchors.truncate(MAX_ANCHORS);
    let (best, gained) = suggestions(&anchors)
        .into_iter()
        .map(|motion| (motion, support(&motion)))
        .reduce(|best, next| {
            let is_better = next.1 > best.1 + 1e-6
                || next.1 > best.1 - 1e-6 && next.0.angle() < best.0.angle() - 1e-3;
            if is_better { next } else { best }
        })?;
    // Features that are still where they were, and that the motion would take away, speak against it.
    let both = each_support(&Motion::default()).into_iter().zip(each_support(&best));
    let lost: f64 =
        both.filter(|(stays, moves)| *moves < stays / 4.0).map(|(stays, _)| stays).sum();
    (gained >= staying + MIN_GAIN + 3.0 * lost && gained >= most / 4.0).then_some(best)
}

/// Pairs the features of equal requirements, those that fewest have first.
fn rarest<'a>(old: &[&Subject<'a>], new: &[Subject<'a>]) -> Vec<Anchor<'a>> {
    let mut families: FxHashMap<u64, (Vec<Place>, Vec<Place>)> = FxHashMap::default();
    old.iter()
        .for_each(|subject| families.entry(subject.outline).or_default().0.extend(&subject.places));
    for subject in new {
        families.entry(subject.outline).and_modify(|family| family.1.extend(&subject.places));
    }
    let mut families: Vec<_> = families.into_iter().collect();
    families.sort_by_key(|(outline, (old, new))| (old.len().max(new.len()), *outline));
    let pairs = families.into_iter().flat_map(|(_, (old, new))| {
        old.into_iter()
            .take(2)
            .flat_map(move |a| new.iter().take(32).map(|&b| (a, b)).collect::<Vec<_>>())
    });
    pairs.take(4 * MAX_ANCHORS).collect()
}

/// The motions that anchors agree on, those with the most votes first.
fn suggestions(anchors: &[Anchor]) -> Vec<Motion> {
    let mut votes: FxHashMap<[[i64; 3]; 3], (usize, Motion)> = FxHashMap::default();
    let mut vote = |motion: Motion| {
        let cell = |vector: Vector, step: f64| vector.0.map(|x| (x / step).round() as i64);
        let [x, y] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
            .map(|axis| cell(motion.direction(Vector(axis)), 1e-4));
        votes.entry([x, y, cell(motion.shift, NEAR)]).or_insert((0, motion)).0 += 1;
    };
    // Only a plane's direction has a sense.
    let senses = |place: &Place| if place.shape == Shape::Flat { &[1.0][..] } else { &[1.0, -1.0] };
    for (a, a2) in anchors {
        vote(Motion::default().taking(a.position, a2.position));
        for &sense in senses(a).iter().filter(|_| a.shape != Shape::Spot) {
            let axis = a2.direction * sense;
            Motion::tilting(a.direction, axis)
                .into_iter()
                .for_each(|turn| vote(turn.taking(a.position, a2.position)));
            for (b, b2) in anchors {
                let (gap, gap2) = (b.position - a.position, b2.position - a2.position);
                let is_rigid =
                    (gap.across(a.direction).length() - gap2.across(axis).length()).abs() < NEAR;
                let by_position = is_rigid.then_some((gap, gap2));
                let by_direction = senses(b)
                    .iter()
                    .map(|&sense| (b.direction, b2.direction * sense))
                    .filter(|(from, to)| (from.dot(a.direction) - to.dot(axis)).abs() < 1e-4);
                for turn in by_position
                    .into_iter()
                    .chain(by_direction)
                    .filter_map(|(from, to)| Motion::turning([a.direction, from], [axis, to]))
                {
                    vote(turn.taking(a.position, a2.position));
                    onto_planes(turn, [(a, a2), (b, b2)], anchors).into_iter().for_each(&mut vote);
                }
            }
        }
    }
    let mut votes: Vec<_> = votes.into_iter().collect();
    votes.sort_by_key(|(cell, (count, _))| (std::cmp::Reverse(*count), *cell));
    votes.into_iter().take(MAX_MOTIONS).map(|(_, (_, motion))| motion).collect()
}

/// The shift that lays two planes and a third on their like, since files differ on a plane's middle.
fn onto_planes(turn: Motion, two: [(&Place, &Place); 2], anchors: &[Anchor]) -> Option<Motion> {
    let is_flat = |(from, to): &(&Place, &Place)| {
        matches!(from.shape, Shape::Flat | Shape::Slab)
            && turn.direction(from.direction).is_parallel(to.direction)
    };
    let [a, b] = two.map(|(_, to)| to.direction);
    let is_across = |(_, to): &(&Place, &Place)| a.cross(b).dot(to.direction).abs() > 0.1;
    let third = anchors
        .iter()
        .map(|(from, to)| (from, to))
        .find(|third| two.iter().all(is_flat) && is_across(third) && is_flat(third))?;
    let c = third.1.direction;
    let [x, y, z] = [two[0], two[1], third]
        .map(|(from, to)| (to.position - turn.direction(from.position)).dot(to.direction));
    let shift = (b.cross(c) * x + c.cross(a) * y + a.cross(b) * z) * a.cross(b).dot(c).recip();
    Some(turn.taking(Vector::default(), shift))
}
