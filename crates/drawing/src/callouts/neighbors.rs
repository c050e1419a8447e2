//! Asks for a review of each callout that has text beside it which nothing explains.

use hextag_model::ReviewReason;

use super::axes::{x_overlap, y_overlap};
use super::grid::Grid;
use super::phrase::Phrase;
use super::syntax::{has_digit, has_words};

/// How near a text must be to be doubted, in text heights.
const MAX_GAP_ALONG: f64 = 2.0;
const MAX_GAP_ACROSS: f64 = 1.2;

/// Texts that are in no callout, or that no line shows to be callouts of their own.
pub(super) struct LooseTexts<'a> {
    phrases: Vec<&'a Phrase>,
    grid: Grid,
}

impl<'a> LooseTexts<'a> {
    pub fn new(mut phrases: Vec<&'a Phrase>) -> Self {
        phrases.retain(|phrase| may_be_part_of_callout(&phrase.text));
        let grid = Grid::new(phrases.iter().map(|phrase| phrase.bounds()));
        Self { phrases, grid }
    }

    pub fn doubt_about(&self, phrase: &Phrase) -> Option<ReviewReason> {
        for index in self.grid.indexes_in(phrase.surroundings(MAX_GAP_ALONG, MAX_GAP_ACROSS)) {
            let other = self.phrases[index];
            if !std::ptr::eq(other, phrase) && is_close(phrase, other) {
                return Some(ReviewReason::UnexplainedTextNearby);
            }
        }
        None
    }
}

/// Labels and single letters say nothing about a value.
fn may_be_part_of_callout(text: &str) -> bool {
    let is_label = has_words(text) && text.len() > 12
        || text.chars().all(|c| c.is_ascii_uppercase() && c != 'R' || "- ".contains(c))
            && text.len() <= 5
            && text != "-"
            && !has_words(text);
    !is_label && (has_digit(text) || text.len() <= 12)
}

fn is_close(phrase: &Phrase, other: &Phrase) -> bool {
    let height = phrase.height;
    if !(0.35 * height..2.5 * height).contains(&other.height) {
        return false;
    }
    if !other.axes.is_parallel_to(phrase.axes) {
        // A lone symbol may have been given the wrong direction.
        let center = phrase.axes.local_point(other.center());
        return other.text.chars().count() == 1
            && phrase.extent.inflate(1.5 * height, 0.3 * height).contains(center);
    }
    let extent = phrase.extent_of(other);
    -x_overlap(phrase.extent, extent) < MAX_GAP_ALONG * height
        && -y_overlap(phrase.extent, extent) < MAX_GAP_ACROSS * height
}
