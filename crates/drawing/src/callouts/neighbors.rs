//! Asks for a review of each callout that has text beside it which nothing explains.

use hextag_model::ReviewReason;

use super::axes::{x_overlap, y_overlap};
use super::blocks::Block;
use super::grid::Grid;
use super::phrase::Phrase;
use super::syntax::{first_number, has_digit, has_words};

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
            // The textures that differ from a drawing's general one are listed in brackets (ISO 1302).
            let is_list_of_textures =
                phrase.text.starts_with('√') && matches!(&*other.text, "(" | ")" | "√" | "(√)");
            if !std::ptr::eq(other, phrase) && !is_list_of_textures && is_close(phrase, other) {
                return Some(ReviewReason::UnexplainedTextNearby);
            }
        }
        None
    }
}

/// The numbers of the blocks that may be pieces of one callout: those that touch each other, and
/// those that stand close together at one dimension line or leader.
pub(super) fn find_possible_pieces(blocks: &[(usize, &Block)]) -> Vec<usize> {
    let grid = Grid::new(blocks.iter().map(|(_, block)| block.phrase.bounds()));
    let mut numbers = Vec::new();
    for &(number, block) in blocks {
        for index in grid.indexes_in(block.phrase.surroundings(3.0, 2.0)) {
            let (other_number, other) = blocks[index];
            if other_number != number
                && (is_in_line(&block.phrase, &other.phrase) || share_one_line(block, other))
            {
                numbers.extend([number, other_number]);
            }
        }
    }
    numbers
}

/// Whether a short text that is turned another way stands where a character of the phrase would.
fn is_in_line(phrase: &Phrase, other: &Phrase) -> bool {
    let center = phrase.axes.local_point(other.center());
    other.text.chars().count() <= 2
        && !other.axes.is_parallel_to(phrase.axes)
        && phrase.extent.inflate(1.2 * phrase.height, 0.0).contains(center)
}

fn share_one_line(block: &Block, other: &Block) -> bool {
    let (Some(line), Some(other_line)) = (&block.attachment, &other.attachment) else {
        return false;
    };
    line.has_arrowhead()
        && line.has_ends_of(other_line)
        && other_line.has_ends_of(line)
        && other.phrase.axes.is_parallel_to(block.phrase.axes)
        && !are_links_of_chain(&block.phrase, &other.phrase)
}

/// Whether two values stand well apart on one baseline. The ends of a short link in a chain of
/// dimensions cannot always be told from those of its neighbors.
fn are_links_of_chain(phrase: &Phrase, other: &Phrase) -> bool {
    let (extent, height) = (phrase.extent_of(other), phrase.height);
    let may_be_tolerance = first_number(&phrase.text)
        .zip(first_number(&other.text))
        .is_some_and(|(a, b)| a.min(b) < 0.1 * a.max(b));
    (extent.y0 - phrase.extent.y0).abs().max((extent.y1 - phrase.extent.y1).abs()) < 0.1 * height
        && x_overlap(phrase.extent, extent) < -0.8 * height
        && !may_be_tolerance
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
        return other.text.chars().count() <= 2
            && phrase.extent.inflate(1.5 * height, 0.3 * height).contains(center);
    }
    let extent = phrase.extent_of(other);
    -x_overlap(phrase.extent, extent) < MAX_GAP_ALONG * height
        && -y_overlap(phrase.extent, extent) < MAX_GAP_ACROSS * height
}
