//! Weighing whether a requirement elsewhere is an old one that has moved.

use hextag_model::{Control, Form, Origin};
use rustc_hash::FxHashSet;

use super::Matching;
use super::census::{Census, name};
use super::in_place::wording;
use super::likeness::{NEAR, Place, Shape};
use super::solve::Pair;
use super::subject::Subject;

/// The points that carry an identity over, and those that are worth a question.
const ENOUGH: i64 = 5;
const POSSIBLE: i64 = 3;

/// Whether it holds, its points, and its words in a reason.
type Clue = (bool, i64, &'static str);

pub(super) struct Scales<'s, 'a> {
    pub matching: &'s Matching<'a>,
    pub old: Census<'s, 'a>,
    pub new: Census<'s, 'a>,
    pub candidates: FxHashSet<(usize, usize)>,
    /// How far it is across the part, in millimetres.
    pub size: f64,
    /// Whether the neighbours of a requirement have had their turn.
    pub is_last_round: bool,
}

impl Scales<'_, '_> {
    pub fn weigh(&self, o: usize, n: usize) -> Option<Pair> {
        let (before, after) = (&self.matching.old[o], &self.matching.new[n]);
        let is_identical = before.values == after.values;
        let distance = before.centre().zip(after.centre()).map(|(a, b)| (a - b).length());
        let is_away = distance > Some(NEAR);
        let is_named = name(before) == name(after)
            && [(&self.old, before), (&self.new, after)].iter().all(|(census, subject)| {
                name(subject)
                    .and_then(|name| census.by_name.get(&name))
                    .is_some_and(|all| all.len() == 1)
            });
        let is_near = distance.is_some_and(|distance| {
            distance <= self.size / 10.0 + NEAR
                && self.old.is_alone_within(o, distance)
                && self.new.is_alone_within(n, distance)
        });
        let mut settled = self
            .old
            .neighbours(o)
            .filter_map(|other| self.matching.links[other].as_ref())
            .peekable();
        let has_settled_neighbours = settled.peek().is_some();
        let follows = settled.any(|link| self.new.neighbours(n).any(|own| own == link.new));
        let is_accompanied = !follows && self.is_accompanied(o, n);
        let is_reattached = is_away && !follows && (self.new.has(before) || self.old.has(after));
        let is_astray = is_away && !follows && !is_named && !is_reattached;
        let of_place: [Clue; 10] = [
            (is_named, 2, "it has the same name"),
            (
                distance.is_none()
                    && !before.feature_names().is_empty()
                    && before.feature_names() == after.feature_names(),
                3,
                "its features have the same names",
            ),
            // One that has both moved and changed may as well be new.
            (is_near, if is_identical || !is_away { 2 } else { 1 }, "it is near where it was"),
            (follows, 6, "the other requirements on its feature went there"),
            (is_accompanied, 2, "its neighbour went with it"),
            (
                is_accompanied && is_astray && !is_near && !self.is_unique(before, after),
                -2,
                "but there are others like it",
            ),
            (
                is_astray && self.has_nearer(before, after, distance.unwrap_or(0.0)),
                -3,
                "but another of its kind is nearer",
            ),
            (
                is_astray && has_settled_neighbours,
                -2,
                "but the other requirements on its feature went elsewhere",
            ),
            (is_reattached && !(is_named && is_identical), -3, "but it is on another feature"),
            (
                !follows && !could_move(before, after, self.size),
                -3,
                "but its feature has another form",
            ),
        ];
        let of_values = self.of_values(before, after, distance.is_some());
        let held = || of_values.iter().chain(&of_place).filter(|(holds, ..)| *holds);
        let points: i64 = held().map(|(_, points, _)| points).sum();
        let is_possible =
            points >= POSSIBLE || (is_named || is_identical && is_near) && !is_reattached;
        let must_wait = !self.is_last_round
            && is_astray
            && !is_near
            && !is_accompanied
            && self.old.neighbours(o).next().is_some();
        (is_possible && (is_identical || before.whole.origin == Origin::Model)).then(|| {
            let words = held().map(|(.., words)| *words).filter(|words| !words.is_empty());
            Pair {
                old: o,
                new: n,
                score: 30 * points.max(1)
                    + 20 * i64::from(before.instances.len() == after.instances.len()),
                is_enough: points >= ENOUGH && !must_wait,
                reason: words.collect::<Vec<_>>().join(", "),
            }
        })
    }

    fn of_values(&self, before: &Subject, after: &Subject, is_placed: bool) -> [Clue; 6] {
        let is_identical = before.values == after.values;
        let is_text = matches!(before.requirement().control, Control::Text(_));
        let wording = wording(before, after);
        let is_akin = !is_identical && before.outline == after.outline && wording >= 0.6;
        let is_unique =
            (is_identical || is_akin) && (is_akin && is_text || self.is_unique(before, after));
        let counts = |subject: &Subject| (subject.instances.len(), subject.places.len());
        [
            (is_identical, 4, "it asks for the same"),
            (is_akin && is_text, 3, "its words are much the same"),
            (is_akin && !is_text, 2, "it has the same nominal or datums"),
            (is_unique, 1, "nothing else is like it"),
            (!is_placed && is_unique && is_akin && wording >= 0.75, 2, "no feature says otherwise"),
            (!is_placed && is_identical && counts(before) == counts(after), 1, ""),
        ]
    }

    /// Whether each is the only one with what the two have in common.
    fn is_unique(&self, before: &Subject, after: &Subject) -> bool {
        [(&self.old, before), (&self.new, after)].iter().all(|(census, subject)| {
            match before.values == after.values {
                true => {
                    census.by_values.get(&(subject.values, subject.instances.len())) == Some(&1)
                }
                false => census.family_size(subject) == 1,
            }
        })
    }

    /// Whether another kind of requirement on the old features has its like on the new ones.
    fn is_accompanied(&self, o: usize, n: usize) -> bool {
        let Matching { old, new, .. } = self.matching;
        self.old.neighbours(o).filter(|&a| old[a].outline != old[o].outline).any(|a| {
            self.new
                .neighbours(n)
                .any(|b| old[a].outline == new[b].outline && self.candidates.contains(&(a, b)))
        })
    }

    /// Whether either has an unsettled one of its kind less than half as far away as the other.
    fn has_nearer(&self, before: &Subject, after: &Subject, distance: f64) -> bool {
        [(&self.new, before), (&self.old, after)].iter().any(|(census, subject)| {
            subject.centre().is_some_and(|centre| {
                census.has_open_within(subject.control, centre, distance / 2.0)
            })
        })
    }
}

/// Whether one subject's features could be the other's, shifted.
fn could_move(old: &Subject, new: &Subject, size: f64) -> bool {
    let ([a], [b]) = (&old.places[..], &new.places[..]) else { return true };
    // One translator attaches a requirement to a face, and another to a line on it.
    let lies_on = |line: &Place, face: &Place| {
        line.feature.form == Form::Line
            && face.shape == Shape::Flat
            && (line.position - face.position).dot(face.direction).abs() < NEAR
    };
    if a.shape == Shape::Spot || b.shape == Shape::Spot || lies_on(a, b) || lies_on(b, a) {
        return true;
    }
    let is_aside = a.shape == Shape::Flat
        && (b.position - a.position).across(a.direction).length() > size / 10.0;
    a.shape == b.shape
        && a.direction.is_parallel(b.direction)
        && a.is_same_size(b) != Some(false)
        && !a.is_opposed_to(b)
        && !is_aside
}
