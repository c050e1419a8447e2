//! Joins words, stacks and boxes that stand beside each other into lines of text.

use kurbo::Rect;

use super::axes::y_overlap;
use super::phrase::{Link, Phrase, PhraseIndex, Spacing, form_chains};
use super::syntax::{
    describes_hole, has_digit, has_prose, is_continuation, is_count, is_fit_class,
    is_signed_number, split_size_symbol, starts_with_number,
};

/// The widest gap between two words of one line, in text heights.
const MAX_WORD_GAP: f64 = 1.5;
/// The same beside a piece that cannot stand alone, such as a count or a depth.
const MAX_FRAGMENT_GAP: f64 = 2.4;

pub(super) fn join_text_lines(words: &[Phrase]) -> Vec<Phrase> {
    let index = PhraseIndex::new(words);
    let mut links = Vec::new();
    for (from, left) in words.iter().enumerate() {
        for (to, extent) in index.neighbors(left, 1.5 * MAX_FRAGMENT_GAP, 1.0) {
            if let Some(cost) = joining_cost(left, &words[to], extent) {
                links.push(Link { cost, from, to });
            }
        }
    }
    let mut text_lines = Vec::new();
    for chain in form_chains(words.len(), links) {
        let chain: Vec<&Phrase> = chain.into_iter().map(|index| &words[index]).collect();
        let is_prose = chain.iter().any(|word| has_prose(&word.text));
        let mut start = 0;
        for end in 1..=chain.len() {
            if end == chain.len()
                || !is_prose && starts_another_value(&chain[start..end], &chain[end..])
            {
                text_lines.push(join(&chain[start..end]));
                start = end;
            }
        }
    }
    text_lines
}

fn joining_cost(left: &Phrase, right: &Phrase, right_extent: Rect) -> Option<f64> {
    if left.is_continued_by(right) && !left.is_tall {
        return Some(-10.0);
    }
    let height = left.height.max(right.height);
    let gap = (right_extent.x0 - left.extent.x1) / height;
    let shorter = left.extent.height().min(right_extent.height());
    let overlap = y_overlap(left.extent, right_extent) / shorter;
    let is_fragment = is_count(&left.text)
        || left.text.ends_with(['⌀', '⌴', '⌵', '↧'])
        || matches!(&*left.text, "x" | "X")
        || is_continuation(&right.text)
        || right.is_tall && right.text.contains('/');
    let max_gap = if is_fragment { MAX_FRAGMENT_GAP } else { MAX_WORD_GAP };
    // A lone deviation, a class or a degree sign may be raised or lowered.
    let is_index = has_digit(&left.text)
        && (is_signed_number(&right.text) || is_fit_class(&right.text) || right.text == "°");
    let min_overlap = if is_index && gap < 1.0 { -0.6 } else { 0.55 };
    let is_in_order =
        right_extent.x0 > left.extent.x0 && right_extent.x1 > left.extent.x1 && gap > -0.7;
    let have_like_heights = left.height.min(right.height) > 0.4 * height
        || !has_digit(&left.text) && left.text.chars().count() == 1
        || !has_digit(&right.text) && right.text.chars().count() == 1;
    (is_in_order && gap <= max_gap && overlap >= min_overlap && have_like_heights)
        .then_some(gap + 2.0 * (1.0 - overlap))
}

/// Whether a whole value is followed by another, as in a crowded chain of dimensions.
fn starts_another_value(before: &[&Phrase], after: &[&Phrase]) -> bool {
    let (Some(left), Some(right)) = (before.last(), after.first()) else { return false };
    if !is_spaced(left, right) {
        return false;
    }
    let text_of = |words: &[&Phrase]| -> String {
        words.iter().take(8).map(|word| format!("{} ", word.text)).collect()
    };
    let (text_before, text_after) = (text_of(before), text_of(after));
    let ends_value = left.text.ends_with(|c: char| c.is_ascii_digit() || "°)]".contains(c))
        && has_digit(&text_before)
        && !is_count(&text_before);
    let is_stacked_addition =
        right.text.contains('/') || right.text.ends_with(['\'', '"']) && left.text.ends_with('°');
    if !ends_value
        || is_stacked_addition
        || is_count(&text_after)
        || is_count(&right.text) && after.len() == 1
    {
        return false;
    }
    if describes_hole(&text_before) || text_after.contains("DEEP") {
        return false;
    }
    if text_before.contains('⌀') && is_fit_class(&right.text) {
        return false;
    }
    let (symbol, number) = split_size_symbol(&right.text);

    // In `10 0/-0.1` on one line, the 0 is a deviation.
    let is_zero_deviation = after.get(1).is_some_and(|next| is_signed_number(&next.text))
        && right.text.chars().all(|c| "0.,°/".contains(c));
    let is_both_in_brackets = left.text == ")" && right.text == "(" && text_before.starts_with('(');
    (starts_with_number(number) && !is_zero_deviation)
        || symbol == "⌀" && number.is_empty()
        || right.is_boxed
        || is_both_in_brackets
}

fn is_spaced(left: &Phrase, right: &Phrase) -> bool {
    if left.is_tall || right.is_tall {
        return true;
    }
    let extent = left.extent_of(right);
    let is_index = has_digit(&left.text)
        && has_digit(&right.text)
        && (extent.y0 - left.extent.y0).abs().max((left.height - right.height).abs())
            > 0.15 * left.height;
    if left.is_continued_by(right) {
        return right.spacing == Spacing::Space || is_index;
    }
    is_index || extent.x0 - left.extent.x1 > 0.2 * left.height.max(right.height)
}

fn join(words: &[&Phrase]) -> Phrase {
    let mut line = words[0].clone();
    for pair in words.windows(2) {
        let word = pair[1];
        if has_digit(&word.text) && !has_digit(&line.text) {
            line.height = word.height;
        }
        line.append(if is_spaced(pair[0], word) { " " } else { "" }, word);
    }
    line
}

/// Joins whatever words there are, such as those of one cell, from the top down.
pub(super) fn join_all(words: &[Phrase]) -> Option<Phrase> {
    let mut text_lines = join_text_lines(words);
    let reference = text_lines.first()?.clone();
    let place = |line: &Phrase| {
        let extent = reference.extent_of(line);
        let row = (extent.center().y - reference.extent.center().y) / reference.height;
        (-row.round() as i64, extent.x0 as i64)
    };
    text_lines.sort_by_key(place);
    text_lines.into_iter().reduce(|mut whole, line| {
        whole.append(" ", &line);
        whole
    })
}
