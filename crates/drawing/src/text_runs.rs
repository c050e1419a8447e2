//! Joins a sheet's glyphs into runs of text.

use hextag_glyphs::{Baseline, Grid, StraightLines};
use hextag_sheet::{Glyph, GlyphSource, Sheet};
use kurbo::{Point, Rect};

use crate::text_run::TextRun;

// These lengths are in cap heights.
/// A space is 0.3 to 0.45 wide in most fonts, and 0.85 in fixed-width ones.
const MAX_GAP: f64 = 1.1;
const MIN_SPACE: f64 = 0.22;
const MAX_BASELINE_SHIFT: f64 = 0.22;

/// The runs come in the order in which their first glyphs are drawn.
pub(crate) fn find_text_runs(sheet: &Sheet) -> Vec<TextRun> {
    let glyphs = &sheet.glyphs;
    let mut grid = Grid::new(sheet.size);
    let mut indexes = Vec::new();
    for (index, glyph) in glyphs.iter().enumerate() {
        let has_size = glyph.cap_height > 0.0 && glyph.cap_height.is_finite();
        if has_size && !is_space(glyph) && !is_drawn_again(glyph, glyphs, &grid) {
            grid.insert(index, Rect::from_points(glyph.origin, glyph.origin));
            indexes.push(index);
        }
    }
    let chains = link_glyphs(sheet, &indexes, &grid);
    let mut runs: Vec<TextRun> = chains.into_iter().map(|chain| make_run(glyphs, chain)).collect();
    runs = split_at_stacks(sheet, runs);
    runs.sort_by_key(|run| run.glyph_indexes[0]);
    runs
}

fn is_space(glyph: &Glyph) -> bool {
    glyph.character.is_some_and(char::is_whitespace)
}

/// Some programs write a symbol twice, or make text bold by writing it again a little aside.
fn is_drawn_again(glyph: &Glyph, glyphs: &[Glyph], earlier: &Grid) -> bool {
    let reach = (0.12 * glyph.cap_height).min(0.4 * glyph.advance).max(0.01);
    let area = Rect::from_center_size(glyph.origin, (2.0 * reach, 2.0 * reach));
    earlier.near(area).into_iter().any(|index| {
        let other = &glyphs[index];
        other.character == glyph.character
            && (other.origin - glyph.origin).hypot2() <= reach * reach
            && other.direction.dot(glyph.direction) > 0.99
    })
}

/// Links each glyph to the next on its baseline, nearest pairs first.
fn link_glyphs(sheet: &Sheet, indexes: &[usize], grid: &Grid) -> Vec<Vec<usize>> {
    let glyphs = &sheet.glyphs;
    let lines = StraightLines::new(sheet);
    let mut links = Vec::new();
    for &index in indexes {
        let glyph = &glyphs[index];
        let end = glyph.advance / glyph.cap_height;
        let area = Rect::new(0.0, -0.4, end + 1.5 * MAX_GAP, 0.4);
        for next in grid.near(Baseline::of_glyph(glyph).sheet_bounds(area)) {
            if let Some(distance) = link_distance(glyphs, index, next) {
                links.push((distance, index, next));
            }
        }
    }
    links.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut successors = vec![None; glyphs.len()];
    let mut has_predecessor = vec![false; glyphs.len()];
    for (_, index, next) in links {
        if successors[index].is_none() && !has_predecessor[next] {
            successors[index] = Some(next);
            has_predecessor[next] = true;
        }
    }

    let mut chains = Vec::new();
    let mut is_chained = vec![false; glyphs.len()];
    // Text around a circle has no first glyph, so the second round starts anywhere.
    let firsts = indexes.iter().filter(|index| !has_predecessor[**index]);
    for &first in firsts.chain(indexes) {
        let mut chain: Vec<usize> = Vec::new();
        let mut next = Some(first);
        while let Some(index) = next.filter(|index| !is_chained[*index]) {
            if chain.last().is_some_and(|&last| are_parted(glyphs, last, index, &lines)) {
                chains.push(std::mem::take(&mut chain));
            }
            is_chained[index] = true;
            chain.push(index);
            next = successors[index];
        }
        if !chain.is_empty() {
            chains.push(chain);
        }
    }
    chains
}

/// How well `next` continues the text at `index`, if it can. Less is better.
fn link_distance(glyphs: &[Glyph], index: usize, next: usize) -> Option<f64> {
    let (first, second) = (&glyphs[index], &glyphs[next]);
    let height = first.cap_height.max(second.cap_height);
    let offset = second.origin - first.origin;
    let along = offset.dot(first.direction) / height;
    let shift = offset.cross(first.direction).abs() / height;
    // A symbol often comes from another font, in another size.
    let is_plain = |glyph: &Glyph| glyph.character.is_some_and(|character| character.is_ascii());
    let min_size_ratio = if is_plain(first) && is_plain(second) { 0.86 } else { 0.6 };
    let is_ahead = along > 0.02 || (along >= 0.0 && next == index + 1);
    let gap = gap_between(first, second);
    if !is_ahead
        || first.direction.dot(second.direction) < 0.997
        || shift > MAX_BASELINE_SHIFT
        || first.cap_height.min(second.cap_height) < min_size_ratio * height
        || gap > MAX_GAP
    {
        return None;
    }
    // Where two texts are printed over each other, each keeps to its own order.
    if follows_directly(glyphs, index, next) && gap < MIN_SPACE {
        return Some(along - 100.0);
    }
    (gap > -0.6).then_some(along + shift)
}

/// Whether nothing but spaces is drawn between two glyphs.
fn follows_directly(glyphs: &[Glyph], index: usize, next: usize) -> bool {
    index < next && next - index < 6 && glyphs[index + 1..next].iter().all(is_space)
}

fn gap_between(first: &Glyph, second: &Glyph) -> f64 {
    let along = (second.origin - first.origin).dot(first.direction);
    (along - first.advance) / first.cap_height.max(second.cap_height)
}

/// Whether two neighbors belong to different texts.
fn are_parted(glyphs: &[Glyph], index: usize, next: usize, lines: &StraightLines) -> bool {
    let (first, second) = (&glyphs[index], &glyphs[next]);
    let gap = gap_between(first, second);
    if gap < 0.08 {
        return false;
    }
    let is_digit = |glyph: &Glyph| glyph.character.is_some_and(|c| c.is_ascii_digit());
    let is_one_string =
        follows_directly(glyphs, index, next) && !matches!(first.source, GlyphSource::Paths);
    if gap > 0.5
        && is_digit(first)
        && is_digit(second)
        && !is_one_string
        && !starts_fraction(glyphs, next)
    {
        return true;
    }
    let baseline = Baseline::of_glyph(first);
    let (start, end) = (first.advance / first.cap_height, baseline.to_local(second.origin).x);
    let lines = lines.around(&baseline, Rect::new(start - 0.2, -2.5, end + 0.2, 3.5));
    let Some(wall) =
        lines.walls(0.05, 0.9).into_iter().find(|x| (start - 0.1..end + 0.1).contains(x))
    else {
        return false;
    };
    // An extension line may cross a text at a space. The wall of a cell has lines at both ends.
    gap > 0.75
        || [wall - 0.3, wall + 0.3].into_iter().any(|x| {
            let (floor, ceiling) = lines.floor_and_ceiling(Point::new(x, 0.5));
            floor > -2.5 && ceiling < 3.5 && ceiling - floor < 4.5
        })
}

fn starts_fraction(glyphs: &[Glyph], index: usize) -> bool {
    glyphs[index..].iter().take(3).any(|glyph| glyph.character == Some('/'))
}

fn make_run(glyphs: &[Glyph], glyph_indexes: Vec<usize>) -> TextRun {
    let members: Vec<&Glyph> = glyph_indexes.iter().map(|&index| &glyphs[index]).collect();
    let (first, last) = (members[0], members[members.len() - 1]);
    let is_alphanumeric =
        |glyph: &&&Glyph| glyph.character.is_some_and(|c| c.is_ascii_alphanumeric());
    let typical = members.iter().find(is_alphanumeric).unwrap_or(&first);
    let min_space = MIN_SPACE + letter_spacing(glyphs, &glyph_indexes);
    let mut text = String::new();
    let mut bounds = first.bounds;
    for (position, glyph) in members.iter().enumerate() {
        if position > 0 {
            let (previous, index) = (glyph_indexes[position - 1], glyph_indexes[position]);
            let is_typed = index > previous + 1 && follows_directly(glyphs, previous, index);
            if gap_between(&glyphs[previous], glyph) > if is_typed { 0.1 } else { min_space } {
                text.push(' ');
            }
        }
        text.push(glyph.character.unwrap_or(char::REPLACEMENT_CHARACTER));
        bounds = bounds.union(glyph.bounds);
    }
    let direction = typical.direction;
    TextRun {
        text,
        origin: typical.origin + direction * (first.origin - typical.origin).dot(direction),
        direction,
        length: (last.origin - first.origin).dot(direction) + last.advance,
        cap_height: typical.cap_height,
        bounds,
        is_uncertain: members.iter().any(|glyph| glyph.is_uncertain || glyph.character.is_none()),
        glyph_indexes,
    }
}

/// The gap between all letters of a text that is spaced out.
fn letter_spacing(glyphs: &[Glyph], glyph_indexes: &[usize]) -> f64 {
    let mut gaps = Vec::new();
    for pair in glyph_indexes.windows(2).filter(|pair| pair[1] == pair[0] + 1) {
        gaps.push(gap_between(&glyphs[pair[0]], &glyphs[pair[1]]));
    }
    gaps.sort_by(f64::total_cmp);
    if gaps.len() < 3 { 0.0 } else { gaps[gaps.len() / 4].clamp(0.0, 0.5) }
}

/// One of two stacked deviations may stand on the baseline of its nominal, in the same size. The
/// other one shows where it begins and ends.
fn split_at_stacks(sheet: &Sheet, runs: Vec<TextRun>) -> Vec<TextRun> {
    let mut grid = Grid::new(sheet.size);
    for (index, run) in runs.iter().enumerate() {
        if is_deviation(&run.text) {
            grid.insert(index, run.bounds);
        }
    }
    let mut split_runs = Vec::new();
    for run in &runs {
        let mut cuts = vec![0, run.glyph_indexes.len()];
        let reach = 1.5 * run.cap_height;
        for other in grid.near(run.bounds.inflate(reach, reach)) {
            cuts.extend(stacked_part(&sheet.glyphs, run, &runs[other]).into_iter().flatten());
        }
        cuts.sort_unstable();
        cuts.dedup();
        if cuts.len() == 2 {
            split_runs.push(run.clone());
            continue;
        }
        for pair in cuts.windows(2) {
            split_runs.push(make_run(&sheet.glyphs, run.glyph_indexes[pair[0]..pair[1]].to_vec()));
        }
    }
    split_runs
}

fn is_deviation(text: &str) -> bool {
    text.starts_with(['+', '-', '−', '–', '0', '.'])
        && text.contains(|character: char| character.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || "+-−–.,° '\"".contains(c))
}

/// The positions in `run` at which a deviation begins and ends that is stacked with `other`.
fn stacked_part(glyphs: &[Glyph], run: &TextRun, other: &TextRun) -> Option<[usize; 2]> {
    let TextRun { origin, direction, cap_height, .. } = *run;
    let baseline = Baseline { origin, direction, cap_height, slant: 0.0 };
    let other_start = baseline.to_local(other.origin);
    if direction.dot(other.direction) < 0.997 || !(0.9..2.0).contains(&other_start.y.abs()) {
        return None;
    }
    let members: Vec<&Glyph> = run.glyph_indexes.iter().map(|&index| &glyphs[index]).collect();
    let is_one_of = |position: usize, characters: &str| {
        members[position].character.is_some_and(|character| characters.contains(character))
    };
    let has_space_before = |at: usize| gap_between(members[at - 1], members[at]) > MIN_SPACE;
    let is_signed = !other.text.starts_with(['0', '.']);
    let start = (1..members.len()).find(|&at| {
        let begins =
            is_one_of(at, "+-−–") || (is_signed && is_one_of(at, "0.") && has_space_before(at));
        begins && (baseline.to_local(members[at].origin).x - other_start.x).abs() < 1.3
    })?;
    if !(0..start).any(|at| is_one_of(at, "0123456789")) {
        return None;
    }
    let mut end = start + 1;
    while end < members.len()
        && is_one_of(end, "0123456789.,°'\"")
        && (!has_space_before(end) || is_one_of(end - 1, "+-−–"))
    {
        end += 1;
    }
    (start..end).any(|at| is_one_of(at, "0123456789")).then_some([start, end])
}

#[cfg(test)]
mod tests;
