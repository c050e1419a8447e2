//! Joins runs into lines of text.

use kurbo::Rect;

use super::sheet_text::is_horizontal;
use crate::text_run::TextRun;

#[derive(Debug, Clone)]
pub(super) struct TextLine {
    pub text: String,
    pub run_indexes: Vec<usize>,
    pub bounds: Rect,
    pub baseline: f64,
    pub cap_height: f64,
    pub is_horizontal: bool,
}

impl TextLine {
    pub fn from_run(runs: &[TextRun], index: usize) -> Self {
        let run = &runs[index];
        Self {
            text: run.text.trim().to_owned(),
            run_indexes: vec![index],
            bounds: run.bounds,
            baseline: run.origin.y,
            cap_height: run.cap_height,
            is_horizontal: is_horizontal(run),
        }
    }

    /// The gap to a line on the right, in heights of the text.
    pub fn gap_to(&self, next: &Self) -> f64 {
        (next.bounds.x0 - self.bounds.x1) / self.cap_height.max(next.cap_height)
    }

    pub fn has_height_of(&self, other: &Self) -> bool {
        (0.75..1.34).contains(&(self.cap_height / other.cap_height))
    }

    pub fn append(&mut self, next: &Self) {
        if !(-0.5..0.2).contains(&self.gap_to(next)) {
            self.text.push(' ');
        }
        self.text += &next.text;
        self.run_indexes.extend_from_slice(&next.run_indexes);
        self.bounds = self.bounds.union(next.bounds);
    }
}

/// The lines from top to bottom, and then from left to right. `continues` says whether a run on the
/// same baseline belongs to the line before it. A slanted run is a line by itself.
pub(super) fn join_into_lines(
    runs: &[TextRun],
    run_indexes: &[usize],
    continues: impl Fn(&TextLine, &TextLine) -> bool,
) -> Vec<TextLine> {
    let mut pieces: Vec<_> =
        run_indexes.iter().map(|&index| TextLine::from_run(runs, index)).collect();
    pieces.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let mut lines: Vec<TextLine> = Vec::new();
    let mut rest = &mut pieces[..];
    while let Some(first) = rest.first() {
        let last_baseline = first.baseline + 0.9 * first.cap_height;
        let count = rest.partition_point(|piece| piece.baseline <= last_baseline).max(1);
        // A row of text that the limit would cut in two goes to the next band.
        let widest_step =
            (1..=count).max_by(|&a, &b| step_at(rest, a).total_cmp(&step_at(rest, b)));
        let (band, others) = rest.split_at_mut(widest_step.unwrap_or(count));
        band.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
        let first_index = lines.len();
        for piece in band.iter() {
            let is_before = |line: &&mut TextLine| {
                let drift = (line.baseline - piece.baseline).abs();
                line.is_horizontal
                    && piece.is_horizontal
                    && drift < 0.5 * line.cap_height.min(piece.cap_height)
                    && continues(line, piece)
            };
            match lines[first_index..].iter_mut().rev().take(3).find(is_before) {
                Some(line) => line.append(piece),
                None => lines.push(piece.clone()),
            }
        }
        rest = others;
    }
    lines
}

fn step_at(pieces: &[TextLine], index: usize) -> f64 {
    pieces.get(index).map_or(f64::INFINITY, |piece| piece.baseline - pieces[index - 1].baseline)
}

/// Each baseline is one line, however wide its gaps.
pub(super) fn join_into_rows(runs: &[TextRun], run_indexes: &[usize]) -> Vec<TextLine> {
    join_into_lines(runs, run_indexes, |_, _| true)
}

/// A word that is broken at a hyphen keeps it, since it may be part of a name.
pub(super) fn text_of_lines<'a>(lines: impl IntoIterator<Item = &'a TextLine>) -> String {
    let mut text = String::new();
    for line in lines {
        let is_broken_word =
            text.strip_suffix('-').is_some_and(|s| s.ends_with(char::is_alphabetic));
        if !text.is_empty() && !is_broken_word {
            text.push(' ');
        }
        text += &line.text;
    }
    text
}

pub(super) fn runs_of_lines<'a>(lines: impl IntoIterator<Item = &'a TextLine>) -> Vec<usize> {
    lines.into_iter().flat_map(|line| line.run_indexes.iter().copied()).collect()
}

/// The rectangle and the text of each row.
pub(crate) fn text_in_reading_order(
    runs: &[TextRun],
    run_indexes: &[usize],
) -> Vec<(Rect, String)> {
    join_into_rows(runs, run_indexes).into_iter().map(|row| (row.bounds, row.text)).collect()
}
