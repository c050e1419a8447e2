//! Finds the rows of letters and digits that are drawn as outlines or strokes.
//!
//! A row starts from one figure that is clearly a letter in some direction, and counts only if it
//! has enough that a part's lines do not have by chance.

use kurbo::Point;

use crate::baseline::Baseline;
use crate::center_lines::length;
use crate::directions::{directions_of_surroundings, directions_to_neighbors, readable};
use crate::figure::{Figure, Pen};
use crate::row::{Cell, Row};
use crate::row_growth::{grow_row, is_full_height};
use crate::row_search::{MIN_CAP_HEIGHT, best_row};
use crate::shape::{FAIR_COST, GOOD_COST};
use crate::text_styles::TextStyles;
use crate::workspace::Workspace;

/// Characters whose shape tells their size and their baseline.
const TELLING_CHARACTERS: &str = "2345678ABDEFGHKLMNRTYbdhk";
/// Characters that holes, slots, corners and center marks also look like.
const PLAIN_CHARACTERS: &str = "0OoD1IlijJLTtCcUunVvXxZzYHr7";

/// Finds rows of two or more letters.
pub(crate) fn find_words(work: &mut Workspace, styles: &mut TextStyles) {
    for is_first_round in [true, false] {
        work.tried_figures.clear();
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
            // A simple part may have no number but such as 20 and 50.
            let is_plain_number = evidence >= 1.25 && row.cells.iter().all(Cell::may_be_digit);
            let min_evidence = if is_known_style || is_plain_number { 0.55 } else { 1.5 };
            if row.cells.len() > 1 && evidence >= min_evidence {
                if evidence >= 1.9 || is_plain_number {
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
    work.tried_figures.clear();
    for seed in 0..work.figures.all.len() {
        let figure = &work.figures.all[seed];
        let (pen, size) = (figure.pen, figure.size());
        let has_pen = styles.has(pen, size / 1.25, if takes_plain { 0.26 } else { 0.7 });
        if figure.is_taken || !(pen.is_fill() || has_pen) {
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
            let is_clear_digit = evidence >= 1.0 && row.cells[0].is_one_of("2345689");
            (is_clear_digit || (is_known_style && evidence >= 0.25)) && !work.is_attached(&[seed])
        };
        if is_accepted {
            // Text is read from the bottom or the right (ISO 129-1), which tells 6 from 9 unless
            // the text is nearly vertical, or the drawing has other text that stands the other way.
            let direction = row.baseline.direction;
            let may_be_reversed =
                (direction.x != 0.0 && direction.x < 0.35) || styles.has_direction(-direction);
            if may_be_reversed && row.cells[0].is_one_of("69") {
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

/// How many of the row's cells could hardly be anything but letters.
fn evidence(work: &Workspace, styles: &TextStyles, row: &Row) -> f64 {
    let is_fill = row.pen.is_some_and(Pen::is_fill);
    // Slashes are bars too, if they are taken to lean.
    let may_be_ones = styles.has_stroke_for_one && row.baseline.slant == 0.0;
    let has_only_bars = !may_be_ones && row.cells.iter().all(Cell::is_bar);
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

        let is_wide_zero = is_fill && styles.has_wide_digits;
        let is_circle = cell.is_one_of("0Oo") && proportion > 0.9;
        if has_only_bars || (is_circle && row.cells.len() == 1 && !is_wide_zero) {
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
