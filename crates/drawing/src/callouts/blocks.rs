//! Joins lines of text that stand above each other into one callout, such as those of a hole.

use hextag_model::ReviewReason;
use kurbo::Rect;

use super::attachment::{Attachment, AttachmentKind, Linework, Placement};
use super::axes::x_overlap;
use super::phrase::{Link, Phrase, PhraseIndex, form_chains};
use super::syntax::{
    describes_hole, first_number, has_digit, has_prose, has_words, is_continuation, is_count,
    is_evident, is_pair_of_deviations, is_signed_number, parse_in_any_unit, tidy,
};

/// The widest gap between two lines of one callout, in text heights.
const MAX_LINE_GAP: f64 = 1.35;

/// A whole callout that is no frame.
pub(super) struct Block {
    pub phrase: Phrase,
    pub attachment: Option<Attachment>,
}

#[derive(Clone, Copy, PartialEq)]
enum LineKind {
    /// It could be a callout by itself.
    Value,
    /// A count, a depth or the like, which needs a value.
    Fragment,
    Words,
    /// One letter, such as that of a cutting plane.
    Mark,
}

struct TextLine<'a> {
    phrase: &'a Phrase,
    kind: LineKind,
    attachment: Option<Attachment>,
    /// Whether it may belong with a line that it has not been joined to.
    is_doubtful: bool,
}

pub(super) fn join_blocks(phrases: &[Phrase], linework: &Linework) -> Vec<Block> {
    let mut text_lines = Vec::new();
    for phrase in phrases {
        let attachment = linework.find_attachment(phrase);
        text_lines.push(TextLine {
            phrase,
            kind: classify(phrase, attachment.as_ref()),
            attachment,
            is_doubtful: false,
        });
    }
    let index = PhraseIndex::new(phrases);
    let mut links = Vec::new();
    let mut doubted_indexes = Vec::new();
    for (from, upper) in text_lines.iter().enumerate() {
        for (to, extent) in index.neighbors(upper.phrase, 0.0, MAX_LINE_GAP) {
            if let Some(cost) = joining_cost(upper, &text_lines[to], extent) {
                links.push(Link { cost, from, to });
            } else if may_be_one_hole(upper, &text_lines[to], extent) {
                doubted_indexes.extend([from, to]);
            }
        }
    }
    for index in doubted_indexes {
        text_lines[index].is_doubtful = true;
    }
    let mut blocks = Vec::new();
    for chain in form_chains(phrases.len(), links) {
        let chain: Vec<&TextLine> = chain.into_iter().map(|index| &text_lines[index]).collect();
        add_blocks(&mut blocks, &chain, linework);
    }
    blocks
}

fn classify(phrase: &Phrase, attachment: Option<&Attachment>) -> LineKind {
    let text = tidy(&phrase.text);
    let is_second_unit = text.starts_with('[') && !phrase.is_boxed;
    if is_count(&text) || is_continuation(&text) || is_second_unit {
        LineKind::Fragment
    } else if !has_digit(&text) {
        if text.chars().count() > 1 { LineKind::Words } else { LineKind::Mark }
    } else if has_prose(&text) {
        let is_on_dimension_line = attachment.is_some_and(Attachment::is_dimension_line);
        let is_value = parse_in_any_unit(&text)
            .is_some_and(|parsed| is_on_dimension_line || is_evident(&parsed));
        if is_value { LineKind::Value } else { LineKind::Words }
    } else {
        LineKind::Value
    }
}

impl TextLine<'_> {
    fn is_underlined(&self) -> bool {
        self.own_attachment().is_some_and(|line| line.placement == Placement::Under)
    }

    /// The line that is surely its own, and not that of the text above it.
    fn own_attachment(&self) -> Option<&Attachment> {
        self.attachment.as_ref().filter(|attachment| match attachment.placement {
            Placement::Over | Placement::Through => false,
            Placement::Beside | Placement::Under => {
                attachment.has_arrowhead()
                    || self.kind == LineKind::Value && !has_words(&self.phrase.text)
            }
            Placement::Across => attachment.has_arrowhead() && self.kind == LineKind::Value,
        })
    }
}

/// Whether each of two lines has a leader or a dimension line of its own.
fn are_attached_apart(upper: &TextLine, lower: &TextLine) -> bool {
    let (Some(first), Some(second)) = (upper.own_attachment(), lower.own_attachment()) else {
        return false;
    };
    // A dimension line that is broken for two lines of text has one half at each.
    let is_one_broken_line = first.placement == Placement::Across
        && second.placement == Placement::Across
        && (first.kind == AttachmentKind::Leader || second.kind == AttachmentKind::Leader);
    !first.is_same_line_as(second) && !is_one_broken_line
}

fn joining_cost(upper: &TextLine, lower: &TextLine, lower_extent: Rect) -> Option<f64> {
    let extent = upper.phrase.extent;
    let height = upper.phrase.height.max(lower.phrase.height);
    let gap = (extent.y0 - lower_extent.y1) / height;
    let overlap = x_overlap(extent, lower_extent) / extent.width().min(lower_extent.width());
    let misalignment = (extent.x0 - lower_extent.x0)
        .abs()
        .min((extent.x1 - lower_extent.x1).abs())
        .min((extent.center().x - lower_extent.center().x).abs())
        / height;
    if !(-0.4..=MAX_LINE_GAP).contains(&gap)
        || overlap < 0.5
        || upper.phrase.height.min(lower.phrase.height) < 0.6 * height
    {
        return None;
    }
    let (upper_text, lower_text) = (&upper.phrase.text, &lower.phrase.text);
    let are_apart = are_attached_apart(upper, lower);
    let belong_together = match (upper.kind, lower.kind) {
        (LineKind::Mark, _) | (_, LineKind::Mark) => false,
        (LineKind::Value, LineKind::Value) => {
            let is_hole = describes_hole(upper_text) || describes_hole(lower_text);
            let is_addition = is_signed_number(lower_text) && !is_signed_number(upper_text);
            !are_apart
                && (is_hole && !is_bare(upper_text) && !is_bare(lower_text)
                    || has_prose(upper_text)
                    || has_prose(lower_text)
                    || are_in_two_units(upper_text, lower_text)
                    || is_addition && lower.own_attachment().is_none())
        }
        (_, LineKind::Fragment)
            if is_continuation(lower_text) && !is_pair_of_deviations(lower_text) =>
        {
            !are_apart
                || lower.attachment.as_ref().is_some_and(|line| line.kind != AttachmentKind::Leader)
        }
        (LineKind::Words, LineKind::Words) => {
            is_count(&format!("{upper_text} {lower_text}")) || !are_apart && misalignment < 2.0
        }
        _ => !are_apart,
    };
    // A line of the drawing between two texts makes the neighbor on the other side more likely.
    let handicap = if upper.is_underlined() { 0.3 } else { 0.0 };
    belong_together.then_some(gap + 0.1 * misalignment.min(3.0) + handicap)
}

/// Whether two lines read as one hole callout, although each seems to have a line of its own.
fn may_be_one_hole(upper: &TextLine, lower: &TextLine, lower_extent: Rect) -> bool {
    let Phrase { extent, height, .. } = *upper.phrase;
    let placements = [upper, lower].map(|line| line.own_attachment().map(|line| line.placement));
    (0.0..height).contains(&(extent.y0 - lower_extent.y1))
        && x_overlap(extent, lower_extent) > 0.8 * extent.width().min(lower_extent.width())
        && upper.phrase.text.contains('⌀')
        && describes_hole(&lower.phrase.text)
        && placements[0] != placements[1]
}

/// Whether two texts give one size in inches and in millimeters.
fn are_in_two_units(first: &str, second: &str) -> bool {
    let (Some(first), Some(second)) = (first_number(first), first_number(second)) else {
        return false;
    };
    let (inches, millimeters) = (first.min(second), first.max(second));
    inches > 0.0 && (millimeters - 25.4 * inches).abs() < (0.04 * millimeters).min(0.15)
}

fn is_bare(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_digit() || ".,() ".contains(c))
}

/// A count or a word between two dimensions links both, so such a chain is cut at its widest gap.
fn add_blocks(blocks: &mut Vec<Block>, chain: &[&TextLine], linework: &Linework) {
    let mut start = 0;
    let mut last_attached: Option<usize> = None;
    let mut is_start_doubtful = false;
    for (position, line) in chain.iter().enumerate() {
        if line.own_attachment().is_none() {
            continue;
        }
        if let Some(previous) = last_attached.replace(position)
            && position > previous + 1
            && !is_continuation(&line.phrase.text)
            && are_attached_apart(chain[previous], line)
        {
            let gap_before = |&position: &usize| {
                let upper = chain[position - 1].phrase;
                let gap = upper.extent.y0 - upper.extent_of(chain[position].phrase).y1;
                // Text more often stands on its line than hangs under it.
                gap + if chain[position - 1].is_underlined() { 0.5 * upper.height } else { 0.0 }
            };
            let mut cuts: Vec<usize> = (previous + 1..=position).collect();
            cuts.sort_by(|a, b| gap_before(b).total_cmp(&gap_before(a)));
            let is_doubtful =
                gap_before(&cuts[0]) - gap_before(&cuts[1]) < 0.3 * line.phrase.height;
            add_block(blocks, &chain[start..cuts[0]], linework, is_start_doubtful || is_doubtful);
            (start, is_start_doubtful) = (cuts[0], is_doubtful);
        }
    }
    add_block(blocks, &chain[start..], linework, is_start_doubtful);
}

/// Words that make a dimension unreadable are left as a note, and the dimension is reviewed.
fn add_block(
    blocks: &mut Vec<Block>,
    text_lines: &[&TextLine],
    linework: &Linework,
    is_doubtful: bool,
) {
    let whole = join(text_lines, linework, is_doubtful);
    let (words, values): (Vec<&TextLine>, Vec<&TextLine>) =
        text_lines.iter().partition(|line| line.kind == LineKind::Words);
    if !words.is_empty()
        && !values.is_empty()
        && parse_in_any_unit(&tidy(&whole.phrase.text)).is_none()
    {
        let dimension =
            Block { attachment: whole.attachment.clone(), ..join(&values, linework, true) };
        let is_on_dimension_line =
            whole.attachment.as_ref().is_some_and(Attachment::is_dimension_line);
        if parse_in_any_unit(&tidy(&dimension.phrase.text))
            .is_some_and(|parsed| is_on_dimension_line || is_evident(&parsed))
        {
            blocks.extend([dimension, join(&words, linework, false)]);
            return;
        }
    }
    blocks.push(whole);
}

fn join(text_lines: &[&TextLine], linework: &Linework, is_doubtful: bool) -> Block {
    let mut ordered_lines = text_lines.to_vec();
    // The value in the second unit may be printed above the first.
    if let [first, second, ..] = text_lines
        && first.kind == LineKind::Fragment
        && first.phrase.text.starts_with('[')
        && second.kind == LineKind::Value
    {
        ordered_lines.swap(0, 1);
    }
    let mut phrase = ordered_lines[0].phrase.clone();
    for line in &ordered_lines[1..] {
        if line.kind == LineKind::Value
            && !describes_hole(&line.phrase.text)
            && are_in_two_units(&phrase.text, &line.phrase.text)
        {
            let value = line.phrase.text.trim_matches(['(', ')']);
            phrase.append(" ", &Phrase { text: format!("[{value}]"), ..line.phrase.clone() });
        } else {
            phrase.append(" ", line.phrase);
        }
    }
    if is_doubtful || text_lines.iter().any(|line| line.is_doubtful) {
        phrase.ask_for_review(ReviewReason::AmbiguousGrouping);
    }
    let mut attachment = text_lines[0].attachment.clone();
    if text_lines.len() > 1 {
        phrase.is_tall = true;
        let whole = linework.find_attachment(&phrase);
        let mut attachments: Vec<&Attachment> = whole
            .iter()
            .chain(text_lines.iter().filter_map(|line| line.attachment.as_ref()))
            .collect();
        attachments.sort_by_key(|line| (!line.has_arrowhead(), line.placement == Placement::Over));
        attachment = attachments.first().copied().cloned();
    }
    Block { phrase, attachment }
}
