//! Matches the callouts of two revisions of a drawing.
//!
//! Values repeat on a sheet, and views move between revisions. So each old view is first found
//! again on the new sheets. Its callouts are then compared by what they point at, where their text
//! is, and what they say. A frame also follows the callout that it stands beside.

mod evidence;
mod placed_callout;
#[cfg(test)]
mod tests;
mod view_motion;

use hextag_model::RequirementOrigin;
use rustc_hash::FxHashMap;

use super::assignment::{MAX_CANDIDATES, ScoredPair};
use super::{MatchEvidence, Matching};
use evidence::{Evidence, ValueRarity};
use placed_callout::{CalloutSet, PlacedCallout};
use view_motion::{ViewMotion, find_view_motions};

/// Callouts whose rectangles are at most this far apart are moved together, in points.
const MAX_NEIGHBOR_GAP: f64 = 6.0;

/// Both revisions' callouts, and how the view of each old one has moved.
struct SheetRevisions<'a> {
    old: CalloutSet<'a>,
    new: CalloutSet<'a>,
    /// At the same index as the old callout. `None` if its view was not found again.
    motions: Vec<Option<ViewMotion>>,
}

impl Matching<'_> {
    /// Whether both revisions have callouts on sheets.
    pub(super) fn are_both_drawings(&self) -> bool {
        [&self.old_annotations, &self.new_annotations].iter().all(|annotations| {
            annotations.iter().any(|annotation| annotation.first_facet().sheet_callout.is_some())
        })
    }

    /// Settles every old annotation that is on a sheet, since no later stage knows about places.
    pub(super) fn match_on_sheets(&mut self) {
        let old = CalloutSet::from_annotations(&self.old_annotations);
        let new = CalloutSet::from_annotations(&self.new_annotations);
        let motions = if self.is_same_file {
            let unmoved =
                |callout: &PlacedCallout| Some(ViewMotion::unmoved(callout.sheet_number()));
            old.callouts.iter().map(unmoved).collect()
        } else {
            find_view_motions(&old, &new)
        };
        let revisions = SheetRevisions { old, new, motions };

        // Frames wait for the sizes that they follow. A link may also leave another callout with
        // only one candidate, so each step is repeated.
        for includes_frames in [false, true] {
            let mut unsettled_count = usize::MAX;
            while self.unsettled_old_indexes().count() < unsettled_count {
                unsettled_count = self.unsettled_old_indexes().count();
                let mut pairs = self.score_callout_pairs(&revisions);
                pairs.retain(|pair| {
                    let is_frame =
                        self.old_annotations[pair.old_index].requirement().zone().is_some();
                    pair.has_enough_evidence && (includes_frames || !is_frame)
                });
                self.link_clear_pairs(pairs, MatchEvidence::SameFeatures);
            }
        }
        let is_retired = |index: usize| {
            self.old_annotations[index].characteristic.requirement_origin
                == RequirementOrigin::EarlierRevision
        };
        let mut open_pairs = self.score_callout_pairs(&revisions);
        open_pairs.retain(|pair| !is_retired(pair.old_index));
        open_pairs.sort_by_key(|pair| std::cmp::Reverse(pair.score));
        for pair in open_pairs {
            self.mark_undecided(pair.old_index, pair.new_index, pair.reason);
        }
        for callout in &revisions.old.callouts {
            self.is_old_settled[callout.annotation_index] = true;
        }
    }

    fn score_callout_pairs(&self, revisions: &SheetRevisions) -> Vec<ScoredPair> {
        let SheetRevisions { old: old_set, new: new_set, motions } = revisions;
        let new_by_annotation: FxHashMap<usize, &PlacedCallout> =
            new_set.callouts.iter().map(|callout| (callout.annotation_index, callout)).collect();
        let mut pairs = Vec::new();
        for (old, motion) in old_set.callouts.iter().zip(motions) {
            if self.is_old_settled[old.annotation_index] {
                continue;
            }
            // The motion of each callout beside this one that is already matched.
            let mut neighbor_motions = Vec::new();
            for neighbor in old_set.on_sheet(old.sheet_number()) {
                if old.gap_to(neighbor) <= MAX_NEIGHBOR_GAP
                    && let Some(link) = &self.link_by_old_index[neighbor.annotation_index]
                    && let Some(moved_neighbor) = new_by_annotation.get(&link.new_index)
                {
                    neighbor_motions.push(ViewMotion::between_texts(neighbor, moved_neighbor));
                }
            }
            let sheet_number = motion.map_or(old.sheet_number(), |motion| motion.new_sheet_number);
            let elsewhere = new_set
                .with_value(old.value_hash)
                .filter(|new| new.sheet_number() != sheet_number)
                .take(MAX_CANDIDATES);
            for new in new_set.on_sheet(sheet_number).chain(elsewhere) {
                if self.is_new_settled[new.annotation_index] {
                    continue;
                }
                let evidence = if self.is_same_file {
                    evidence::in_same_file(old, new)
                } else {
                    let rarity = ValueRarity::of_pair(old, old_set, new, new_set);
                    evidence::between_revisions(old, new, *motion, &neighbor_motions, rarity)
                };
                if let Some(Evidence { score, is_enough, reason }) = evidence {
                    pairs.push(ScoredPair {
                        old_index: old.annotation_index,
                        new_index: new.annotation_index,
                        score,
                        has_enough_evidence: is_enough,
                        reason: reason.to_owned(),
                    });
                }
            }
        }
        pairs
    }
}
