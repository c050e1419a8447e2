//! Finds where each view of the old drawing is on the new sheets.

use hextag_model::{SheetPoint, SheetRect};

use super::placed_callout::{CalloutSet, PlacedCallout};

/// Points of the part that are this close are the same, in points on the sheet.
pub(super) const ANCHOR_TOLERANCE: f64 = 1.5;
/// Text whose middle is this close has not been moved, in points on the sheet.
pub(super) const TEXT_TOLERANCE: f64 = 4.0;
/// At most this many pairs of equal callouts each suggest a motion for a view.
const MAX_SUGGESTING_PAIRS: usize = 24;
/// A motion needs this much support. One callout gives 1 or 1.5, so it never proves its own motion.
const MIN_SUPPORT: f64 = 2.0;
/// The best motion must have this much more support than any other.
const MIN_SUPPORT_MARGIN: f64 = 0.5;

/// Takes a point of an old sheet to a new sheet: it is scaled, then shifted.
#[derive(Debug, Clone, Copy)]
pub(super) struct ViewMotion {
    pub new_sheet_number: u32,
    scale: f64,
    shift_x: f64,
    shift_y: f64,
}

impl ViewMotion {
    pub fn unmoved(sheet_number: u32) -> Self {
        Self { new_sheet_number: sheet_number, scale: 1.0, shift_x: 0.0, shift_y: 0.0 }
    }

    pub fn between_texts(old: &PlacedCallout, new: &PlacedCallout) -> Self {
        Self::between_points(old.center(), new.center(), 1.0, new.sheet_number())
    }

    fn between_points(from: SheetPoint, to: SheetPoint, scale: f64, new_sheet_number: u32) -> Self {
        Self {
            new_sheet_number,
            scale,
            shift_x: to.x - scale * from.x,
            shift_y: to.y - scale * from.y,
        }
    }

    pub fn apply(self, point: SheetPoint) -> SheetPoint {
        SheetPoint {
            x: self.scale * point.x + self.shift_x,
            y: self.scale * point.y + self.shift_y,
        }
    }

    /// How far the new callout's text is from where this motion takes the old one's.
    pub fn text_distance(self, old: &PlacedCallout, new: &PlacedCallout) -> f64 {
        if new.sheet_number() != self.new_sheet_number {
            return f64::INFINITY;
        }
        distance(self.apply(old.center()), new.center())
    }

    /// How many of the old callout's anchors this motion takes to one of the new callout's.
    pub fn shared_anchor_count(self, old: &PlacedCallout, new: &PlacedCallout) -> usize {
        let is_shared = |anchor: &&SheetPoint| {
            let moved_anchor = self.apply(**anchor);
            new.place.anchors.iter().any(|other| distance(moved_anchor, *other) <= ANCHOR_TOLERANCE)
        };
        if new.sheet_number() != self.new_sheet_number {
            return 0;
        }
        old.place.anchors.iter().filter(is_shared).count()
    }

    pub fn has_same_anchors(self, old: &PlacedCallout, new: &PlacedCallout) -> bool {
        let count = old.place.anchors.len();
        count > 0 && count == new.place.anchors.len() && self.shared_anchor_count(old, new) == count
    }

    /// Whether the new callout belongs to the view that the old one's has become.
    pub fn keeps_view(self, old: &PlacedCallout, new: &PlacedCallout) -> bool {
        let Some((old_view, new_view)) = old.view_bounds().zip(new.view_bounds()) else {
            return false;
        };
        let SheetPoint { x, y } = self.apply(old_view.center());
        new.sheet_number() == self.new_sheet_number
            && (new_view.left - TEXT_TOLERANCE..=new_view.right + TEXT_TOLERANCE).contains(&x)
            && (new_view.top - TEXT_TOLERANCE..=new_view.bottom + TEXT_TOLERANCE).contains(&y)
    }

    fn is_close_to(self, other: Self, callouts: &[&PlacedCallout]) -> bool {
        let agrees_on = |callout: &&PlacedCallout| {
            distance(self.apply(callout.center()), other.apply(callout.center()))
                <= 2.0 * TEXT_TOLERANCE
        };
        self.new_sheet_number == other.new_sheet_number && callouts.iter().all(agrees_on)
    }
}

pub(super) fn distance(a: SheetPoint, b: SheetPoint) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// The motion of each old callout's view, at the callout's index. The callouts of a sheet that are
/// in no view count as one view.
pub(super) fn find_view_motions(old: &CalloutSet, new: &CalloutSet) -> Vec<Option<ViewMotion>> {
    let mut motion_by_view: Vec<(&PlacedCallout, Option<ViewMotion>)> = Vec::new();
    let mut motions = Vec::with_capacity(old.callouts.len());
    for callout in &old.callouts {
        let known_view =
            motion_by_view.iter().rev().find(|(other, _)| other.is_in_same_view_as(callout));
        let motion = if let Some((_, motion)) = known_view {
            *motion
        } else {
            let on_sheet = old.on_sheet(callout.sheet_number());
            let view: Vec<_> = on_sheet.filter(|other| other.is_in_same_view_as(callout)).collect();
            let motion = find_motion(&view, new);
            motion_by_view.push((callout, motion));
            motion
        };
        motions.push(motion);
    }
    motions
}

/// `view` is the callouts of one old view.
fn find_motion(view: &[&PlacedCallout], new: &CalloutSet) -> Option<ViewMotion> {
    let mut supported_motions: Vec<(f64, ViewMotion)> = Vec::new();
    for motion in possible_motions(view, new) {
        supported_motions.push((support_for(motion, view, new), motion));
    }
    supported_motions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let &(best_support, best_motion) = supported_motions.first()?;
    let rival = supported_motions.iter().find(|(_, motion)| !motion.is_close_to(best_motion, view));
    let is_clear = rival.is_none_or(|(support, _)| best_support - support >= MIN_SUPPORT_MARGIN);
    (best_support >= MIN_SUPPORT && is_clear).then_some(best_motion)
}

fn possible_motions(view: &[&PlacedCallout], new: &CalloutSet) -> Vec<ViewMotion> {
    let sheet_number = view[0].sheet_number();
    let mut equal_pairs = Vec::new();
    for &old in view {
        let equal_count = new.with_value(old.value_hash).count();
        for other in new.with_value(old.value_hash) {
            equal_pairs.push((
                (equal_count, other.sheet_number().abs_diff(sheet_number)),
                old,
                other,
            ));
        }
    }
    // Rare values say most, and a view is most likely on a nearby sheet.
    equal_pairs.sort_by_key(|(rank, ..)| *rank);
    let mut motions = vec![ViewMotion::unmoved(sheet_number)];
    for &(_, old, other) in equal_pairs.iter().take(MAX_SUGGESTING_PAIRS) {
        motions.push(ViewMotion::between_texts(old, other));
        if let Some((from, to)) = mean(&old.place.anchors).zip(mean(&other.place.anchors)) {
            motions.push(ViewMotion::between_points(from, to, 1.0, other.sheet_number()));
        }
        motions.extend(motion_between_outlines(old, other));
    }
    let mut previous_view = None;
    for other in new.on_sheet(sheet_number) {
        if std::mem::replace(&mut previous_view, other.view_bounds()) != other.view_bounds() {
            motions.extend(motion_between_outlines(view[0], other));
        }
    }
    motions
}

/// The motion that takes one view's outline to the other's, if they have the same proportions.
fn motion_between_outlines(old: &PlacedCallout, new: &PlacedCallout) -> Option<ViewMotion> {
    let (from, to) = old.view_bounds().zip(new.view_bounds())?;
    let size =
        |view: SheetRect| SheetPoint { x: view.right - view.left, y: view.bottom - view.top };
    let (old_size, new_size) = (size(from), size(to));
    let scale = new_size.x.hypot(new_size.y) / old_size.x.hypot(old_size.y);
    let scaled_size = SheetPoint { x: scale * old_size.x, y: scale * old_size.y };
    (distance(scaled_size, new_size) <= 2.0 * ANCHOR_TOLERANCE)
        .then(|| ViewMotion::between_points(from.center(), to.center(), scale, new.sheet_number()))
}

fn mean(points: &[SheetPoint]) -> Option<SheetPoint> {
    let count = points.len() as f64;
    (!points.is_empty()).then(|| SheetPoint {
        x: points.iter().map(|point| point.x).sum::<f64>() / count,
        y: points.iter().map(|point| point.y).sum::<f64>() / count,
    })
}

fn support_for(motion: ViewMotion, view: &[&PlacedCallout], new: &CalloutSet) -> f64 {
    let mut support = 0.0;
    for old in view {
        let mut best_support: f64 = 0.0;
        for other in new.with_value(old.value_hash) {
            let is_text_in_place = motion.text_distance(old, other) <= TEXT_TOLERANCE;
            best_support =
                best_support.max(match (is_text_in_place, motion.has_same_anchors(old, other)) {
                    (true, true) => 1.5,
                    (false, false) => 0.0,
                    _ => 1.0,
                });
        }
        support += best_support;
    }
    if motion.is_close_to(ViewMotion::unmoved(view[0].sheet_number()), view) {
        support += 0.6;
    }
    let in_new_view =
        new.on_sheet(motion.new_sheet_number).find(|other| motion.keeps_view(view[0], other));
    let new_view = in_new_view.and_then(|callout| callout.place.view.as_ref());
    if let Some((old_view, new_view)) = view[0].place.view.as_ref().zip(new_view) {
        let (from, to) = (old_view.bounds, new_view.bounds);
        let top_left = motion.apply(SheetPoint { x: from.left, y: from.top });
        let bottom_right = motion.apply(SheetPoint { x: from.right, y: from.bottom });
        let edge_offsets = [
            top_left.x - to.left,
            top_left.y - to.top,
            bottom_right.x - to.right,
            bottom_right.y - to.bottom,
        ];
        // Any two round views can be scaled to fit, so a scaled outline says less.
        let support_per_edge = if (motion.scale - 1.0).abs() < 0.02 { 0.5 } else { 0.25 };
        let kept_edges = edge_offsets.iter().filter(|offset| offset.abs() <= ANCHOR_TOLERANCE);
        support += support_per_edge * kept_edges.count() as f64;
        if let Some((old_name, new_name)) = old_view.name.as_ref().zip(new_view.name.as_ref()) {
            support += if old_name == new_name { 0.5 } else { -1.0 };
        }
    }
    support
}
