//! An annotation drawn in lines, for a format that carries pictures of text and not the text.

use std::f64::consts::TAU;

use super::layout::{
    Annotation, LEADER_HEAD_HEIGHT, Leader, LeaderHead, ROW_HEIGHT, TEXT_HEIGHT, character_width,
};

/// A polyline, whose points are measured from the annotation's origin.
pub type Polyline = Vec<[f64; 2]>;

/// The strokes of an annotation's text, its frame and its leader.
pub fn polylines(annotation: &Annotation) -> Vec<Polyline> {
    let mut lines = Vec::new();
    for compartment in &annotation.compartments {
        let [mut left, baseline] = compartment.text_origin;
        for character in compartment.text.chars() {
            // A letter is narrowed to leave a gap before the next.
            let x_scale = if character.is_ascii() { 0.8 } else { 1.0 };
            let transform = |[x, y]: [f64; 2]| {
                [left + x * GRID_SQUARE_SIZE * x_scale, baseline + y * GRID_SQUARE_SIZE]
            };
            lines.extend(
                glyph_strokes(character).map(|line| line.into_iter().map(transform).collect()),
            );
            left += character_width(character);
        }
        if annotation.is_framed {
            let (left, right, top) =
                (compartment.left, compartment.left + compartment.width, ROW_HEIGHT);
            lines.push(vec![[left, 0.0], [right, 0.0], [right, top], [left, top], [left, 0.0]]);
        }
    }
    if let Some(Leader { tip, elbow, tail, .. }) = annotation.leader {
        lines.push([Some(tip), elbow, Some(tail)].into_iter().flatten().collect());
    }
    lines
}

/// The corners of a leader's filled head, counterclockwise. It is convex.
pub fn head_outline(&Leader { head, tip: [x, y], elbow, tail }: &Leader) -> Polyline {
    let [to_x, to_y] = elbow.unwrap_or(tail);
    let (sin, cos) = (to_y - y).atan2(to_x - x).sin_cos();
    let outline = match head {
        LeaderHead::Arrow => vec![[0.0, 0.0], [1.0, -0.17], [1.0, 0.17]],
        LeaderHead::Triangle => vec![[0.0, 0.58], [0.0, -0.58], [1.0, 0.0]],
        LeaderHead::Dot => circle([0.0; 2], 0.25).split_off(1),
    };
    let transform = |point: [f64; 2]| {
        let [along, across] = point.map(|coordinate| coordinate * LEADER_HEAD_HEIGHT);
        [x + along * cos - across * sin, y + along * sin + across * cos]
    };
    outline.into_iter().map(transform).collect()
}

/// Glyphs are drawn on a grid six squares high.
const GRID_SQUARE_SIZE: f64 = TEXT_HEIGHT / 6.0;

fn glyph_strokes(character: char) -> impl Iterator<Item = Polyline> {
    // Each pair of digits is an x and a y, and a comma lifts the pen.
    let (strokes, circle_radius) = match character {
        ' ' => ("", None),
        '0' => ("10 30 41 45 36 16 05 01 10", None),
        '1' => ("15 26 20, 10 30", None),
        '2' => ("05 16 36 45 44 00 40", None),
        '3' => ("05 16 36 45 44 33 23, 33 42 41 30 10 01", None),
        '4' => ("30 36 02 42", None),
        '5' => ("46 06 04 34 43 41 30 10 01", None),
        '6' => ("36 26 04 01 10 30 41 43 34 04", None),
        '7' => ("06 46 10", None),
        '8' => ("13 04 05 16 36 45 44 33 13 02 01 10 30 41 42 33", None),
        '9' => ("10 20 42 45 36 16 05 03 12 42", None),
        '.' => ("10 20 21 11 10", None),
        '+' => ("03 43, 21 25", None),
        '-' => ("03 43", None),
        '/' => ("10 36", None),
        'A' => ("00 26 40, 12 32", None),
        'B' => ("03 33 44 45 36 06 00 30 41 42 33", None),
        'X' => ("00 46, 06 40", None),
        '⏥' => ("01 51 75 25 01", None),
        '⟂' => ("00 60, 30 36", None),
        '∥' => ("00 36, 30 66", None),
        '⌖' => ("03 63, 30 36", Some(2.0)),
        '⌀' => ("10 56", Some(2.5)),
        'Ⓜ' => ("11 15 32 55 51", Some(3.6)),
        _ => panic!("the design uses `{character}`, which has no strokes"),
    };
    let point = |pair: &str| [0, 1].map(|index| f64::from(pair.as_bytes()[index] - b'0'));
    let lines = strokes.split_terminator(',');
    let lines = lines.map(move |line| line.split_whitespace().map(point).collect());
    lines.chain(circle_radius.map(|radius| circle([3.0; 2], radius)))
}

/// A closed polyline: its last point repeats its first.
fn circle([x, y]: [f64; 2], radius: f64) -> Polyline {
    const SIDE_COUNT: u8 = 20;
    let corner = |index| {
        let (sin, cos) = (TAU * f64::from(index) / f64::from(SIDE_COUNT)).sin_cos();
        [x + radius * cos, y + radius * sin]
    };
    (0..=SIDE_COUNT).map(corner).collect()
}
