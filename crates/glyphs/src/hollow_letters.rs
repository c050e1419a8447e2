//! Treats letters as filled whose outlines are only stroked, as a plotter draws a TrueType font.

use kurbo::Point;
use rustc_hash::FxHashMap;

use crate::center_lines::{length, signed_area};
use crate::figure::{Figure, Pen};
use crate::polygons::contains_polygon;

/// A part's outline may look like one hollow letter, but not like this many in rows.
const MIN_LETTER_COUNT: usize = 6;

pub(crate) fn fill_hollow_letters(figures: &mut Vec<Figure>) {
    let mut loops: Vec<Option<Vec<Point>>> = figures.iter().map(closed_loop).collect();
    let is_letter = |index: usize| {
        loops[index]
            .as_ref()
            .is_some_and(|points| points.len() > 10 && is_thin(points, &figures[index], 2.6))
    };
    let mut counts: FxHashMap<Pen, usize> = FxHashMap::default();
    for index in (1..figures.len()).filter(|&index| is_letter(index) && is_letter(index - 1)) {
        let (first, second) = (&figures[index - 1], &figures[index]);
        if (0.3..1.3)
            .contains(&(length(first.bounds.center() - second.bounds.center()) / first.size()))
            && first.points().count() != second.points().count()
        {
            *counts.entry(first.pen).or_default() += 1;
        }
    }
    counts.retain(|_, count| *count >= MIN_LETTER_COUNT);
    for index in 0..figures.len() {
        let pen = figures[index].pen;
        let Some(outer) = loops[index].clone().filter(|_| counts.contains_key(&pen)) else {
            continue;
        };
        let mut polygons = vec![outer];
        for other in index.saturating_sub(2)..figures.len().min(index + 3) {
            if other != index
                && let Some(inner) = &loops[other]
                && contains_polygon(&polygons[0], inner)
            {
                polygons.extend(loops[other].take());
                let ids = std::mem::take(&mut figures[other].subpath_ids);
                figures[index].subpath_ids.extend(ids);
            }
        }
        if polygons.len() > 1 || is_thin(&polygons[0], &figures[index], 0.0) {
            loops[index] = None;
            figures[index].polygons = polygons;
            figures[index].pen = Pen { width: None, ..pen };
        }
    }
    figures.retain(|figure| !figure.subpath_ids.is_empty());
}

/// The points of a stroked figure that is one closed line, in however many pieces it is drawn.
fn closed_loop(figure: &Figure) -> Option<Vec<Point>> {
    let meet = |a: Point, b: Point| (a - b).hypot2() < 1e-3;
    let (first, last) = (figure.polygons.first()?, figure.polygons.last()?);
    let is_chain =
        figure.polygons.windows(2).all(|pair| meet(pair[0][pair[0].len() - 1], pair[1][0]));
    (!figure.pen.is_fill() && is_chain && meet(first[0], last[last.len() - 1]))
        .then(|| figure.polygons.concat())
}

/// Whether a loop encloses only thin strokes, and is at least `min_length` times its size long.
fn is_thin(points: &[Point], figure: &Figure, min_length: f64) -> bool {
    let perimeter = figure.line_length();
    let stroke_width = 2.0 * signed_area(points).abs() / perimeter;
    perimeter > min_length * figure.size() && (0.03..0.17).contains(&(stroke_width / figure.size()))
}
