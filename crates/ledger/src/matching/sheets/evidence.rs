//! How strongly an old and a new callout seem to be the same.

use super::placed_callout::{CalloutSet, PlacedCallout};
use super::view_motion::{ANCHOR_TOLERANCE, TEXT_TOLERANCE, ViewMotion, distance};

/// Text that is this close to its old place may only have been nudged, in points.
const NEARBY_DISTANCE: f64 = 30.0;
/// A note that keeps this share of its words is the same note, reworded.
const MIN_SAME_NOTE_SIMILARITY: f64 = 0.6;
/// A note that keeps this share of its words is worth a question.
const MIN_POSSIBLE_NOTE_SIMILARITY: f64 = 0.3;

pub(super) struct Evidence {
    pub score: i64,
    /// Whether the two are linked without a question, if no other pair competes.
    pub is_enough: bool,
    pub reason: &'static str,
}

fn enough(score: i64, reason: &'static str) -> Option<Evidence> {
    Some(Evidence { score, is_enough: true, reason })
}

fn worth_asking(score: i64, reason: &'static str) -> Option<Evidence> {
    Some(Evidence { score, is_enough: false, reason })
}

/// Where a value that two callouts share occurs only once, in both revisions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ValueRarity {
    OnlyOneInDrawing,
    OnlyOneInView,
    Repeated,
}

impl ValueRarity {
    pub fn of_pair(
        old: &PlacedCallout,
        old_set: &CalloutSet,
        new: &PlacedCallout,
        new_set: &CalloutSet,
    ) -> Self {
        if old.value_hash != new.value_hash {
            return Self::Repeated;
        }
        let mut rarity = Self::OnlyOneInDrawing;
        for (callout, set) in [(old, old_set), (new, new_set)] {
            for other in set.with_value(callout.value_hash) {
                if other.annotation_index == callout.annotation_index || other.is_retired {
                    continue;
                }
                if other.is_in_same_view_as(callout) {
                    return Self::Repeated;
                }
                rarity = Self::OnlyOneInView;
            }
        }
        rarity
    }
}

/// A newer hextag may read a callout differently, but in the same file it is in the same place.
pub(super) fn in_same_file(old: &PlacedCallout, new: &PlacedCallout) -> Option<Evidence> {
    if old.sheet_number() != new.sheet_number() || old.gap_to(new) > 0.0 {
        return None;
    }
    let offset = distance(old.center(), new.center());
    let is_same_kind = old.control_kind == new.control_kind;
    let score = 100
        + 60 * i64::from(old.place.bounds == new.place.bounds)
        + 30 * i64::from(is_same_kind)
        + 30 * i64::from(old.requirement_hash == new.requirement_hash)
        - offset.min(90.0) as i64;
    let reason = "it is in the same place of the same file";
    if offset <= TEXT_TOLERANCE || old.value_hash == new.value_hash {
        enough(score, reason)
    } else {
        worth_asking(score, reason)
    }
}

/// `view_motion` is `None` if the old callout's view was not found again. `neighbor_motions` are
/// those of the matched callouts that it stood beside.
pub(super) fn between_revisions(
    old: &PlacedCallout,
    new: &PlacedCallout,
    view_motion: Option<ViewMotion>,
    neighbor_motions: &[ViewMotion],
    rarity: ValueRarity,
) -> Option<Evidence> {
    let follows_neighbor =
        neighbor_motions.iter().any(|motion| motion.text_distance(old, new) <= TEXT_TOLERANCE);
    let mut evidence = if old.value_hash == new.value_hash {
        for_same_value(old, new, view_motion, follows_neighbor, rarity)
    } else if old.is_retired {
        None
    } else if !old.words.is_empty() && !new.words.is_empty() {
        for_reworded_note(old, new, view_motion)
    } else {
        for_changed_value(old, new, view_motion, follows_neighbor)
    }?;
    // Tolerances choose between the rows of a frame, which share a place and their datums.
    evidence.score += 25 * i64::from(old.requirement_hash == new.requirement_hash);
    // Of two equal views, the one that stays in place is the one that was kept.
    let has_stayed_in_place =
        ViewMotion::unmoved(old.sheet_number()).text_distance(old, new) <= TEXT_TOLERANCE;
    let follows_view =
        view_motion.is_some_and(|motion| motion.text_distance(old, new) <= TEXT_TOLERANCE);
    evidence.score += 20 * i64::from(has_stayed_in_place && follows_view);
    Some(evidence)
}

fn for_same_value(
    old: &PlacedCallout,
    new: &PlacedCallout,
    view_motion: Option<ViewMotion>,
    follows_neighbor: bool,
    rarity: ValueRarity,
) -> Option<Evidence> {
    let has_anchors = !old.place.anchors.is_empty() && !new.place.anchors.is_empty();
    // A frame belongs to its size, even if another frame now stands in its old place.
    if follows_neighbor && old.is_frame && !old.is_retired {
        return enough(450, "it has the same value, and stands beside the same callout");
    }
    if let Some(motion) = view_motion {
        let text_distance = motion.text_distance(old, new);
        let is_text_in_place = text_distance <= TEXT_TOLERANCE;
        if motion.has_same_anchors(old, new) {
            let score = 500 + 30 * i64::from(is_text_in_place);
            return enough(score, "it has the same value, and points at the same place");
        }
        if old.is_retired {
            return None;
        }
        let is_in_same_view = motion.keeps_view(old, new);
        let is_only_one = rarity != ValueRarity::Repeated;
        if is_text_in_place
            && (!has_anchors || is_only_one || motion.shared_anchor_count(old, new) > 0)
        {
            return enough(
                if has_anchors { 270 } else { 400 },
                "it has the same value in the same place",
            );
        }
        if is_in_same_view && is_only_one {
            if old.is_distinctive || text_distance <= NEARBY_DISTANCE {
                return enough(200, "it is the only one with this value in its view");
            }
            if spans_same_range(old, new, motion) {
                return enough(200, "it has the same value, and spans the same edges");
            }
        }
    }
    if old.is_retired {
        return None;
    }

    if rarity == ValueRarity::OnlyOneInDrawing
        && old.is_distinctive
        && old.requirement_hash == new.requirement_hash
    {
        return enough(150, "it is the only one with this value on the drawing");
    }
    let is_in_same_view = view_motion.is_some_and(|motion| motion.keeps_view(old, new));
    worth_asking(if is_in_same_view { 90 } else { 60 }, "it has the same value, in another place")
}

/// Whether a dimension was only moved to the other side of its view, so that its two ends keep
/// their coordinate along the dimension line.
fn spans_same_range(old: &PlacedCallout, new: &PlacedCallout, motion: ViewMotion) -> bool {
    let (&[old_a, old_b], &[new_a, new_b]) = (&old.place.anchors[..], &new.place.anchors[..])
    else {
        return false;
    };
    let (old_a, old_b) = (motion.apply(old_a), motion.apply(old_b));
    let is_same_range = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
        (a - b).abs() > 2.0 * ANCHOR_TOLERANCE
            && (a.min(b) - c.min(d)).abs() <= ANCHOR_TOLERANCE
            && (a.max(b) - c.max(d)).abs() <= ANCHOR_TOLERANCE
    };
    is_same_range([old_a.x, old_b.x], [new_a.x, new_b.x])
        || is_same_range([old_a.y, old_b.y], [new_a.y, new_b.y])
}

fn for_changed_value(
    old: &PlacedCallout,
    new: &PlacedCallout,
    view_motion: Option<ViewMotion>,
    follows_neighbor: bool,
) -> Option<Evidence> {
    let motion = view_motion.unwrap_or(ViewMotion::unmoved(old.sheet_number()));
    let text_distance = motion.text_distance(old, new);
    let is_text_in_place = text_distance <= TEXT_TOLERANCE;
    let is_text_nearby = text_distance <= NEARBY_DISTANCE;
    let has_same_anchors = motion.has_same_anchors(old, new);
    if old.control_kind != new.control_kind {
        return if is_text_in_place || has_same_anchors && is_text_nearby {
            worth_asking(40, "it is in the same place, but is another type of requirement")
        } else {
            None
        };
    }
    let shares_anchor = motion.shared_anchor_count(old, new) > 0;
    let has_anchors = !old.place.anchors.is_empty() && !new.place.anchors.is_empty();
    // A value that is rounded differently, or adjusted, stays within a tenth.
    let nominals = old.nominal.zip(new.nominal);
    let is_value_close = nominals.is_some_and(|(a, b)| (a - b).abs() <= 0.1 * a.abs().max(b.abs()));
    if view_motion.is_some() {
        // The width and the height between two corners have the same anchors, but not the same place.
        if has_same_anchors && (is_text_nearby || is_value_close) {
            return enough(300, "it points at the same place");
        }
        if shares_anchor && (is_text_in_place || is_text_nearby && is_value_close) {
            return enough(250, "it starts at the same edge, and its text is in the same place");
        }
        if is_text_in_place && is_value_close && !has_anchors {
            return enough(180, "it has nearly the same value in the same place");
        }
    }
    if follows_neighbor && old.is_frame {
        return enough(180, "it stands beside the same callout");
    }
    let is_in_same_view = view_motion.is_none_or(|motion| motion.keeps_view(old, new));
    if is_text_nearby || shares_anchor || follows_neighbor || is_value_close && is_in_same_view {
        return worth_asking(50, "it is of the same type, and has a similar place or value");
    }
    None
}

fn for_reworded_note(
    old: &PlacedCallout,
    new: &PlacedCallout,
    view_motion: Option<ViewMotion>,
) -> Option<Evidence> {
    let kept_word_count = old.words.iter().filter(|word| new.words.contains(word)).count();
    let similarity = kept_word_count as f64 / old.words.len().max(new.words.len()) as f64;
    let score = (100.0 * similarity) as i64;
    // Two notes at leaders may differ in one word, and be about different features.
    let is_at_leader = !old.place.anchors.is_empty() || !new.place.anchors.is_empty();
    let has_same_anchors = view_motion.is_some_and(|motion| motion.has_same_anchors(old, new));
    if similarity >= MIN_SAME_NOTE_SIMILARITY && (!is_at_leader || has_same_anchors) {
        enough(score, "most of its words are the same")
    } else if similarity >= MIN_POSSIBLE_NOTE_SIMILARITY {
        worth_asking(score, "some of its words are the same")
    } else if has_same_anchors {
        worth_asking(20, "it points at the same place")
    } else {
        None
    }
}
