//! Checks a hidden layer of text against what is seen.
//!
//! Some programs put searchable text under the strokes that they draw, and scanners put what they
//! recognized over a picture. Its places are rough and it may be wrong, so the glyphs that are seen
//! are kept, and the hidden ones confirm them or cast doubt on them.

use hextag_sheet::{Glyph, GlyphSource, Sheet};
use kurbo::{Point, Rect};

use crate::baseline::Baseline;
use crate::grid::Grid;
use crate::row::{Row, is_hidden, rows_of_glyphs};
use crate::shape::is_symbol;

/// Characters that some font draws alike, so that only the hidden text can tell them apart.
const LOOK_ALIKES: [&str; 16] = [
    "0Oo",
    "1Ili|",
    "⌀Øø∅Φφ",
    ".,",
    "-–−—_",
    "xX×",
    "cC",
    "sS",
    "uU⌴",
    "vV",
    "wW",
    "zZ",
    "pP",
    "'’′",
    "\"”″",
    "°º˚",
];
/// Longer rows are compared in parts, since the time grows with the square of the length.
const MAX_ROW_LENGTH: usize = 400;

pub(crate) fn check_hidden_text(sheet: &mut Sheet) {
    let rows = rows_of_glyphs(&sheet.glyphs, is_hidden);
    if rows.is_empty() {
        return;
    }
    let mut seen_grid = Grid::new(sheet.size);
    for (index, glyph) in sheet.glyphs.iter().enumerate() {
        if !is_hidden(glyph) && !glyph.character.is_some_and(char::is_whitespace) {
            seen_grid.insert(index, glyph.bounds);
        }
    }
    let mut ink_grid = Grid::new(sheet.size);
    for (index, path) in sheet.paths.iter().enumerate() {
        if !path.is_part_of_glyph && path.bounds.size().max_side() < 300.0 {
            ink_grid.insert(index, path.bounds);
        }
    }
    let mut is_kept: Vec<bool> = sheet.glyphs.iter().map(|glyph| !is_hidden(glyph)).collect();
    for row in rows {
        for cells in row.cells.chunks(MAX_ROW_LENGTH) {
            let row = Row { cells: cells.to_vec(), ..row };
            let hidden: Vec<usize> = cells.iter().filter_map(|cell| cell.glyph_index).collect();
            let seen = seen_glyphs(&sheet.glyphs, &seen_grid, &row);
            let partners = align(&sheet.glyphs, &hidden, &seen);
            if partners.iter().any(Option::is_some) {
                for index in compare(&mut sheet.glyphs, &hidden, &seen, &partners) {
                    is_kept[index] = true;
                }
                continue;
            }
            // Text with nothing drawn at its place is not on the drawing.
            let area = row.baseline.sheet_bounds(Rect::new(row.start(), 0.1, row.end(), 0.9));
            let has_ink =
                ink_grid.near(area).into_iter().any(|at| sheet.paths[at].bounds.overlaps(area));
            if has_ink || sheet.images.iter().any(|image| image.overlaps(area)) {
                let range = hidden[0]..=hidden[hidden.len() - 1];
                for (glyph, is_kept) in
                    sheet.glyphs[range.clone()].iter_mut().zip(&mut is_kept[range])
                {
                    glyph.is_uncertain |= !*is_kept;
                    *is_kept = true;
                }
            }
        }
    }
    let mut is_kept = is_kept.into_iter();
    sheet.glyphs.retain(|_| is_kept.next().unwrap_or(true));
}

/// The visible glyphs at the place of a hidden row, in the order of reading.
fn seen_glyphs(glyphs: &[Glyph], grid: &Grid, row: &Row) -> Vec<usize> {
    // The hidden font may be much narrower than the strokes, and be aligned at either end.
    let reach = row.end() + 1.0 + (row.end() - row.start());
    let area = Rect::new(row.start() - 4.0, -0.05, reach, 1.05);
    let mut seen = grid.near(row.baseline.sheet_bounds(area));
    seen.retain(|&index| area.contains(row.baseline.to_local(middle_of(&glyphs[index]))));
    let is_within = |index: &&usize| {
        (row.start() - 2.0..row.end() + 0.3)
            .contains(&row.baseline.to_local(middle_of(&glyphs[**index])).x)
    };
    let mut within: Vec<&Glyph> =
        seen.iter().filter(is_within).map(|&index| &glyphs[index]).collect();
    within.sort_by_key(|glyph| glyph.direction.dot(row.baseline.direction) < 0.98);
    let Some(direction) = within.first().map(|glyph| glyph.direction) else { return Vec::new() };
    seen.retain(|&index| glyphs[index].direction.dot(direction) > 0.98);
    let place = |index: &usize| middle_of(&glyphs[*index]).to_vec2().dot(direction);
    seen.sort_by(|a, b| place(a).total_cmp(&place(b)));
    let is_apart = |pair: &[usize]| {
        let (first, second) = (&glyphs[pair[0]], &glyphs[pair[1]]);
        let gap = (second.origin - first.origin).dot(direction) - first.advance;
        gap > 2.2 * first.cap_height && row.baseline.to_local(second.origin).x > row.end()
    };
    let count = seen.windows(2).position(is_apart).map_or(seen.len(), |last| last + 1);
    seen.truncate(count.min(2 * MAX_ROW_LENGTH));
    seen
}

fn middle_of(glyph: &Glyph) -> Point {
    Baseline::of_glyph(glyph).to_sheet() * Point::new(glyph.advance / glyph.cap_height / 2.0, 0.5)
}

fn look_alike(first: Option<char>, second: Option<char>) -> bool {
    let Some((first, second)) = first.zip(second) else { return false };
    first == second || LOOK_ALIKES.iter().any(|set| set.contains(first) && set.contains(second))
}

/// For each hidden glyph, the position in `seen` of the glyph that shows it, by the fewest edits.
fn align(glyphs: &[Glyph], hidden: &[usize], seen: &[usize]) -> Vec<Option<usize>> {
    let start = glyphs[hidden[0]].origin;
    let gain = |row: usize, column: usize| {
        let (hidden, seen) = (&glyphs[hidden[row]], &glyphs[seen[column]]);
        let distance = (middle_of(hidden) - middle_of(seen)).hypot2().sqrt() / hidden.cap_height;
        let likeness = if look_alike(hidden.character, seen.character) { 4.0 } else { 1.0 };
        // The two texts drift apart along the row.
        let drift = (middle_of(hidden) - start).hypot2().sqrt() / hidden.cap_height;
        likeness - 0.5 * (distance - 0.8 * drift).clamp(0.0, 6.0) - 0.001 * distance
    };
    let width = seen.len() + 1;
    let mut best = vec![0.0_f64; (hidden.len() + 1) * width];
    for row in 0..hidden.len() {
        for column in 0..seen.len() {
            let skipping = best[row * width + column + 1].max(best[(row + 1) * width + column]);
            best[(row + 1) * width + column + 1] =
                skipping.max(best[row * width + column] + gain(row, column));
        }
    }
    let mut partners = vec![None; hidden.len()];
    let (mut row, mut column) = (hidden.len(), seen.len());
    while row > 0 && column > 0 {
        if best[row * width + column] == best[(row - 1) * width + column] {
            row -= 1;
        } else if best[row * width + column] == best[row * width + column - 1] {
            column -= 1;
        } else {
            (row, column) = (row - 1, column - 1);
            partners[row] = Some(column);
        }
    }
    partners
}

/// Settles each seen glyph by its hidden partner. Returns the hidden glyphs that have none, which
/// it moves into the gaps between the seen ones.
fn compare(
    glyphs: &mut [Glyph],
    hidden: &[usize],
    seen: &[usize],
    partners: &[Option<usize>],
) -> Vec<usize> {
    let is_digit =
        |character: Option<char>| character.is_some_and(|character| character.is_ascii_digit());
    let mut unpaired = Vec::new();
    for (position, (&index, partner)) in hidden.iter().zip(partners).enumerate() {
        let stated = glyphs[index].character;
        let Some(partner) = *partner else {
            unpaired.push(position);
            continue;
        };
        let glyph = &mut glyphs[seen[partner]];
        if stated.is_none() || !matches!(glyph.source, GlyphSource::Paths) {
            continue;
        }
        if look_alike(stated, glyph.character) {
            (glyph.character, glyph.is_uncertain) = (stated, false);
        } else if glyph.is_uncertain || !is_digit(glyph.character) {
            let is_letter = |character: Option<char>| character.is_none_or(char::is_alphabetic);
            // A symbol's code in a hidden layer is often a letter.
            if !glyph.is_uncertain && glyph.character.is_some_and(is_symbol) {
                continue;
            }
            glyph.is_uncertain = !(is_letter(stated) && is_letter(glyph.character));
            glyph.character = stated;
        } else {
            glyph.is_uncertain = true;
        }
    }
    let (first, last) = (partners.iter().flatten().next(), partners.iter().flatten().last());
    for position in first.copied().unwrap_or(0)..last.copied().unwrap_or(0) {
        let glyph = &mut glyphs[seen[position]];
        glyph.is_uncertain |= is_digit(glyph.character)
            && matches!(glyph.source, GlyphSource::Paths)
            && !partners.contains(&Some(position));
    }
    for &position in &unpaired {
        let paired = |at: usize| Some((at, glyphs[seen[partners[at]?]].clone()));
        let before = (0..position).rev().find_map(paired);
        let after = (position + 1..hidden.len()).find_map(paired);
        place_between(&mut glyphs[hidden[position]], position, before, after);
    }
    unpaired.into_iter().map(|position| hidden[position]).collect()
}

/// The neighbors are the nearest seen glyphs, each with the position of its hidden partner.
fn place_between(
    glyph: &mut Glyph,
    position: usize,
    before: Option<(usize, Glyph)>,
    after: Option<(usize, Glyph)>,
) {
    let Some((_, model)) = before.as_ref().or(after.as_ref()) else { return };
    let (direction, cap_height) = (model.direction, model.cap_height);
    let mut advance = 0.8 * cap_height;
    let origin = match (&before, &after) {
        (Some((at, previous)), _) => {
            let end = previous.origin + direction * previous.advance;
            if let Some((next_at, next)) = &after {
                let room = (next.origin - end).dot(direction) / (next_at - at - 1) as f64;
                advance = room.clamp(0.03 * cap_height, 1.2 * cap_height);
            }
            end + direction * (advance * (position - at - 1) as f64 - 0.04 * cap_height)
        }
        (None, Some((at, next))) => next.origin - direction * advance * (at - position) as f64,
        (None, None) => return,
    };
    let baseline = Baseline { origin, direction, cap_height, slant: 0.0 };
    let bounds = baseline.sheet_bounds(Rect::new(0.0, 0.0, advance / cap_height, 1.0));
    *glyph = Glyph {
        origin,
        direction,
        cap_height,
        advance,
        bounds,
        is_uncertain: true,
        ..glyph.clone()
    };
}
