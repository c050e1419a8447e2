//! Finds the rows of letters and digits that are drawn as outlines or strokes.
//!
//! A row starts from one figure that is clearly a letter in some direction, and counts only if it
//! has enough that a part's lines do not have by chance.

use kurbo::{Point, Vec2};

use crate::baseline::Baseline;
use crate::center_lines::length;
use crate::figures::{Figure, Pen};
use crate::row::{Cell, Row};
use crate::row_growth::{grow_row, is_full_height};
use crate::shape::{FAIR_COST, GOOD_COST, MAX_COST, is_symbol};
use crate::workspace::Workspace;

/// Smaller text, in points, cannot be read on paper either.
const MIN_CAP_HEIGHT: f64 = 1.6;
/// Characters whose shape tells their size and their baseline.
const TELLING_CHARACTERS: &str = "2345678ABDEFGHKLMNRTYbdhk";
/// Characters that holes, slots, corners and center marks also look like.
const PLAIN_CHARACTERS: &str = "0OoD1IlijJLTtCcUunVvXxZzYHr7";
/// ISO 3098 slants by 15 degrees, and an isometric view by 30.
const SLANTS: [f64; 8] = [0.0, 0.25, 0.577, -0.577, -0.27, 0.9, -0.9, 0.41];

const RIGHTWARD: Vec2 = Vec2::new(1.0, 0.0);
const UPWARD: Vec2 = Vec2::new(0.0, -1.0);

/// The pens and cap heights of a drawing's texts.
#[derive(Default)]
pub(crate) struct TextStyles {
    styles: Vec<(Pen, f64)>,
    /// Whether some text has a plain stroke for 1.
    has_stroke_for_one: bool,
}

impl TextStyles {
    fn add(&mut self, row: &Row) {
        let Some(pen) = row.pen else { return };
        if !self.has(pen, row.baseline.cap_height, 0.01) && self.styles.len() < 200 {
            self.styles.push((pen, row.baseline.cap_height));
        }
        self.has_stroke_for_one |= row.cells.windows(2).any(|pair| {
            pair[0].bounds.width() < 0.03
                && pair[1].is(|character| ('2'..='9').contains(&character))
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
            let Some(row) = best_row(work, seed, &directions, !is_first_round, &is_seed) else {
                continue;
            };
            let is_known_style =
                styles.has(work.figures.all[seed].pen, row.baseline.cap_height, 0.04);
            let evidence = evidence(work, &row);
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
pub(crate) fn find_lone_letters(work: &mut Workspace, styles: &TextStyles) {
    for seed in 0..work.figures.all.len() {
        let figure = &work.figures.all[seed];
        let (pen, size) = (figure.pen, figure.size());
        if figure.is_taken || !(pen.is_fill() || styles.has(pen, size / 1.25, 0.26)) {
            continue;
        }
        if figure.is_straight() {
            find_lone_stroke(work, seed, styles);
            continue;
        }
        if !can_start_row(figure) {
            continue;
        }
        let directions = directions_of_surroundings(work, seed);
        let is_seed = |character: char| is_full_height(character) || "QJ".contains(character);
        let Some(mut row) = best_row(work, seed, &directions, true, &is_seed) else { continue };
        let is_known_style = styles.has(pen, row.baseline.cap_height, 0.04);
        let evidence = evidence(work, &row);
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
            work.add_row(row);
        }
    }
}

/// In some fonts 1 is a plain stroke. Alone, only its pen and its exact length tell it from a line.
fn find_lone_stroke(work: &mut Workspace, seed: usize, styles: &TextStyles) {
    let figure = &work.figures.all[seed];
    let (pen, size) = (figure.pen, figure.size());
    let is_drawn_like_neighbor = work.figures.drawn_around(seed, 2).any(|index| {
        let other = &work.figures.all[index];
        !other.is_taken
            && other.is_straight()
            && length(other.bounds.center() - figure.bounds.center()) < 2.0 * size
            && (other.size() / size - 1.0).abs() > 0.01
    });
    if !styles.has_stroke_for_one
        || !styles.has(pen, size, 0.004)
        || is_drawn_like_neighbor
        || work.is_attached(&[seed])
    {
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
    if let Some(row) = grow_row(work, seed, baseline) {
        work.add_row(row);
    }
}

fn can_start_row(figure: &Figure) -> bool {
    !figure.is_taken
        && figure.size() >= MIN_CAP_HEIGHT
        && !figure.is_straight()
        && !figure.is_arrowhead()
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
    let distance = |line: &kurbo::Line| crate::polygons::distance_to_line(center, *line);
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
fn best_row(
    work: &mut Workspace,
    seed: usize,
    directions: &[Vec2],
    may_be_reversed: bool,
    is_seed: &dyn Fn(char) -> bool,
) -> Option<Row> {
    let is_fill = work.figures.all[seed].pen.is_fill();
    let mut best: Option<(f32, Row)> = None;
    let mut trials: Vec<(Vec2, f64)> = Vec::new();
    for &slant in &SLANTS[..if is_fill { SLANTS.len() } else { 2 }] {
        trials.extend(directions.iter().map(|direction| (*direction, slant)));
    }
    if may_be_reversed {
        let unreadable =
            directions.iter().filter(|direction| readable(**direction).dot(**direction) < 0.0);
        trials.extend(unreadable.map(|direction| (-*direction, 0.0)));
    }
    for (position, (direction, slant)) in trials.into_iter().enumerate() {
        let is_likely = position < directions.len();
        let Some((baseline, is_allowed)) = seed_baseline(work, seed, direction, slant, is_seed)
        else {
            continue;
        };
        if !is_allowed {
            // It is a letter as it stands, so it should not be made another by leaning it.
            if is_likely && best.is_none() && directions.len() == 1 {
                return None;
            }
            continue;
        }
        let Some(row) = grow_row(work, seed, baseline) else { continue };
        let total_cost: f32 = row.cells.iter().map(Cell::cost).sum();
        let count = row.cells.len() as f32;
        let doubt =
            if slant == 0.0 { 0.0 } else { 0.012 } + if position == 0 { 0.0 } else { 0.004 };
        let merit = count * (MAX_COST + 0.02 - doubt) - total_cost;
        let is_plainly_right = is_likely && count >= 3.0 && total_cost / count < GOOD_COST - 0.01;
        if best.as_ref().is_none_or(|(best_merit, _)| merit > *best_merit) {
            best = Some((merit, row));
        }
        if is_plainly_right {
            break;
        }
    }
    best.map(|(_, row)| row)
}

/// The baseline on which the figure is a letter, and whether that letter may start a row.
fn seed_baseline(
    work: &mut Workspace,
    seed: usize,
    direction: Vec2,
    slant: f64,
    is_seed: &dyn Fn(char) -> bool,
) -> Option<(Baseline, bool)> {
    let mut baseline = Baseline::along(direction, slant);
    let shape = work.shape(&[seed], &baseline)?;
    let mut matches = shape
        .matches
        .iter()
        .filter(|found| !is_symbol(found.0.character) || found.0.character == '⌀');
    let &(mut template, cost) = matches.next()?;
    if cost > FAIR_COST + 0.01 || !template.character.is_alphanumeric() {
        return None;
    }
    // Where a capital and a small letter have one shape, the capital is the likelier on a drawing.
    if !is_full_height(template.character)
        && let Some(capital) = matches.find(|found| is_full_height(found.0.character))
        && capital.1 < cost + 0.025
    {
        template = capital.0;
    }
    let bounds = work.figures.all[seed].local_bounds(&baseline);
    let cap_height = bounds.height() / (template.top - template.bottom);
    let origin = Point::new(bounds.x0, bounds.y0 - template.bottom * cap_height);
    baseline.origin = baseline.to_sheet() * origin;
    baseline.cap_height = cap_height;
    let is_allowed = is_seed(template.character);
    (cap_height >= MIN_CAP_HEIGHT && (is_allowed || cost < GOOD_COST))
        .then_some((baseline, is_allowed))
}

/// How many of the row's cells could hardly be anything but letters.
fn evidence(work: &Workspace, row: &Row) -> f64 {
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
        let is_bar = proportion < 0.2;
        let is_circle = cell.is_one_of("0Oo") && proportion > 0.9;
        if is_fill {
            total += quality * if is_bar || is_circle { 0.3 } else { 1.0 };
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
