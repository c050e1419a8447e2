//! What became of each requirement, with the reason in words.

use hextag_mbc::Extension;
use hextag_model::{
    Change, Characteristic, Class, Comparison, Form, Origin, Outcome, Rival, Unread,
};
use rustc_hash::FxHashSet;

use super::fate::Fate;
use super::unread::Suspects;
use crate::differences::difference;
use crate::matching::{Evidence, Link, Matching, SAME, Subject};
use crate::{Decisions, Ledger};

/// With a smaller share of its requirements plainly the same, a model may be of another part.
const MIN_SHARE: f64 = 0.3;
/// The most unread annotations that one change names.
const MAX_SUSPECTS: usize = 10;

pub(super) struct Report<'r, 'a> {
    matching: &'r Matching<'a>,
    decisions: &'r Decisions,
    suspects: Suspects<'a>,
    comparison: Comparison,
    /// The letters whose datum features are no longer where they were.
    moved_datums: FxHashSet<&'a str>,
}

fn change(outcome: Outcome, whole: &Characteristic, reason: impl Into<String>) -> Change {
    let (tag, uuid, reason) = (whole.tag.clone(), whole.uuid, reason.into());
    Change {
        outcome,
        tag,
        uuid,
        annotation_id: None,
        old: None,
        new: None,
        differences: Vec::new(),
        reason,
        measure_again: Vec::new(),
        candidates: Vec::new(),
        unread: Vec::new(),
    }
}

fn to_measure(
    whole: &Characteristic,
    extensions: impl IntoIterator<Item = Extension>,
) -> Vec<String> {
    let mut extensions: Vec<_> = extensions
        .into_iter()
        .filter(|_| whole.class == Class::Product && whole.is_active())
        .collect();
    extensions.sort_unstable();
    extensions.dedup();
    extensions.into_iter().map(|extension| format!("{}{extension}", whole.tag)).collect()
}

fn millimetres(length: f64) -> String {
    format!("{} mm", (length * 1000.0).round() / 1000.0)
}

impl<'r, 'a> Report<'r, 'a> {
    pub fn new(
        old: &'a Ledger,
        new: &'a Ledger,
        matching: &'r Matching<'a>,
        decisions: &'r Decisions,
    ) -> Self {
        let motion = matching.motion.unwrap_or_default();
        let mut moved_datums = FxHashSet::default();
        for before in &old.datums {
            let Some(after) = new.datums.iter().find(|after| after.letter == before.letter) else {
                continue;
            };
            let likeness = before.places().take(64).flat_map(|place| {
                after.places().take(64).map(move |other| place.moved(&motion).likeness(&other))
            });
            let is_comparable = before.places().zip(after.places()).next().is_some_and(|(a, b)| {
                a.feature.form == b.feature.form
                    && matches!(a.feature.form, Form::Plane | Form::Slab | Form::Cylinder)
            });
            if is_comparable && likeness.fold(0.0, f64::max) < SAME {
                moved_datums.insert(before.letter.as_str());
            }
        }
        let is_plain = |(old, link): (usize, &Option<Link>)| {
            link.as_ref().is_some_and(|link| {
                link.evidence != Evidence::Likeness
                    || matching.old[old].outline == matching.new[link.new].outline
            })
        };
        let plain = matching.links.iter().enumerate().filter(|&link| is_plain(link)).count();
        let comparable = matching
            .old
            .iter()
            .filter(|subject| subject.whole.origin == Origin::Model)
            .count()
            .min(matching.new.len());
        let is_same_number =
            old.bill.part.number.is_some() && old.bill.part.number == new.bill.part.number;
        let comparison = Comparison {
            old: old.bill.part.clone(),
            new: new.bill.part.clone(),
            motion: matching.motion.map(|motion| match (motion.angle() * 100.0).round() / 100.0 {
                0.0 => {
                    format!("the whole part was moved by {}", millimetres(motion.shift.length()))
                }
                angle => format!("the whole part was turned by {angle}°"),
            }),
            is_other_part: !is_same_number && (plain as f64) < MIN_SHARE * comparable as f64,
            changes: Vec::with_capacity(matching.old.len()),
            parts: Vec::new(),
        };
        let suspects = Suspects::new(&old.bill, &new.bill);
        Self { matching, decisions, suspects, comparison, moved_datums }
    }

    pub fn carried(&mut self, whole: &Characteristic, before: &Subject, link: &Link, fate: &Fate) {
        let after = &self.matching.new[link.new];
        let mut found = fate.facet_differences(before.whole, after.whole, self.matching.motion);
        let mut reason = link.reason.clone();
        let datums = after
            .requirement()
            .zone()
            .into_iter()
            .flat_map(|zone| zone.datums.iter())
            .flat_map(|datum| &datum.features);
        let moved_datum = datums
            .map(|used| used.letter.as_str())
            .find(|letter| self.moved_datums.contains(letter));
        let is_restored = before.whole.origin == Origin::Gone;
        let is_all_affected = !found.is_empty() || moved_datum.is_some() || is_restored;
        if let Some(&(_, from, to)) = fate.resized.first().filter(|_| found.is_empty()) {
            found.push(difference("feature size", millimetres(from), millimetres(to)));
        }
        found.extend(fate.differences(whole));
        let farthest = fate.moved.iter().map(|(_, distance)| *distance).reduce(f64::max);
        if let Some(distance) = farthest {
            reason += &format!(
                "; {} moved by {}",
                if fate.moved.len() == 1 { "its feature" } else { "its features" },
                millimetres(distance)
            );
        }
        if let Some(letter) = moved_datum {
            reason += &format!("; datum {letter} has moved");
        }
        let outcome = match () {
            () if is_restored => Outcome::Restored,
            () if !found.is_empty() => Outcome::Changed,
            () if farthest.is_some() || moved_datum.is_some() => Outcome::Moved,
            () => Outcome::Unchanged,
        };
        let affected = fate
            .moved
            .iter()
            .map(|(extension, _)| *extension)
            .chain(fate.resized.iter().map(|(extension, ..)| *extension))
            .chain(fate.inverted.iter().map(|(extension, _)| *extension));
        let affected = if is_all_affected { fate.kept.clone() } else { affected.collect() };
        self.comparison.changes.push(Change {
            annotation_id: Some(after.id().to_owned()),
            old: Some(before.callout()),
            new: Some(after.callout()),
            differences: found,
            measure_again: to_measure(
                whole,
                affected.into_iter().chain(fate.added.iter().copied()),
            ),
            ..change(outcome, whole, reason)
        });
    }

    pub fn unmatched(&mut self, at: usize) {
        let before = &self.matching.old[at];
        let rival = |(new, reason): &(usize, String)| {
            let after = &self.matching.new[*new];
            Rival {
                annotation_id: after.id().to_owned(),
                requirement: after.callout(),
                features: after.feature_names().into_iter().map(String::from).collect(),
                reason: reason.clone(),
                flag: format!("--same {}={}", before.whole.tag, after.id().trim_start_matches('#')),
            }
        };
        let candidates: Vec<_> =
            self.matching.doubts.get(&at).into_iter().flatten().map(rival).collect();
        let is_said_gone = self.decisions.removed.contains(&before.whole.tag);
        let (mut new, mut unread) = (None, Vec::new());
        let (outcome, reason) = match &before.whole.origin {
            _ if !candidates.is_empty() => {
                (Outcome::Undecided, "the evidence does not settle which it is".to_owned())
            }
            _ if !before.whole.is_active() => return,
            Origin::Outside { .. } => {
                new = Some(before.callout());
                (Outcome::Unchanged, "it is from outside the model".to_owned())
            }
            _ if is_said_gone => (Outcome::Removed, "you said that it is gone".to_owned()),
            _ => {
                unread = self.suspects.of(before, MAX_SUSPECTS);
                self.not_found(&unread)
            }
        };
        self.comparison.changes.push(Change {
            old: Some(before.callout()),
            new,
            candidates,
            unread: unread.iter().map(|unread| unread.annotation_id.clone()).collect(),
            ..change(outcome, before.whole, reason)
        });
    }

    fn not_found(&self, suspects: &[&Unread]) -> (Outcome, String) {
        if suspects.is_empty() {
            let reason = "the new model has no such control on its features";
            return (Outcome::Removed, reason.to_owned());
        }
        let named = suspects.iter().map(|Unread { annotation_id, name, .. }| match name {
            Some(name) => format!("{annotation_id} \"{name}\""),
            None => annotation_id.clone(),
        });
        let named = named.collect::<Vec<_>>().join(", ");
        let outcome =
            if self.decisions.is_rest_new { Outcome::Removed } else { Outcome::Undecided };
        (outcome, format!("it was not found, but may be among what could not be read: {named}"))
    }

    pub fn added(&mut self, whole: &Characteristic, annotation_id: &str) {
        self.comparison.changes.push(Change {
            annotation_id: Some(annotation_id.to_owned()),
            new: Some(whole.callout()),
            measure_again: to_measure(
                whole,
                whole.instances.iter().map(|instance| instance.extension),
            ),
            ..change(Outcome::Added, whole, "the old model had no such control on its features")
        });
    }

    pub fn finish(mut self) -> Comparison {
        self.comparison.changes.sort_by(|a, b| a.tag.cmp(&b.tag));
        self.comparison
    }
}
