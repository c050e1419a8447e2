//! Finds what is drawn beside a value and is no glyph: brackets, and whatever may be a symbol or a
//! box that was not recognized.

use kurbo::{Line, Rect};

use super::attachment::Linework;
use super::axes::{distance_to_line, is_level, x_at, y_at};
use super::phrase::{Phrase, Spacing};

/// Short lines that stand together, in the axes of a text.
struct Mark {
    bounds: Rect,
    lines: Vec<Line>,
}

/// Whether something of the size of a character is drawn just before, within or just after a text.
pub(super) fn has_stray_symbol(phrase: &Phrase, text: &str, linework: &Linework) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    find_marks(phrase, linework).iter().any(|mark| {
        let bounds = mark.bounds;
        let gap_before = (extent.x0 - bounds.x1) / height;
        let gap_after = (bounds.x0 - extent.x1) / height;
        let is_read = bracket_of(mark, phrase)
            .is_some_and(|bracket| text.contains(bracket) || phrase.text.ends_with(')'));
        mark.lines.len() >= 2
            && !is_triangle(mark)
            && gap_before < 1.5
            && gap_after < 1.0
            && (extent.y0..extent.y1).contains(&bounds.center().y)
            && (0.55 * height..2.2 * height).contains(&bounds.height())
            && (0.15 * height..2.4 * height).contains(&bounds.width())
            && !is_read
    })
}

/// The pairs of brackets that are drawn as lines around a text or a part of it, as words.
pub(super) fn find_drawn_brackets(phrase: &Phrase, linework: &Linework) -> Vec<Phrase> {
    let mut words = Vec::new();
    let mut opening: Option<(char, Rect)> = None;
    for mark in find_marks(phrase, linework) {
        let Some(bracket) = bracket_of(&mark, phrase) else { continue };
        let Some((first, first_bounds)) = opening.replace((bracket, mark.bounds)) else { continue };
        if !matches!((first, bracket), ('(', ')') | ('[', ']'))
            || (first_bounds.height() - mark.bounds.height()).abs() > 0.1 * phrase.height
        {
            continue;
        }
        for (text, bounds) in [(first, first_bounds), (bracket, mark.bounds)] {
            words.push(Phrase {
                text: text.to_string(),
                extent: Rect { y0: phrase.extent.y0, y1: phrase.extent.y1, ..bounds },
                run_indexes: Vec::new(),
                // No word continues a bracket in a run.
                last_character: usize::MAX - 1,
                spacing: Spacing::StartOfRun,
                is_tall: false,
                review: None,
                ..phrase.clone()
            });
        }
    }
    words
}

/// Whether an arc bulges away from the end or the start of a text, whatever other lines touch it.
pub(super) fn has_round_bracket(phrase: &Phrase, linework: &Linework, is_at_end: bool) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    let local_lines = phrase.local_lines(linework.lines, 1.3, 0.3);
    let gaps_at = |offset: f64| {
        let places = local_lines
            .iter()
            .filter_map(|line| x_at(*line, extent.center().y + offset * extent.height()));
        let gaps = places.map(|x| (if is_at_end { x - extent.x1 } else { extent.x0 - x }) / height);
        gaps.filter(|gap| (-0.3..1.3).contains(gap)).collect::<Vec<_>>()
    };
    let (low_gaps, high_gaps) = (gaps_at(-0.5), gaps_at(0.5));
    gaps_at(0.02).into_iter().any(|middle| {
        let curves_back = |gap: &f64| (0.02..0.4).contains(&(middle - gap));
        low_gaps.iter().any(curves_back) && high_gaps.iter().any(curves_back)
    })
}

/// Companies mark a critical dimension with a triangle, which changes none of its limits.
fn is_triangle(mark: &Mark) -> bool {
    let [a, b, c] = mark.lines[..] else { return false };
    let perimeter = a.length() + b.length() + c.length();
    [(a, b), (b, c), (c, a)].iter().all(|(line, next)| {
        let gap = [next.p0, next.p1].map(|end| end.distance(line.p0).min(end.distance(line.p1)));
        gap[0].min(gap[1]) < 0.01 * perimeter
    })
}

fn bracket_of(Mark { bounds, lines }: &Mark, phrase: &Phrase) -> Option<char> {
    if bounds.height() < 0.95 * phrase.height
        || !(0.06..0.4).contains(&(bounds.width() / bounds.height()))
    {
        return None;
    }
    // From 0 at the left to 1 at the right, if just one line passes that fraction of the height.
    let place_at = |fraction: f64| {
        let mut places =
            lines.iter().filter_map(|line| x_at(*line, bounds.y0 + fraction * bounds.height()));
        let x = places.next()?;
        places
            .all(|other| (other - x).abs() < 0.2 * bounds.width())
            .then_some((x - bounds.x0) / bounds.width())
    };
    let (low, middle, high) = (place_at(0.06)?, place_at(0.49)?, place_at(0.94)?);
    if (low - high).abs() > 0.2 || (0.15..0.85).contains(&middle) {
        return None;
    }
    let is_round = (low - middle).abs() > 0.35;
    let has_two_ends = [bounds.y0, bounds.y1].iter().all(|y| {
        lines.iter().any(|line| is_level(*line) && (line.p0.y - y).abs() < 0.05 * bounds.height())
    });
    match (is_round, middle < 0.5) {
        (true, true) => Some('('),
        (true, false) => Some(')'),
        (false, true) => has_two_ends.then_some('['),
        (false, false) => has_two_ends.then_some(']'),
    }
}

/// The marks in line with a text, from left to right.
fn find_marks(phrase: &Phrase, linework: &Linework) -> Vec<Mark> {
    let Phrase { extent, height, .. } = *phrase;
    let band = extent.inflate(3.2 * height, 0.8 * height);
    let area = phrase.axes.sheet_bounds(band);
    let arrowheads: Vec<_> =
        linework.arrowheads.near(area).filter(|arrowhead| arrowhead.is_slender).collect();
    let mut short_lines = Vec::new();
    let mut other_lines = Vec::new();
    for segment in linework.lines.segments_near(area) {
        let line = phrase.axes.local_line(segment.line);
        let size = linework.lines.subpath_bounds(segment).size().max_side();
        let is_of_arrowhead = arrowheads.iter().any(|arrowhead| {
            [segment.line.p0, segment.line.p1]
                .iter()
                .all(|&end| distance_to_line(end, arrowhead.axis()) < 0.45 * arrowhead.length)
                && (segment.is_filled || segment.line.length() > 0.25 * arrowhead.length)
        });
        let is_side_of_box = phrase.is_boxed
            && line.length() > 1.1 * height
            && (is_level(line) || (line.p0.x - line.p1.x).abs() < 0.05 * height);
        if size > extent.height() + 1.8 * height
            || !band.contains(line.p0)
            || !band.contains(line.p1)
        {
            other_lines.push(line);
        } else if !is_of_arrowhead && !is_side_of_box {
            short_lines.push(line);
        }
    }
    let margin = 0.05 * height;
    let mut marks = group_touching(short_lines, margin);
    // What goes on beyond the text's line is a detail of the part.
    marks.retain(|mark| {
        !other_lines.iter().flat_map(|line| [line.p0, line.p1]).any(|end| {
            mark.bounds.inflate(margin, margin).contains(end)
                && mark
                    .lines
                    .iter()
                    .any(|line| end.distance(line.p0).min(end.distance(line.p1)) < margin / 2.0)
        })
    });
    marks.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    marks
}

/// Groups the lines whose rectangles touch.
fn group_touching(lines: Vec<Line>, margin: f64) -> Vec<Mark> {
    let mut marks: Vec<Mark> = Vec::new();
    for line in lines {
        let mut joined = Mark { bounds: Rect::from_points(line.p0, line.p1), lines: vec![line] };
        while let Some(position) = marks
            .iter()
            .position(|mark| mark.bounds.inflate(margin, margin).overlaps(joined.bounds))
        {
            let mut mark = marks.swap_remove(position);
            mark.bounds = mark.bounds.union(joined.bounds);
            mark.lines.append(&mut joined.lines);
            joined = mark;
        }
        marks.push(joined);
    }
    marks
}

/// Whether a line just as long as a text runs close above it and turns down at an end, as the top
/// of a basic dimension's box does.
pub(super) fn has_partial_box(phrase: &Phrase, linework: &Linework) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    let mut local_lines = Vec::new();
    for segment in linework.lines.segments_near(phrase.surroundings(1.5, 1.0)) {
        local_lines.push(phrase.axes.local_line(segment.line));
    }
    local_lines.iter().any(|top| {
        let is_top = is_level(*top)
            && y_at(*top, extent.center().x)
                .is_some_and(|y| (extent.y1..extent.y1 + height).contains(&y))
            && (extent.width()..extent.width() + 2.5 * height).contains(&top.length());
        let is_side = |side: Line| {
            let drop = side.p0.y - side.p1.y;
            side.p0.distance(top.p0).min(side.p0.distance(top.p1)) < 0.15 * height
                && (extent.height()..extent.height() + 2.0 * height).contains(&drop)
                && (side.p0.x - side.p1.x).abs() < 0.7 * drop
        };
        is_top && local_lines.iter().any(|side| is_side(*side) || is_side(side.reversed()))
    })
}
