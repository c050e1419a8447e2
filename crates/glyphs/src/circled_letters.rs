//! Makes one glyph, such as Ⓜ, of a letter and the circle that is drawn around it.

use kurbo::{Point, Rect, Size};

use crate::baseline::{Baseline, gap_between};
use crate::grid::Grid;
use crate::row::{Cell, Row};
use crate::shape::{Candidate, MAX_COST};
use crate::workspace::Workspace;

/// Letters that ISO 1101, ISO 14405-1 and ASME Y14.5 put in a circle.
const CIRCLED_LETTERS: &str = "ACEFGILMNPRSTUX";

pub(crate) fn find_circled_letters(work: &mut Workspace, sheet_size: Size) {
    let mut grid = Grid::new(sheet_size);
    for (index, row) in work.rows.iter().enumerate() {
        grid.insert(index, row.baseline.sheet_bounds(Rect::new(row.start(), 0.0, row.end(), 1.0)));
    }
    for row_index in 0..work.rows.len() {
        // Going backward keeps the positions of the cells that are still to come.
        for position in (0..work.rows[row_index].cells.len()).rev() {
            let Some(circle) = circle_around(work, row_index, position) else { continue };
            let (center, size) =
                (work.figures.all[circle].bounds.center(), work.figures.all[circle].size());
            let area = Rect::from_center_size(center, (3.0 * size, 3.0 * size));
            // The modifier stands on the baseline of the text beside it. With no text there, it is
            // a balloon or the mark of a revision.
            let mut hosts = Vec::new();
            for index in grid.near(area) {
                let bounds = work.figures.all[circle].local_bounds(&work.rows[index].baseline);
                if let Some(gap) = gap_to_text(&work.rows[index], bounds) {
                    hosts.push((gap, index, bounds));
                }
            }
            let Some(&(_, host, bounds)) = hosts.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else {
                continue;
            };
            work.figures.take(&[circle]);
            let mut cell = work.rows[row_index].cells.remove(position);
            cell.figures.push(circle);
            let character = cell.character.and_then(circled);
            work.rows[host].insert(Cell { bounds, character, candidates: Vec::new(), ..cell });
        }
    }
    work.rows.retain(|row| !row.cells.is_empty());
}

fn circle_around(work: &mut Workspace, row_index: usize, position: usize) -> Option<usize> {
    let Row { baseline, cells, .. } = &work.rows[row_index];
    let (baseline, cell) = (*baseline, &cells[position]);
    cell.character.filter(char::is_ascii_uppercase).and_then(circled)?;
    let [before, after] = [position.wrapping_sub(1), position + 1].map(|at| cells.get(at));
    let is_in_word = before.is_some_and(|other| cell.bounds.x0 - other.bounds.x1 < 0.03)
        && after.is_some_and(|other| other.bounds.x0 - cell.bounds.x1 < 0.03);
    if is_in_word {
        return None;
    }
    let center = Point::new(cell.bounds.center().x, 0.5);
    let area = baseline.sheet_bounds(Rect::from_center_size(center, (0.2, 0.2)));
    work.figures.free_near(area).into_iter().find(|&index| {
        let bounds = work.figures.all[index].local_bounds(&baseline);
        (1.15..2.7).contains(&bounds.height())
            && (bounds.center() - center).hypot2() < 0.1
            && is_circle(work, index, &baseline)
    })
}

/// The gap between a circle and the nearest other glyph of a row, if it is in that row's text.
fn gap_to_text(row: &Row, circle: Rect) -> Option<f64> {
    if (circle.center().y - 0.5).abs() > 0.45 || !(0.9..2.3).contains(&circle.height()) {
        return None;
    }
    let others = row
        .cells
        .iter()
        .filter(|cell| (cell.bounds.center().x - circle.center().x).abs() > 0.4 * circle.width());
    let gap = others.map(|cell| gap_between(cell.bounds, circle)).reduce(f64::min)?;
    (gap < 1.2).then_some(gap)
}

pub(crate) fn circled(letter: char) -> Option<char> {
    let letter = if "1l".contains(letter) { 'I' } else { letter.to_ascii_uppercase() };
    CIRCLED_LETTERS
        .contains(letter)
        .then(|| char::from_u32('Ⓐ' as u32 + letter as u32 - 'A' as u32))?
}

fn is_circle(work: &mut Workspace, index: usize, baseline: &Baseline) -> bool {
    let bounds = work.figures.all[index].local_bounds(baseline);
    // A frame's square cell is close to a circle in shape, but reaches into the corners.
    let is_in_corner = |point| {
        let offset = baseline.to_local(point) - bounds.center();
        (offset.x / bounds.width()).hypot(offset.y / bounds.height()) > 0.62
    };
    (0.7..1.6).contains(&(bounds.width() / bounds.height()))
        && !work.figures.all[index].points().any(is_in_corner)
        && work.shape(&[index], baseline).is_some_and(|shape| {
            shape
                .best_of(|character| "○Oo".contains(character))
                .is_some_and(|best| best.cost < 0.07)
        })
}

/// Reads a drawn letter in a circle.
pub(crate) fn read_circled_letter(
    work: &mut Workspace,
    row: &Row,
    group: &[usize],
    bounds: Rect,
) -> Option<Cell> {
    if group.len() < 2
        || !(0.9..2.3).contains(&bounds.height())
        || (bounds.center().y - 0.5).abs() > 0.4
    {
        return None;
    }
    let size = |index: &usize| work.figures.all[*index].size();
    let circle = *group.iter().max_by(|a, b| size(a).total_cmp(&size(b)))?;
    let inner: Vec<usize> = group.iter().copied().filter(|index| *index != circle).collect();
    if !is_circle(work, circle, &row.baseline) {
        return None;
    }
    let shape = work.shape(&inner, &row.baseline)?;
    let best = shape.best_of(char::is_alphanumeric).filter(|best| best.cost < MAX_COST)?;
    let letter = shape.best_of(|character| circled(character).is_some() && character != '1')?;
    let candidate = Candidate { character: circled(letter.character)?, cost: letter.cost };
    // A digit in a circle is an item's balloon.
    (letter.cost < best.cost + 0.012 && letter.character != 'I' && letter.character != 'l')
        .then(|| Cell::drawn(group.to_vec(), bounds, Some(shape), vec![candidate]))
}
