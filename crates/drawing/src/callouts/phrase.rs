//! Text that has been found to belong together: a word, a line or a whole callout.

use hextag_model::ReviewReason;
use kurbo::{Line, Point, Rect};

use super::axes::TextAxes;
use super::grid::Grid;
use crate::found_callout::{CalloutRole, FoundCallout};
use crate::line_index::LineIndex;

#[derive(Debug, Clone)]
pub(super) struct Phrase {
    pub text: String,
    pub axes: TextAxes,
    /// In `axes`.
    pub extent: Rect,
    /// The height of its digits. Every distance around it is measured in this.
    pub height: f64,
    pub run_indexes: Vec<usize>,
    /// The indexes of its first and last characters among those of the sheet.
    pub first_character: usize,
    pub last_character: usize,
    pub spacing: Spacing,
    /// Whether it has two values above each other, or a box, and so is taller than its digits.
    pub is_tall: bool,
    /// Whether it has a box, which its square brackets then stand for.
    pub is_boxed: bool,
    pub review: Option<ReviewReason>,
}

/// What comes before a character in its run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    StartOfRun,
    Space,
    Unspaced,
}

impl Phrase {
    pub fn bounds(&self) -> Rect {
        self.axes.sheet_bounds(self.extent)
    }

    pub fn center(&self) -> Point {
        self.axes.sheet_point(self.extent.center())
    }

    /// Of two parallel phrases, the one above has the greater elevation.
    pub fn elevation(&self) -> f64 {
        self.center().to_vec2().cross(self.axes.direction)
    }

    /// The part of the sheet within so many text heights along and across the text.
    pub fn surroundings(&self, along: f64, across: f64) -> Rect {
        self.axes.sheet_bounds(self.extent.inflate(along * self.height, across * self.height))
    }

    /// Where a parallel phrase is, in the axes of this one.
    pub fn extent_of(&self, other: &Self) -> Rect {
        self.axes.local_rect(other.axes, other.extent)
    }

    /// The stroked lines of the surroundings, in the phrase's axes.
    pub fn local_lines(&self, lines: &LineIndex, along: f64, across: f64) -> Vec<Line> {
        let strokes =
            lines.segments_where(self.surroundings(along, across), |segment| !segment.is_filled);
        strokes.map(|segment| self.axes.local_line(segment.line)).collect()
    }

    /// Whether `next` comes directly after this phrase in one run.
    pub fn is_continued_by(&self, next: &Self) -> bool {
        next.first_character == self.last_character + 1 && next.spacing != Spacing::StartOfRun
    }

    pub fn append(&mut self, separator: &str, next: &Self) {
        self.text += separator;
        self.text += &next.text;
        self.last_character = next.last_character;
        self.absorb(next);
    }

    /// Takes in the place and the runs of another phrase, but not its text.
    pub fn absorb(&mut self, other: &Self) {
        self.extent = self.extent.union(self.extent_of(other));
        self.run_indexes.extend(&other.run_indexes);
        self.is_tall |= other.is_tall;
        self.is_boxed |= other.is_boxed;
        self.review = self.review.or(other.review);
    }

    pub fn to_callout(&self, role: CalloutRole) -> FoundCallout {
        FoundCallout {
            text: self.text.clone(),
            role,
            run_indexes: self.run_indexes.clone(),
            bounds: self.bounds(),
            anchors: Vec::new(),
            size_above: None,
            review: self.review,
        }
    }

    pub fn ask_for_review(&mut self, reason: ReviewReason) {
        self.review.get_or_insert(reason);
    }
}

/// Phrases that can be found by their place.
pub(super) struct PhraseIndex<'a> {
    phrases: &'a [Phrase],
    grid: Grid,
}

impl<'a> PhraseIndex<'a> {
    pub fn new(phrases: &'a [Phrase]) -> Self {
        Self { phrases, grid: Grid::new(phrases.iter().map(Phrase::bounds)) }
    }

    /// The other parallel phrases in the surroundings of one: each index, and its extent in the
    /// axes of `phrase`.
    pub fn neighbors(&self, phrase: &Phrase, along: f64, across: f64) -> Vec<(usize, Rect)> {
        let mut neighbors = Vec::new();
        for index in self.grid.indexes_in(phrase.surroundings(along, across)) {
            let other = &self.phrases[index];
            if !std::ptr::eq(other, phrase) && other.axes.is_parallel_to(phrase.axes) {
                neighbors.push((index, phrase.extent_of(other)));
            }
        }
        neighbors
    }
}

/// A possible join of two phrases. The one with the lowest cost is made first.
pub(super) struct Link {
    pub cost: f64,
    pub from: usize,
    pub to: usize,
}

/// Arranges the indexes up to `count` in chains, where each has at most one before and one after it.
pub(super) fn form_chains(count: usize, mut links: Vec<Link>) -> Vec<Vec<usize>> {
    links.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut next_indexes = vec![None; count];
    let mut has_previous = vec![false; count];
    for Link { from, to, .. } in links {
        if next_indexes[from].is_none() && !has_previous[to] {
            next_indexes[from] = Some(to);
            has_previous[to] = true;
        }
    }
    let mut chains = Vec::new();
    let mut is_placed = vec![false; count];
    // The second round opens any ring, which texts that lie on top of each other could form.
    for start in (0..count).filter(|&index| !has_previous[index]).chain(0..count) {
        let mut chain = Vec::new();
        let mut current = Some(start);
        while let Some(index) = current.filter(|&index| !is_placed[index]) {
            is_placed[index] = true;
            chain.push(index);
            current = next_indexes[index];
        }
        if !chain.is_empty() {
            chains.push(chain);
        }
    }
    chains
}
