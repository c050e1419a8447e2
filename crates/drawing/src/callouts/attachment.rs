//! Finds the dimension line, leader or ordinate line that ties a text to the part.

use kurbo::{Line, Point, Rect};

use super::arrowheads::{Arrowheads, find_dot_or_tick};
use super::axes::{distance_to_line, distance_to_rect, is_level, square_around, y_at};
use super::phrase::Phrase;
use crate::line_index::{LineIndex, Segment};

/// Only so many of the nearest lines are followed.
const MAX_CANDIDATES: usize = 10;
/// An arc may be drawn as this many straight pieces.
const MAX_TRACED_SEGMENTS: usize = 200;
const MAX_BENDS: usize = 3;
/// A line is broken where it crosses a text, and in some systems where it crosses another line.
const MAX_BREAKS: usize = 2;
pub(super) const MAX_BREAK_LENGTH: f64 = 6.0;
/// In radians.
const MAX_TOTAL_TURN: f64 = 4.5;
/// How far from its text a leader may turn sharply, in text heights.
const MAX_SHOULDER_LENGTH: f64 = 8.0;
/// The widest gap in a dimension line, such as that between two arrowheads that point inward.
const MAX_GAP: f64 = 20.0;

#[derive(Debug, Clone)]
pub(super) struct Attachment {
    pub kind: AttachmentKind,
    pub placement: Placement,
    /// The piece of it that is nearest to the text.
    pub line: Line,
    /// Where its arrowheads point, or else where the line ends.
    pub ends: Vec<Point>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum AttachmentKind {
    DimensionLine,
    /// A line with one arrowhead or dot.
    Leader,
    /// A line with no arrowhead that ends at the text, as that of an ordinate does.
    PlainLine,
}

/// Where a line is, as seen from its text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Placement {
    Under,
    Over,
    /// It ends at the start or the end of the text.
    Beside,
    /// It ends above or below the text, and points at it.
    Across,
    /// It runs behind the text, or upright past its side.
    Through,
}

impl Attachment {
    pub fn has_arrowhead(&self) -> bool {
        self.kind != AttachmentKind::PlainLine
    }

    /// Whether it has an arrowhead, and does more than pass the text by.
    pub fn is_sure_arrow(&self) -> bool {
        self.has_arrowhead() && !matches!(self.placement, Placement::Over | Placement::Through)
    }

    pub fn is_dimension_line(&self) -> bool {
        self.kind == AttachmentKind::DimensionLine && self.placement != Placement::Over
    }

    pub fn is_same_line_as(&self, other: &Self) -> bool {
        self.line == other.line || self.line == other.line.reversed() || self.has_ends_of(other)
    }

    pub fn has_ends_of(&self, other: &Self) -> bool {
        other.ends.iter().all(|end| self.ends.iter().any(|own_end| own_end.distance(*end) < 0.1))
    }
}

struct Candidate {
    /// In text heights, with a handicap for the less usual placements.
    distance: f64,
    placement: Placement,
    segment_index: usize,
    /// From the text outward.
    line: Line,
}

/// What following a line in one direction has come to.
struct Trace {
    tips: Vec<Point>,
    end: Point,
    length: f64,
}

/// The lines of a sheet, with the arrowheads among them.
pub(super) struct Linework<'a> {
    pub lines: &'a LineIndex,
    pub arrowheads: Arrowheads,
    /// The usual height of the sheet's digits.
    pub text_height: f64,
}

impl Linework<'_> {
    pub fn find_attachment(&self, phrase: &Phrase) -> Option<Attachment> {
        let attachment = self.follow_candidates(phrase, self.find_candidates(phrase));
        if attachment.as_ref().is_some_and(|line| {
            line.placement != Placement::Over && line.has_arrowhead()
                || line.placement == Placement::Beside
        }) {
            return attachment;
        }
        self.find_arrowheads_around(phrase).or(attachment)
    }

    /// Two arrowheads that point at a text between them need no line there.
    fn find_arrowheads_around(&self, phrase: &Phrase) -> Option<Attachment> {
        let (center, height) = (phrase.center(), phrase.height);
        for arrowhead in self.arrowheads.near(phrase.surroundings(MAX_GAP / 2.0, MAX_GAP / 2.0)) {
            let offset = center - arrowhead.tip;
            let ahead = offset.dot(arrowhead.direction);
            if arrowhead.is_slender
                && ahead > 0.0
                && offset.cross(arrowhead.direction).abs() < 0.6 * height
                && let Some(other_tip) = self.other_tip(arrowhead.tip, height)
                && other_tip.distance(arrowhead.tip) > ahead
            {
                return Some(Attachment {
                    kind: AttachmentKind::DimensionLine,
                    placement: Placement::Across,
                    line: arrowhead.axis(),
                    ends: vec![arrowhead.tip, other_tip],
                });
            }
        }
        None
    }

    /// A frame's leader starts on its outline. The line of a datum symbol is no leader.
    pub fn find_leader_of_frame(&self, outline: &Phrase) -> Option<Attachment> {
        let mut candidates = self.find_candidates(outline);
        candidates.retain(|candidate| {
            let start = outline.axes.local_point(candidate.line.p0);
            matches!(candidate.placement, Placement::Beside | Placement::Across)
                && distance_to_rect(start, outline.extent) < 0.3 * outline.height
        });
        let is_arrowhead_or_dot =
            |tip: &Point| self.arrowheads.at(*tip).is_none_or(|arrowhead| arrowhead.is_slender);
        self.follow_candidates(outline, candidates)
            .filter(|leader| leader.has_arrowhead() && leader.ends.iter().all(is_arrowhead_or_dot))
    }

    fn follow_candidates(
        &self,
        phrase: &Phrase,
        mut candidates: Vec<Candidate>,
    ) -> Option<Attachment> {
        candidates.truncate(MAX_CANDIDATES);
        let mut plain_line: Option<(Attachment, f64)> = None;
        for candidate in
            candidates.iter().filter(|candidate| !self.arrowheads.is_edge(candidate.line))
        {
            let Candidate { placement, segment_index, line, .. } = *candidate;
            let mut traces = vec![self.trace(phrase, segment_index, line)];
            if matches!(placement, Placement::Under | Placement::Over | Placement::Through) {
                traces.push(self.trace(phrase, segment_index, line.reversed()));
            } else if let Some(opposite) = find_opposite(candidate, &candidates) {
                traces.push(self.trace(phrase, opposite.segment_index, opposite.line));
            }
            let mut tips = choose_tips(phrase, &traces);
            if let [tip] = tips[..] {
                tips.extend(self.other_tip(tip, phrase.height));
            }
            if !tips.is_empty() {
                let is_leader = tips.len() == 1;
                let kind =
                    if is_leader { AttachmentKind::Leader } else { AttachmentKind::DimensionLine };
                let attachment = Attachment { kind, placement, line, ends: tips };
                // The line of a neighbor may pass farther off than an ordinate's own.
                return match plain_line {
                    Some((plain, distance))
                        if is_surer(plain.placement, placement, candidate.distance - distance) =>
                    {
                        Some(plain)
                    }
                    _ => Some(attachment),
                };
            }
            if plain_line.is_none()
                && let Some(end) = plain_line_end(phrase, candidate, &traces)
            {
                let kind = AttachmentKind::PlainLine;
                plain_line = Some((
                    Attachment { kind, placement, line, ends: vec![end] },
                    candidate.distance,
                ));
            }
        }
        plain_line.map(|(attachment, _)| attachment)
    }

    /// The second arrowhead of a dimension line that is left out between the two.
    fn other_tip(&self, tip: Point, height: f64) -> Option<Point> {
        let direction = self.arrowheads.at(tip)?.direction;
        self.arrowheads.tip_ahead(tip, direction, MAX_GAP * height)
    }

    /// The tips of the arrowheads near a text that has been moved off its dimension line.
    pub fn nearby_tips(&self, phrase: &Phrase) -> Vec<Point> {
        let mut tips = Vec::new();
        for arrowhead in self.arrowheads.near(phrase.surroundings(2.5, 2.5)) {
            let middle = phrase.axes.local_point(arrowhead.axis().midpoint());
            if arrowhead.is_slender && distance_to_rect(middle, phrase.extent) < 2.5 * phrase.height
            {
                tips.push(arrowhead.tip);
            }
        }
        tips.truncate(2);
        tips
    }

    fn find_candidates(&self, phrase: &Phrase) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        let is_solid = |segment: &Segment| !segment.is_filled && !segment.is_dashed;
        for segment_index in self.lines.indexes_near(phrase.surroundings(2.5, 1.8), is_solid) {
            let segment = &self.lines.segments()[segment_index];

            let local = phrase.axes.local_line(segment.line);
            if let Some((placement, distance)) =
                passing_placement(phrase, local).or_else(|| crossing_placement(phrase, local))
            {
                candidates.push(Candidate {
                    distance,
                    placement,
                    segment_index,
                    line: segment.line,
                });
                continue;
            }
            for (local, line) in
                [(local, segment.line), (local.reversed(), segment.line.reversed())]
            {
                if let Some((placement, distance)) = ending_placement(phrase, local)
                    && !self.is_continued_backward(segment_index, line, phrase.height)
                    && !self.points_back(line, phrase.height)
                {
                    candidates.push(Candidate { distance, placement, segment_index, line });
                }
            }
        }
        candidates.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        candidates
    }

    /// Whether a line has an arrowhead at its start, and so comes from some other text.
    fn points_back(&self, line: Line, height: f64) -> bool {
        let direction = (line.p1 - line.p0).normalize();
        self.arrowheads.near(square_around(line.p0, 0.1 * height)).any(|arrowhead| {
            arrowhead.is_slender
                && arrowhead.direction.dot(direction) < -0.96
                && distance_to_line(line.p0, arrowhead.axis()) < 0.1 * height
        })
    }

    /// Whether a line goes on toward the text, so that its end is only a joint.
    fn is_continued_backward(&self, segment_index: usize, line: Line, height: f64) -> bool {
        self.next_segment(line.reversed(), &[segment_index], height)
            .is_some_and(|(_, _, cosine)| cosine > 0.9)
    }

    /// Follows a line to its second arrowhead or its end.
    fn trace(&self, phrase: &Phrase, first_index: usize, first_line: Line) -> Trace {
        let height = phrase.height;
        let mut trace = Trace { tips: Vec::new(), end: first_line.p1, length: 0.0 };
        let mut visited = vec![first_index];
        let mut break_count = 0;
        let (mut line, mut bend_count, mut total_turn) = (first_line, 0, 0.0);
        loop {
            for tip in self.arrowheads.tips_on(line, height) {
                if trace.tips.iter().all(|other| other.distance(tip) > 0.05 * height) {
                    trace.tips.push(tip);
                }
            }
            if break_count == 0 {
                trace.end = line.p1;
            }
            trace.length += line.length();
            if trace.tips.len() >= 2 || visited.len() >= MAX_TRACED_SEGMENTS {
                return trace;
            }
            let next = self.next_segment(line, &visited, height);
            let is_smooth = next.is_some_and(|(_, _, cosine)| cosine > 0.94);
            if (!is_smooth || line.length() > height)
                && trace.length > height
                && let Some(end) = find_dot_or_tick(self.lines, line, height)
            {
                if trace.tips.iter().all(|other| other.distance(end) > 0.5 * height) {
                    trace.tips.push(end);
                }
                return trace;
            }
            let beyond_break = || {
                let may_be_broken =
                    trace.tips.is_empty() && line.length() > height && break_count < MAX_BREAKS;
                let (index, piece) =
                    may_be_broken.then(|| next_piece(self.lines, line, height))??;
                Some((index, piece, 1.0))
            };
            let Some((next_index, next_line, cosine)) = next.or_else(beyond_break) else {
                return trace;
            };
            break_count += usize::from(next.is_none());
            if !is_smooth && next.is_some() {
                bend_count += 1;
                let distance = distance_to_rect(phrase.axes.local_point(line.p1), phrase.extent);
                let is_corner =
                    cosine < 0.3 && distance > MAX_SHOULDER_LENGTH * height || cosine < -0.998;
                if !trace.tips.is_empty()
                    || is_corner
                    || self.is_junction(line, next_line, height)
                    || bend_count > MAX_BENDS
                {
                    return trace;
                }
            }
            // What curls up is a detail of the part.
            total_turn += cosine.min(1.0).acos();
            if total_turn > MAX_TOTAL_TURN {
                return trace;
            }
            visited.push(next_index);
            line = next_line;
        }
    }

    /// Whether `next` goes on to the other side of the end of `line` too, so that this is no bend.
    fn is_junction(&self, line: Line, next: Line, height: f64) -> bool {
        let behind = line.p1 - (next.p1 - next.p0).normalize() * 0.3 * height;
        let passes = |line: Line| {
            [behind, next.p0].iter().all(|&point| distance_to_line(point, line) < 0.04 * height)
        };
        !passes(line)
            && self
                .lines
                .segments_near(square_around(behind, 0.02 * height))
                .any(|segment| passes(segment.line))
    }

    /// The segment that starts where `line` ends and turns least, with the cosine of that turn.
    fn next_segment(
        &self,
        line: Line,
        visited: &[usize],
        height: f64,
    ) -> Option<(usize, Line, f64)> {
        let tolerance = 0.04 * height;
        let direction = (line.p1 - line.p0).normalize();
        let mut best: Option<(usize, Line, f64)> = None;
        for index in
            self.lines.indexes_near(square_around(line.p1, tolerance), |segment| !segment.is_filled)
        {
            let segment = &self.lines.segments()[index];
            if visited.contains(&index) {
                continue;
            }
            for next in [segment.line, segment.line.reversed()] {
                let cosine = (next.p1 - next.p0).normalize().dot(direction);
                if next.p0.distance(line.p1) <= tolerance && best.is_none_or(|best| cosine > best.2)
                {
                    best = Some((index, next, cosine));
                }
            }
        }
        best
    }
}

/// The nearest segment that goes on in line with `line` after a break.
pub(super) fn next_piece(lines: &LineIndex, line: Line, height: f64) -> Option<(usize, Line)> {
    let direction = (line.p1 - line.p0).normalize();
    let gap = Line::new(line.p1, line.p1 + direction * MAX_BREAK_LENGTH * height);
    let tolerance = 0.02 * height;
    let area = Rect::from_points(gap.p0, gap.p1).inflate(tolerance, tolerance);
    let mut pieces = Vec::new();
    for index in lines.indexes_near(area, |segment| !segment.is_filled && !segment.is_curved) {
        let segment = lines.segments()[index].line;
        for piece in [segment, segment.reversed()] {
            if distance_to_line(piece.p0, gap) < tolerance
                && (piece.p1 - piece.p0).normalize().dot(direction) > 0.9999
            {
                pieces.push((index, piece));
            }
        }
    }
    pieces.into_iter().min_by(|a, b| a.1.p0.distance(line.p1).total_cmp(&b.1.p0.distance(line.p1)))
}

/// The placement of a local line that runs along the text, and its distance.
fn passing_placement(phrase: &Phrase, line: Line) -> Option<(Placement, f64)> {
    let Phrase { extent, height, .. } = *phrase;
    let slope = ((line.p1.y - line.p0.y) / (line.p1.x - line.p0.x)).abs();
    // The piece of an arc under an angle is not quite level.
    if slope > if line.length() < 4.0 * height { 0.3 } else { 0.06 } {
        return None;
    }
    let inset = (0.3 * height).min(extent.width() / 2.0);
    let places = [extent.center().x, extent.x0 + inset, extent.x1 - inset];
    let (place, y) =
        places.iter().enumerate().find_map(|(place, &x)| Some((place, y_at(line, x)?)))?;
    let handicap = if place == 0 { 0.0 } else { 0.5 };
    let (below, above) = ((extent.y0 - y) / height, (y - extent.y1) / height);
    if (-0.2..1.15).contains(&below) {
        Some((Placement::Under, 0.6 * below.abs() + handicap))
    } else if (0.0..1.0).contains(&above) {
        Some((Placement::Over, 2.0 + above + handicap))
    } else if phrase.is_tall && below < 0.0 && above < 0.0 && is_level(line) {
        Some((Placement::Under, 1.0 + handicap))
    } else {
        None
    }
}

/// The placement of a local line that passes behind a text or close by it, and its distance.
fn crossing_placement(phrase: &Phrase, line: Line) -> Option<(Placement, f64)> {
    let Phrase { extent, height, .. } = *phrase;
    let center = extent.center();
    let (start, end) = (line.p0 - center, line.p1 - center);
    let span = line.p1 - line.p0;
    let reach = if is_level(line) {
        0.4 * height
    } else {
        (span.y / span.length()).abs() * (extent.width() / 2.0 + height)
    };
    let passes =
        start.dot(span) < -height * span.length() && end.dot(span) > height * span.length();
    let distance = distance_to_line(center, line);
    (passes && distance < reach).then_some((Placement::Through, 3.0 + distance / reach))
}

/// The placement of a local line that starts near the text and leads away, and its distance.
fn ending_placement(phrase: &Phrase, line: Line) -> Option<(Placement, f64)> {
    let Phrase { extent, height, .. } = *phrase;
    let distance = distance_to_rect(line.p0, extent) / height;
    if distance > 2.2 || distance_to_rect(line.p1, extent) / height < distance + 0.02 {
        return None;
    }
    let is_at_side = line.p0.x < extent.x0 + 0.3 * height || line.p0.x > extent.x1 - 0.3 * height;
    let band = extent.y0 - 0.6 * height..extent.y1 + 0.25 * height;
    if is_level(line) {
        let offset = ((line.p0.y - extent.center().y).abs() / extent.height()).min(0.5);
        return (is_at_side && band.contains(&line.p0.y))
            .then_some((Placement::Beside, 0.5 * distance + offset));
    }
    let backward = (line.p0 - line.p1).normalize() * height;
    let target: Rect = extent.inflate(0.15 * height, 0.15 * height);
    let points_at_text =
        (0..=10).any(|step| target.contains(line.p0 + backward * (0.25 * f64::from(step))));
    (distance < 1.6 && (points_at_text || distance < 0.5))
        .then_some((Placement::Across, 0.6 + distance))
}

/// Whether a line with no arrowhead is more likely a text's own than one that has an arrowhead, and
/// is farther off by `margin`.
fn is_surer(plain: Placement, arrowed: Placement, margin: f64) -> bool {
    match (plain, arrowed) {
        (Placement::Beside | Placement::Under, Placement::Over | Placement::Through) => true,
        (Placement::Beside, Placement::Across | Placement::Beside) => margin > 0.4,
        _ => false,
    }
}

/// The other half of a dimension line that is broken for its text.
fn find_opposite<'a>(candidate: &Candidate, candidates: &'a [Candidate]) -> Option<&'a Candidate> {
    let direction = (candidate.line.p1 - candidate.line.p0).normalize();
    candidates.iter().find(|other| {
        let other_direction = (other.line.p1 - other.line.p0).normalize();
        let across = (candidate.line.p0 - other.line.p0).normalize();
        matches!(other.placement, Placement::Beside | Placement::Across)
            && other_direction.dot(direction) < -0.7
            && across.dot((direction - other_direction).normalize()) > 0.98
    })
}

/// The nearest tip on each side of the text, or else the two nearest on one side.
fn choose_tips(phrase: &Phrase, traces: &[Trace]) -> Vec<Point> {
    let center = phrase.center();
    let mut tips: Vec<Point> = traces.iter().flat_map(|trace| trace.tips.clone()).collect();
    tips.sort_by(|a, b| a.distance(center).total_cmp(&b.distance(center)));
    let Some(&nearest) = tips.first() else { return tips };
    tips.retain(|tip| tip.distance(nearest) > 0.05 * phrase.height);
    let is_opposite = |tip: &&Point| (center - nearest).dot(**tip - nearest) > 0.0;
    let second = tips.iter().find(is_opposite).or(tips.first());
    [nearest].into_iter().chain(second.copied()).collect()
}

/// The far end of a line with no arrowhead, if the line starts at the text.
fn plain_line_end(phrase: &Phrase, candidate: &Candidate, traces: &[Trace]) -> Option<Point> {
    let distance = |trace: &Trace| {
        distance_to_rect(phrase.axes.local_point(trace.end), phrase.extent) / phrase.height
    };
    let farthest = traces.iter().max_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let starts_at_text = match candidate.placement {
        Placement::Beside => true,
        Placement::Across => candidate.distance < 1.5,
        Placement::Under => traces.iter().any(|trace| distance(trace) < 1.5),
        Placement::Over | Placement::Through => false,
    };
    (starts_at_text && distance(farthest) > 1.2).then_some(farthest.end)
}
