//! Gives each frame what stands above and below it: a size, a count or words.

use hextag_model::{CharacteristicKind, ReviewReason};
use rustc_hash::FxHashMap;

use super::anchors::find_anchors;
use super::attachment::{Attachment, Linework};
use super::axes::{x_overlap, y_overlap};
use super::blocks::Block;
use super::frames::FrameRow;
use super::outlines::count_circles_at;
use super::phrase::{Link, Phrase, PhraseIndex, form_chains};
use super::syntax::{has_digit, has_prose, is_count, parse_in_any_unit, tidy};
use crate::found_callout::{CalloutRole, FoundCallout};

/// The widest gap between a frame and its text, in text heights.
const MAX_TEXT_GAP: f64 = 1.6;

/// The frames of a sheet. Their `size_above` is an index into `blocks`.
///
/// `is_block_taken` is set for each block that has become a part of a frame.
pub(super) fn read_frames(
    rows: &[FrameRow],
    blocks: &[Block],
    is_block_taken: &mut [bool],
    linework: &Linework,
) -> Vec<FoundCallout> {
    let block_phrases: Vec<Phrase> = blocks.iter().map(|block| block.phrase.clone()).collect();
    let block_index = PhraseIndex::new(&block_phrases);
    let mut callouts: Vec<FoundCallout> = Vec::new();
    // A text between two frames belongs to the upper one, and both are under the same size.
    let mut sizes_above_texts = FxHashMap::default();
    for stack in find_stacks(rows) {
        let mut outline = stack[0].phrase.clone();
        for row in &stack[1..] {
            outline.absorb(&row.phrase);
        }
        let leader = linework.find_leader_of_frame(&outline);
        let mut frames = Vec::new();
        for row in &stack {
            let role =
                row.composite_row.map_or(CalloutRole::Requirement, CalloutRole::CompositeRow);
            let mut frame = row.phrase.to_callout(role);
            if let Some(leader) = &leader {
                frame.anchors = find_anchors(leader, outline.height, linework);
                frame.text += extent_words(leader, &outline, linework);
            }
            frames.push(frame);
        }
        let texts = find_texts_around(&outline, &block_index, &block_phrases);
        for &(index, place) in &texts {
            if !is_block_taken[index] {
                is_block_taken[index] =
                    add_text(&mut frames, index, &blocks[index], place, leader.as_ref());
            } else if let Some(&size_above) =
                sizes_above_texts.get(&index).filter(|_| leader.is_none())
            {
                for frame in &mut frames {
                    frame.size_above = frame.size_above.or(size_above);
                }
            } else if is_count(&blocks[index].phrase.text) {
                frames[0].review.get_or_insert(ReviewReason::AmbiguousGrouping);
            }
        }
        for (index, _) in texts.into_iter().filter(|(_, place)| *place == Place::Below) {
            sizes_above_texts.insert(index, frames[0].size_above);
        }
        callouts.extend(frames);
    }
    callouts
}

/// Rows that touch each other. The stacks and their rows go from the top down.
fn find_stacks(rows: &[FrameRow]) -> Vec<Vec<&FrameRow>> {
    let phrases: Vec<Phrase> = rows.iter().map(|row| row.phrase.clone()).collect();
    let index = PhraseIndex::new(&phrases);
    let mut links = Vec::new();
    for (from, upper) in phrases.iter().enumerate() {
        for (to, extent) in index.neighbors(upper, 0.0, 1.0) {
            let gap = (upper.extent.y0 - extent.y1) / upper.height;
            if (-0.3..0.7).contains(&gap)
                && x_overlap(upper.extent, extent) > 0.5 * extent.width().min(upper.extent.width())
            {
                links.push(Link { cost: gap, from, to });
            }
        }
    }
    let mut chains = form_chains(rows.len(), links);
    chains.sort_by(|a, b| phrases[b[0]].elevation().total_cmp(&phrases[a[0]].elevation()));
    chains.into_iter().map(|chain| chain.into_iter().map(|index| &rows[index]).collect()).collect()
}

/// One circle at the bend of a leader means all around, and two mean all over (ASME Y14.5, 11.3.1).
fn extent_words(leader: &Attachment, outline: &Phrase, linework: &Linework) -> &'static str {
    let line = leader.line;
    let center = outline.center();
    let bend = if line.p0.distance(center) > line.p1.distance(center) { line.p0 } else { line.p1 };
    if leader.ends.iter().any(|end| end.distance(bend) < 0.1 * outline.height) {
        return "";
    }
    match count_circles_at(linework.lines, outline.axes, bend, 1.2 * outline.height) {
        0 => "",
        1 => " ALL AROUND",
        _ => " ALL OVER",
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Above,
    Below,
    Beside,
}

/// The nearest come first.
fn find_texts_around(
    outline: &Phrase,
    index: &PhraseIndex,
    phrases: &[Phrase],
) -> Vec<(usize, Place)> {
    let mut texts = Vec::new();
    for (text_index, extent) in index.neighbors(outline, MAX_TEXT_GAP, MAX_TEXT_GAP) {
        let height = outline.height.max(phrases[text_index].height);
        let frame = outline.extent;
        // A count is often set aside, to make room for a datum symbol under the frame.
        let has_count = !split_leading_count(&phrases[text_index].text).0.is_empty();
        let min_overlap = if has_count { 0.0 } else { 0.4 * extent.width().min(frame.width()) };
        let is_in_column = x_overlap(frame, extent) > min_overlap;
        let (place, gap) = if y_overlap(frame, extent) > 0.7 * extent.height().min(frame.height()) {
            (Place::Beside, -x_overlap(frame, extent))
        } else if !is_in_column {
            continue;
        } else if extent.center().y > frame.center().y {
            (Place::Above, extent.y0 - frame.y1)
        } else {
            (Place::Below, frame.y0 - extent.y1)
        };
        // A note that passes under a frame is much wider than the frame's own words.
        let overhang = (frame.x0 - extent.x0)
            .min(extent.x1 - frame.x1)
            .max(extent.width() - 3.0 * frame.width());
        if gap < MAX_TEXT_GAP * height && (place != Place::Below || overhang < 4.0 * height) {
            texts.push((gap, text_index, place));
        }
    }
    texts.sort_by(|a, b| a.0.total_cmp(&b.0));
    texts.into_iter().map(|(_, index, place)| (index, place)).collect()
}

/// Returns whether the block has become a part of the frames.
fn add_text(
    frames: &mut [FoundCallout],
    index: usize,
    block: &Block,
    place: Place,
    leader: Option<&Attachment>,
) -> bool {
    let text = tidy(&block.phrase.text);
    let own_line = block.attachment.as_ref().filter(|line| line.is_sure_arrow());
    let is_apart =
        own_line.zip(leader).is_some_and(|(own_line, leader)| !own_line.is_same_line_as(leader));
    let (count, words) = split_leading_count(&text);
    if let Some(parsed) = parse_in_any_unit(&text).filter(|_| count.is_empty() || has_digit(words))
    {
        let facet = &parsed.facets[0];
        let is_size =
            !matches!(facet.kind, CharacteristicKind::SurfaceTexture | CharacteristicKind::Angle)
                && facet.needs_verification();
        if is_size && place == Place::Above && frames[0].size_above.is_none() {
            for frame in frames {
                if !is_apart {
                    frame.size_above = Some(index);
                } else if parsed.repeat_count.is_some() {
                    frame.review.get_or_insert(ReviewReason::AmbiguousGrouping);
                }
            }
        }
        return false;
    }
    let starts_with_count = text
        .split_once(' ')
        .is_some_and(|(first, rest)| first.parse::<u8>().is_ok() && has_prose(rest));
    if (!count.is_empty() && is_apart && !has_digit(words) || count.is_empty() && starts_with_count)
        && place != Place::Beside
    {
        for frame in frames.iter_mut() {
            frame.review.get_or_insert(ReviewReason::AmbiguousGrouping);
        }
    }
    if is_apart || text.chars().count() < 2 {
        return false;
    }
    if has_digit(words)
        && (own_line.is_some()
            || !count.is_empty()
            || !has_prose(words)
            || words.contains(['±', '⌀']))
    {
        // It may be a size that could not be read, whose count and bonus the frame would lose.
        if place == Place::Above {
            for frame in frames {
                frame.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
            }
        }
        return false;
    }
    let nearest = if place == Place::Below { frames.len() - 1 } else { 0 };
    frames[nearest].run_indexes.extend(&block.phrase.run_indexes);
    frames[nearest].bounds = frames[nearest].bounds.union(block.phrase.bounds());
    let row_count = frames.len();
    for (position, frame) in frames.iter_mut().enumerate() {
        if !count.is_empty() {
            frame.text = format!("{count} {}", frame.text);
        }
        if !words.is_empty() && (position == nearest || place == Place::Above || row_count == 1) {
            let longer_text = format!("{} {words}", frame.text);
            if parse_in_any_unit(&longer_text).is_none() {
                frame.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
            }
            frame.text = longer_text;
        }
        frame.review = frame.review.or(block.phrase.review);
    }
    true
}

/// Splits `2X INDIVIDUALLY` into its count and the rest.
pub(super) fn split_leading_count(text: &str) -> (&str, &str) {
    let ends = text.match_indices(' ').map(|(end, _)| end).take(3).chain([text.len()]);
    match ends.filter(|&end| is_count(&text[..end])).last() {
        Some(end) => (&text[..end], text[end..].trim_start()),
        None => ("", text),
    }
}
