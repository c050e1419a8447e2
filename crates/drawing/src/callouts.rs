//! Gathers runs of text into dimensions, frames and symbols.
//!
//! Text grows from characters to words, stacks, lines and blocks. The lines that are drawn around
//! it decide what belongs together, and show that a number is a dimension.

mod anchors;
mod arrowheads;
mod attachment;
mod axes;
mod blocks;
mod cells;
mod characters;
mod dimensions;
mod frame_texts;
mod frames;
mod grid;
mod neighbors;
mod outlines;
mod phrase;
mod stacks;
mod stray_marks;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;
mod text_lines;

use hextag_model::ReviewReason;
use hextag_sheet::Sheet;
use rustc_hash::FxHashSet;

use self::arrowheads::Arrowheads;
use self::attachment::{Attachment, Linework, Placement};
use self::blocks::Block;
use self::characters::Character;
use self::grid::Grid;
use self::neighbors::LooseTexts;
use self::phrase::{Phrase, PhraseIndex};
use crate::found_callout::{CalloutRole, FoundCallout};
use crate::line_index::LineIndex;
use crate::text_run::TextRun;

/// `free_run_indexes` are the runs that are not in the border, a table or a block of notes.
///
/// Runs that are no callout, such as words that point at nothing, are in none of the results.
pub(crate) fn find_callouts(
    sheet: &Sheet,
    runs: &[TextRun],
    free_run_indexes: &[usize],
) -> Vec<FoundCallout> {
    let characters = characters::collect_characters(sheet, runs, free_run_indexes);
    let Some(text_height) = usual_text_height(&characters) else { return Vec::new() };
    let lines = &LineIndex::new(sheet);
    let linework =
        &Linework { lines, arrowheads: Arrowheads::find(lines, text_height), text_height };

    let boxed_texts = frames::read_boxed_texts(&characters, lines);
    let mut callouts = Vec::new();
    for symbol in &boxed_texts.datum_symbols {
        callouts.push(symbol.to_callout(CalloutRole::DatumSymbol));
    }
    let words = take_datum_targets(boxed_texts.words, lines, &mut callouts);
    let blocks = form_blocks(words, linework);
    let mut is_block_taken = vec![false; blocks.len()];
    let frames =
        frame_texts::read_frames(&boxed_texts.frame_rows, &blocks, &mut is_block_taken, linework);

    let callout_indexes = add_blocks(&mut callouts, &blocks, &is_block_taken, linework);
    for mut frame in frames {
        let has_own_line = frame
            .size_above
            .and_then(|index| blocks[index].attachment.as_ref())
            .is_some_and(Attachment::has_arrowhead);
        frame.size_above = frame.size_above.and_then(|block_index| callout_indexes[block_index]);
        if let Some(size_index) = frame.size_above {
            let size = &mut callouts[size_index];
            share_count(size, &frame);
            // A size and its frame share one leader or dimension line, which may start at either.
            if frame.anchors.is_empty() {
                frame.anchors.clone_from(&size.anchors);
            } else if !has_own_line {
                size.anchors.clone_from(&frame.anchors);
                size.review.take_if(|reason| *reason == ReviewReason::NoDimensionLine);
            }
        }
        callouts.push(frame);
    }
    let mut seen_runs = FxHashSet::default();
    for callout in &mut callouts {
        callout.run_indexes.retain(|&index| seen_runs.insert(index));
    }
    callouts
}

/// `4X INDIVIDUALLY` under a frame counts the size above it too. Any other count
/// that only the frame has may do so.
fn share_count(size: &mut FoundCallout, frame: &FoundCallout) {
    let (count, _) = frame_texts::split_leading_count(&frame.text);
    let has_no_count = || {
        syntax::parse_in_any_unit(&size.text).is_some_and(|parsed| parsed.repeat_count.is_none())
    };
    if count.is_empty() || !has_no_count() {
        return;
    }
    if frame.text.contains("INDIVIDUALLY") {
        size.text = format!("{count} {}", size.text);
    } else {
        size.review.get_or_insert(ReviewReason::AmbiguousGrouping);
    }
}

/// The median height of the digits.
fn usual_text_height(characters: &[Character]) -> Option<f64> {
    let digits = characters.iter().filter(|character| character.value.is_ascii_digit());
    let mut heights: Vec<f64> = digits.map(|digit| digit.height).collect();
    heights.sort_by(f64::total_cmp);
    heights.get(heights.len() / 2).copied().or(characters.first().map(|first| first.height))
}

fn form_blocks(words: Vec<Phrase>, linework: &Linework) -> Vec<Block> {
    // A number in a flag or a balloon is no part of the dimension beside it.
    let (enclosed_numbers, words): (Vec<_>, Vec<_>) = words.into_iter().partition(|word| {
        syntax::plain_number(&word.text).is_some()
            && word.text.len() <= 4
            && outlines::is_in_small_outline(word, linework.lines)
    });
    let mut blocks = blocks::join_blocks(&form_text_lines(words, linework), linework);
    let grid = Grid::new(blocks.iter().map(|block| block.phrase.bounds()));
    // It may be a dimension in an oval, though, if it has a line to itself.
    for mut phrase in enclosed_numbers {
        phrase.extent = outlines::find_oval(&phrase, linework.lines).unwrap_or(phrase.extent);
        let Some(line) = linework.find_attachment(&phrase) else { continue };
        let mut neighbors = grid.indexes_in(phrase.surroundings(5.0, 5.0)).into_iter();
        let is_shared = neighbors.any(|index| {
            blocks[index].attachment.as_ref().is_some_and(|other| other.is_same_line_as(&line))
        });
        let is_ordinate = !line.has_arrowhead() && line.placement == Placement::Beside;
        if !is_shared && (line.is_dimension_line() || is_ordinate) {
            if is_ordinate {
                phrase.ask_for_review(ReviewReason::NoDimensionLine);
            }
            blocks.push(Block { phrase, attachment: Some(line) });
        }
    }
    blocks
}

/// Joins words into lines, with the brackets and ovals that are drawn around them.
fn form_text_lines(words: Vec<Phrase>, linework: &Linework) -> Vec<Phrase> {
    let mut words = stacks::join_stacks(words, linework.lines);
    let mut text_lines = text_lines::join_text_lines(&words);
    let word_count = words.len();
    for line in text_lines.iter().filter(|line| syntax::has_digit(&line.text)) {
        words.extend(stray_marks::find_drawn_brackets(line, linework));
    }
    if words.len() > word_count {
        text_lines = text_lines::join_text_lines(&words);
    }
    for line in text_lines.iter_mut().filter(|line| syntax::has_digit(&line.text)) {
        line.extent = outlines::find_oval(line, linework.lines).unwrap_or(line.extent);
    }
    text_lines
}

/// Returns the words that are in no datum target.
fn take_datum_targets(
    words: Vec<Phrase>,
    lines: &LineIndex,
    callouts: &mut Vec<FoundCallout>,
) -> Vec<Phrase> {
    let index = PhraseIndex::new(&words);
    let mut is_taken = vec![false; words.len()];
    for (label_index, label) in words.iter().enumerate() {
        let Some(extent) = symbols::find_datum_target(label, lines) else { continue };
        let mut target = label.clone();
        is_taken[label_index] = true;
        for (size_index, size_extent) in index.neighbors(label, 3.0, 3.0) {
            if extent.contains(size_extent.center()) {
                target.append(" ", &words[size_index]);
                is_taken[size_index] = true;
            }
        }
        target.extent = extent;
        callouts.push(target.to_callout(CalloutRole::DatumTarget));
    }
    words
        .into_iter()
        .zip(is_taken)
        .filter(|(_, is_taken)| !is_taken)
        .map(|(word, _)| word)
        .collect()
}

/// Returns the index of each block's callout, if it is one.
fn add_blocks(
    callouts: &mut Vec<FoundCallout>,
    blocks: &[Block],
    is_block_taken: &[bool],
    linework: &Linework,
) -> Vec<Option<usize>> {
    let mut callout_indexes = vec![None; blocks.len()];
    let mut loose_phrases = Vec::new();
    for (index, block) in blocks.iter().enumerate().filter(|&(index, _)| !is_block_taken[index]) {
        let callout = dimensions::read_block(block, linework);
        let is_loose = callout.as_ref().is_none_or(|callout| {
            let is_doubted = matches!(
                callout.review,
                Some(ReviewReason::NoDimensionLine | ReviewReason::AmbiguousGrouping)
            );
            is_doubted
                || callout.role == CalloutRole::Requirement
                    && syntax::parse_in_any_unit(&callout.text).is_none()
        });
        if is_loose {
            loose_phrases.push(&block.phrase);
        }
        if let Some(callout) = callout {
            callout_indexes[index] = Some(callouts.len());
            callouts.push(callout);
        }
    }
    let mut requirement_blocks = Vec::new();
    for (block, index) in blocks.iter().zip(&callout_indexes) {
        if let Some(index) = index.filter(|&index| callouts[index].role == CalloutRole::Requirement)
        {
            requirement_blocks.push((index, block));
        }
    }
    for index in neighbors::find_possible_pieces(&requirement_blocks) {
        callouts[index].review.get_or_insert(ReviewReason::AmbiguousGrouping);
    }
    let loose_texts = LooseTexts::new(loose_phrases);
    for (index, block) in requirement_blocks {
        callouts[index].review =
            callouts[index].review.or_else(|| loose_texts.doubt_about(&block.phrase));
    }
    callout_indexes
}
