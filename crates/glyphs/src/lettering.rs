//! Finds the rows of letters and digits that are drawn as outlines or strokes.
//!
//! A row starts from one figure that is clearly a letter in some direction, and counts only if it
//! has enough that a part's lines do not have by chance.

use kurbo::{Line, Point, Vec2};

use crate::baseline::Baseline;
use crate::center_lines::length;
use crate::figure::{Figure, Pen};
use crate::figures::Figures;
use crate::polygons::distance_to_line;
use crate::row::{Cell, Row};
use crate::row_growth::{grow_row, is_full_height};
use crate::shape::{Candidate, FAIR_COST, GOOD_COST, MAX_COST, is_symbol};
use crate::workspace::Workspace;

/// Smaller text, in points, cannot be read on paper either.
const MIN_CAP_HEIGHT: f64 = 1.6;
/// Characters whose shape tells their size and their baseline.
const TELLING_CHARACTERS: &str = "2345678ABDEFGHKLMNRTYbdhk";
/// Characters that holes, slots, corners and center marks also look like.
const PLAIN_CHARACTERS: &str = "0OoD1IlijJLTtCcUunVvXxZzYHr7";
/// ISO 3098 slants by 15 degrees, and an isometric view by 30.
const SLANTS: [f64; 6] = [0.25, 0.577, -0.577, -0.27, 0.9, -0.9];

const RIGHTWARD: Vec2 = Vec2::new(1.0, 0.0);
const UPWARD: Vec2 = Vec2::new(0.0, -1.0);

/// The pens and cap heights of a drawing's texts.
#[derive(Default)]
pub(crate) struct TextStyles {
    styles: Vec<(Pen, f64)>,
    /// The directions of texts that lean, and their slants.
    slants: Vec<(Vec2, f64)>,
    /// Whether some text has a plain stroke for 1.
    has_stroke_for_one: bool,
}

impl TextStyles {
    fn add(&mut self, row: &Row) {
        let Some(pen) = row.pen else { return };
        if !self.has(pen, row.baseline.cap_height, 0.01) && self.styles.len() < 200 {
            self.styles.push((pen, row.baseline.cap_height));
        }
        let Baseline { direction, slant, .. } = row.baseline;
        let is_new =
            |known: &(Vec2, f64)| known.0.dot(direction) < 0.998 || (known.1 - slant).abs() > 0.1;
        if slant != 0.0 && self.slants.len() < 24 && self.slants.iter().all(is_new) {
            self.slants.push((direction, slant));
        }
        self.has_stroke_for_one |= row.cells.windows(2).any(|pair| {
            let is_digit = |cell: &Cell| cell.is_one_of("2346789");
            (pair[0].is_bar() && is_digit(&pair[1])) && pair[1].bounds.x0 - pair[0].bounds.x1 < 0.7
        });
    }

    pub fn has(&self, pen: Pen, cap_height: f64, tolerance: f64) -> bool {
        let mut same_pen = self.styles.iter().filter(|style| style.0.width == pen.width);
        same_pen.any(|style| (cap_height / style.1 - 1.0).abs() <= tolerance)
    }
}

/// Finds rows of two or more letters.
pub(crate) fn find_words(work: &mut Workspace, styles: &mut TextStyles) {
    for is_first_round in [true, false] {
        for seed in 0..work.figures.all.len() {
            if !can_start_row(&work.figures.all[seed]) {
                continue;
            }
            let directions = directions_to_neighbors(work, seed);
            let is_seed =
                |character: char| !is_first_round || TELLING_CHARACTERS.contains(character);
            let Some(row) = best_row(work, styles, seed, &directions, &is_seed) else {
                continue;
            };
            let is_known_style =
                styles.has(work.figures.all[seed].pen, row.baseline.cap_height, 0.04);
            let evidence = evidence(work, styles, &row);
            if row.cells.len() > 1 && evidence >= if is_known_style { 0.55 } else { 1.5 } {
                if evidence >= 1.9 {
                    styles.add(&row);
                }
                work.add_row(row);
            }
        }
    }
}

/// Finds the letters and digits that stand alone, such as a datum's letter or the dimension `5`.
/// Without `takes_plain`, it leaves those that a symbol or a mark of another text may look like.
pub(crate) fn find_lone_letters(work: &mut Workspace, styles: &TextStyles, takes_plain: bool) {
    for seed in 0..work.figures.all.len() {
        let figure = &work.figures.all[seed];
        let (pen, size) = (figure.pen, figure.size());
        if figure.is_taken || !(pen.is_fill() || styles.has(pen, size / 1.25, 0.26)) {
            continue;
        }
        if figure.is_straight() {
            if takes_plain {
                find_lone_stroke(work, seed, styles);
            }
            continue;
        }
        if !can_start_row(figure) {
            continue;
        }
        let directions = directions_of_surroundings(work, seed);
        let is_seed = |character: char| {
            let is_plain = PLAIN_CHARACTERS.contains(character) && character != '7';
            (is_full_height(character) || "QJ".contains(character)) && (takes_plain || !is_plain)
        };
        let Some(mut row) = best_row(work, styles, seed, &directions, &is_seed) else { continue };
        let is_known_style = styles.has(pen, row.baseline.cap_height, 0.04);
        let evidence = evidence(work, styles, &row);
        let is_accepted = if pen.is_fill() {
            evidence >= if is_known_style { 0.25 } else { 0.9 }
        } else {
            is_known_style && evidence >= 0.25 && !work.is_attached(&[seed])
        };
        if is_accepted {
            // Text is read from the bottom or the right (ISO 129-1, 5.7), which tells 6 from 9
            // unless it is nearly upright and leans to the left.
            let direction = row.baseline.direction;
            if direction.x != 0.0 && direction.x < 0.35 && row.cells[0].is_one_of("69") {
                row.cells[0].is_uncertain = true;
            }
            row.cells[0].is_uncertain |= row.cells.len() == 1 && row.cells[0].is_bar();
            work.add_row(row);
        }
    }
}

/// In some fonts 1 is a plain stroke. Alone, only its pen and its exact length tell it from a line.
fn find_lone_stroke(work: &mut Workspace, seed: usize, styles: &TextStyles) {
    let figure = &work.figures.all[seed];
    let (pen, size) = (figure.pen, figure.size());
    if !styles.has_stroke_for_one || !styles.has(pen, size, 0.004) || work.is_attached(&[seed]) {
        return;
    }
    let surroundings = work.figures.free_near(figure.bounds.inflate(0.3 * size, 0.3 * size));
    if surroundings.iter().any(|&index| {
        index != seed && (0.3..2.0).contains(&(work.figures.all[index].size() / size))
    }) {
        return;
    }
    let points = &figure.polygons[0];
    let across = (points[points.len() - 1] - points[0]).turn_90();
    if length(across) < 0.9 * size {
        return;
    }
    let mut baseline = Baseline::along(readable(across / length(across)), 0.0);
    let bounds = figure.local_bounds(&baseline);
    baseline.origin = baseline.to_sheet() * Point::new(bounds.x0, bounds.y0);
    baseline.cap_height = size;
    if let Some(mut row) = grow_row(work, seed, baseline) {
        row.cells[0].is_uncertain |= row.cells.iter().all(Cell::is_bar);
        work.add_row(row);
    }
}

fn can_start_row(figure: &Figure) -> bool {
    !figure.is_taken && figure.size() >= MIN_CAP_HEIGHT && figure.may_be_letter()
}

/// The directions in which the figure stands on one line with those drawn before and after it.
fn directions_to_neighbors(work: &Workspace, seed: usize) -> Vec<Vec2> {
    let figure = &work.figures.all[seed];
    let mut directions = Vec::new();
    for distance in [1, -1, 2, -2, 3, -3] {
        let other = seed.checked_add_signed(distance).and_then(|at| work.figures.all.get(at));
        let Some(other) = other.filter(|other| other.pen == figure.pen && !other.is_taken) else {
            continue;
        };
        let offset = (other.bounds.center() - figure.bounds.center()) * distance.signum() as f64;
        let size = figure.size().max(other.size());
        if figure.size().min(other.size()) < 0.5 * size
            || !(0.2 * size..2.3 * size).contains(&length(offset))
        {
            continue;
        }
        if let Some(direction) = common_direction(figure, other, offset) {
            add_direction(&mut directions, direction);
        }
        if directions.len() == 2 {
            break;
        }
    }
    directions
}

fn common_direction(first: &Figure, second: &Figure, offset: Vec2) -> Option<Vec2> {
    let both_bounds = |direction| {
        let baseline = Baseline::along(direction, 0.0);
        (first.local_bounds(&baseline), second.local_bounds(&baseline))
    };
    let axis = if offset.x.abs() > offset.y.abs() {
        Vec2::new(offset.x.signum(), 0.0)
    } else {
        Vec2::new(0.0, offset.y.signum())
    };
    let (a, b) = both_bounds(axis);
    if (a.y0 - b.y0).abs() < 0.035 * a.height().max(b.height()) {
        return Some(axis);
    }
    let mut direction = offset / length(offset);
    for _ in 0..3 {
        let (a, b) = both_bounds(direction);
        let step = b.center() - a.center();
        direction += Baseline::along(direction, 0.0).upward() * (step.y / step.x);
        direction /= length(direction);
    }
    let (a, b) = both_bounds(direction);
    let tolerance = 0.06 * a.height();
    ((a.y0 - b.y0).abs() < tolerance && (a.y1 - b.y1).abs() < tolerance).then_some(direction)
}

/// The usual directions, and those of a dimension line or a box beside the figure.
fn directions_of_surroundings(work: &Workspace, seed: usize) -> Vec<Vec2> {
    let figure = &work.figures.all[seed];
    let reach = 0.7 * figure.size();
    let mut directions = vec![RIGHTWARD];
    let mut lines = work.other_lines(&[seed], figure.bounds.inflate(reach, reach));
    let center = figure.bounds.center();
    let distance = |line: &Line| distance_to_line(center, *line);
    lines.retain(|line| {
        length(line.p1 - line.p0) > 0.8 * figure.size() && distance(line) < 2.5 * reach
    });
    lines.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    for line in lines.into_iter().take(4) {
        add_direction(&mut directions, readable((line.p1 - line.p0) / length(line.p1 - line.p0)));
    }
    add_direction(&mut directions, UPWARD);
    directions
}

/// Of a direction and its opposite, the one that is read from the bottom or from the right.
fn readable(direction: Vec2) -> Vec2 {
    if direction.x.abs() < 0.02 {
        UPWARD
    } else if direction.y.abs() < 0.02 {
        RIGHTWARD
    } else {
        direction * direction.x.signum()
    }
}

fn add_direction(directions: &mut Vec<Vec2>, direction: Vec2) {
    if directions.iter().all(|other| other.dot(direction) < 0.998) {
        directions.push(direction);
    }
}

/// The best row through `seed` in one of the directions, of which the first is the likeliest.
/// `None` if the figure is not a character that `is_seed` accepts.
fn best_row(
    work: &mut Workspace,
    styles: &TextStyles,
    seed: usize,
    directions: &[Vec2],
    is_seed: &dyn Fn(char) -> bool,
) -> Option<Row> {
    let pen = work.figures.all[seed].pen;
    let mut trials: Vec<(Vec2, f64)> =
        directions.iter().map(|direction| (*direction, 0.0)).collect();
    for &direction in directions {
        // Letters are nearly always drawn in the order of reading.
        if readable(direction).dot(direction) < 0.0 {
            trials.push((-direction, 0.0));
        }
        let is_oblique = direction.x * direction.y != 0.0;
        let usual_slants = &SLANTS[..if pen.is_fill() && is_oblique { SLANTS.len() } else { 1 }];
        let known = styles.slants.iter().filter(|known| known.0.dot(direction) > 0.998);
        for slant in known.map(|known| known.1).chain(usual_slants.iter().copied()) {
            if !trials.contains(&(direction, slant)) {
                trials.push((direction, slant));
            }
        }
    }
    let mut best: Option<(f32, Row, char)> = None;
    for (position, (direction, slant)) in trials.into_iter().enumerate() {
        let Some((baseline, Candidate { character, cost })) =
            seed_baseline(work, seed, direction, slant)
        else {
            continue;
        };
        if position == 0 && directions.len() == 1 && cost < FAIR_COST && !is_seed(character) {
            return None;
        }
        let Some(row) = grow_row(work, seed, baseline) else { continue };
        let is_reversed = !directions.contains(&direction);
        let doubt = if position == 0 {
            0.0
        } else if is_reversed {
            0.025
        } else if styles.slants.iter().any(|known| known.1 == slant) {
            -0.008
        } else {
            0.004
        };
        // A lone letter that is turned on its side may be another, but of an unusual size.
        let is_odd = character.is_lowercase() || !styles.has(pen, row.baseline.cap_height, 0.04);
        let doubt = doubt + if row.cells.len() == 1 && is_odd { 0.05 } else { 0.0 };
        let merit = merit(&row) - doubt * row.cells.len() as f32;
        let is_plainly_right = row.cells.len() >= 2 && mean_cost(&row) < GOOD_COST - 0.01;
        if best.as_ref().is_none_or(|best| merit > best.0) {
            best = Some((merit, row, character));
            if is_plainly_right && readable(direction).dot(direction) > 0.0 {
                break;
            }
        }
    }
    let (_, row, _) = best.filter(|best| is_seed(best.2))?;
    let mut row = refine_slant(work, seed, row);
    // Only the order of drawing says that these stand on their heads.
    let is_upside_down = readable(row.baseline.direction).dot(row.baseline.direction) < 0.0;
    if is_upside_down && row.cells.iter().all(|cell| cell.is_one_of("0O689") || cell.is_bar()) {
        for cell in row.cells.iter_mut().filter(|cell| cell.is_one_of("69")) {
            cell.is_uncertain = true;
        }
    }
    // A leaning 1 is much like a 7, and only other characters can show how much the text leans.
    let Baseline { direction, slant, .. } = row.baseline;
    let is_oblique = direction.x * direction.y != 0.0;
    let may_lean = slant < 0.0
        || (is_oblique && styles.slants.iter().any(|known| known.0.dot(direction) > 0.99));
    if may_lean && row.cells.iter().all(|cell| cell.is_one_of("17Il⌀")) {
        for cell in row.cells.iter_mut().filter(|cell| cell.is_one_of("7")) {
            cell.is_uncertain = true;
        }
    }
    Some(row)
}

fn mean_cost(row: &Row) -> f32 {
    row.cells.iter().map(Cell::cost).sum::<f32>() / row.cells.len() as f32
}

/// More letters and nearer ones are better, and upright text is the likelier.
fn merit(row: &Row) -> f32 {
    let doubt = if row.baseline.slant == 0.0 { 0.0 } else { 0.012 };
    row.cells.len() as f32 * (MAX_COST + 0.02 - doubt - mean_cost(row))
}

/// A view in perspective may slant its text by any angle.
fn refine_slant(work: &mut Workspace, seed: usize, mut row: Row) -> Row {
    let is_oblique = row.baseline.direction.x * row.baseline.direction.y != 0.0;
    if !(is_oblique || row.baseline.slant != 0.0) || row.cells.len() < 2 {
        return row;
    }
    for step in [0.12, -0.12] {
        while mean_cost(&row) > GOOD_COST - 0.008 && row.baseline.slant.abs() < 1.3 {
            let baseline = Baseline { slant: row.baseline.slant + step, ..row.baseline };
            match grow_row(work, seed, baseline) {
                Some(other) if merit(&other) > merit(&row) + 0.004 => row = other,
                _ => break,
            }
        }
    }
    row
}

/// The baseline on which the figure is a letter or a digit, and that character.
fn seed_baseline(
    work: &mut Workspace,
    seed: usize,
    direction: Vec2,
    slant: f64,
) -> Option<(Baseline, Candidate)> {
    let mut baseline = Baseline::along(direction, slant);
    let shape = work.shape(&[seed], &baseline)?;
    let mut matches = shape
        .matches
        .iter()
        .filter(|found| !is_symbol(found.0.character) || found.0.character == '⌀');
    let &(mut template, cost) = matches.next()?;
    // Where a capital and a small letter have one shape, the capital is the likelier on a drawing.
    if !is_full_height(template.character)
        && template.character != '⌀'
        && let Some(capital) = matches.find(|found| is_full_height(found.0.character))
        && capital.1 < cost + if template.character.is_alphabetic() { 0.025 } else { 0.002 }
    {
        template = capital.0;
    }
    let character = template.character;
    if cost > FAIR_COST + 0.01 || !character.is_alphanumeric() {
        return None;
    }
    if "0O".contains(character) && is_part_of_larger_glyph(&work.figures, seed) {
        return None;
    }
    let bounds = work.figures.all[seed].local_bounds(&baseline);
    let cap_height = bounds.height() / (template.top - template.bottom);
    let origin = Point::new(bounds.x0, bounds.y0 - template.bottom * cap_height);
    baseline.origin = baseline.to_sheet() * origin;
    baseline.cap_height = cap_height;
    (cap_height >= MIN_CAP_HEIGHT).then_some((baseline, Candidate { character, cost }))
}

/// Whether a ring is drawn with a larger figure that reaches over it, as in %.
fn is_part_of_larger_glyph(figures: &Figures, index: usize) -> bool {
    let ring = &figures.all[index];
    figures.drawn_around(index, 2).map(|other| &figures.all[other]).any(|other| {
        other.pen == ring.pen
            && !other.is_taken
            && (1.45..3.5).contains(&(other.size() / ring.size()))
            && other.points().count() <= 40
            && other.polygons.len() == 1
            && is_slender(other)
            && other.bounds.inflate(0.2 * ring.size(), 0.2 * ring.size()).overlaps(ring.bounds)
            && !other.is_arrowhead()
            && length(other.bounds.center() - ring.bounds.center()) > 0.3 * ring.size()
            && other.bounds.size().min_side() > 0.15 * other.size()
    })
}

fn is_slender(figure: &Figure) -> bool {
    figure.line_length() < figure.size() * if figure.pen.is_fill() { 2.25 } else { 1.05 }
}

/// How many of the row's cells could hardly be anything but letters.
fn evidence(work: &Workspace, styles: &TextStyles, row: &Row) -> f64 {
    let is_fill = row.pen.is_some_and(Pen::is_fill);
    let mut total = 0.0;
    let mut plain_total: f64 = 0.0;
    for cell in &row.cells {
        let quality = if cell.cost() < GOOD_COST + 0.01 {
            1.0
        } else if cell.cost() < FAIR_COST {
            0.6
        } else {
            0.2
        };
        let proportion = cell.bounds.width() / cell.bounds.height();

        let is_circle = cell.is_one_of("0Oo") && proportion > 0.9;
        if (cell.is_bar() && !styles.has_stroke_for_one && row.cells.iter().all(Cell::is_bar))
            || (is_circle && row.cells.len() == 1)
        {
            continue;
        }
        if is_fill {
            total += quality * if cell.is_bar() || is_circle { 0.3 } else { 1.0 };
        } else if is_circle || proportion > 1.35 {
            continue;
        } else if cell.is_one_of(PLAIN_CHARACTERS) {
            plain_total += 0.3 * quality;
        } else if !work.is_attached(&cell.figures) {
            total += quality;
        }
    }
    total + plain_total.min(0.9)
}
