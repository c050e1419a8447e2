//! Tries a figure in several directions and slants, for the best row of letters through it.

use kurbo::{Point, Vec2};

use crate::baseline::Baseline;
use crate::center_lines::length;
use crate::directions::readable;
use crate::figure::Figure;
use crate::figures::Figures;
use crate::row::{Cell, Row};
use crate::row_growth::{grow_row, is_full_height};
use crate::shape::{Candidate, FAIR_COST, GOOD_COST, MAX_COST, is_symbol};
use crate::text_styles::TextStyles;
use crate::workspace::Workspace;

/// Smaller text, in points, cannot be read on paper either.
pub(crate) const MIN_CAP_HEIGHT: f64 = 1.6;
/// ISO 3098 slants by 15 degrees, and an isometric view by 30.
const SLANTS: [f64; 6] = [0.25, 0.577, -0.577, -0.27, 0.9, -0.9];

/// The best row through `seed` in one of the directions, of which the first is the likeliest.
/// `None` if the figure is not a character that `is_seed` accepts.
pub(crate) fn best_row(
    work: &mut Workspace,
    styles: &TextStyles,
    seed: usize,
    directions: &[Vec2],
    is_seed: &dyn Fn(char) -> bool,
) -> Option<Row> {
    if work.tried_figures.contains(&seed) {
        return None;
    }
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
        // A long row of equal slots would otherwise be followed again from each of them.
        if row.cells.len() > 8
            && row.cells.iter().all(|cell| cell.character == row.cells[0].character)
        {
            work.tried_figures.extend(row.cells.iter().map(|cell| cell.figures[0]));
        }
        let is_reversed = !directions.contains(&direction);
        let doubt = if position == 0 {
            0.0
        } else if is_reversed {
            // A program may draw ⌀ after its number.
            if row.cells[0].is_one_of("⌀") { -0.02 } else { 0.025 }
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
    doubt_ambiguous_digits(&mut row, styles);
    Some(row)
}

fn doubt_ambiguous_digits(row: &mut Row, styles: &TextStyles) {
    // Only the order of drawing says that these stand on their heads.
    let is_upside_down = readable(row.baseline.direction).dot(row.baseline.direction) < 0.0;
    if is_upside_down && row.cells.iter().all(|cell| cell.is_one_of("0O689⌀") || cell.is_bar()) {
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
    let may_lean = is_oblique || row.baseline.slant != 0.0 || mean_cost(&row) > FAIR_COST - 0.015;
    if !may_lean || row.cells.len() < 2 {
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
