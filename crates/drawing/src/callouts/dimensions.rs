//! Decides what a block of text is, and how sure that is.

use hextag_model::{CharacteristicKind, ReviewReason};
use kurbo::Point;

use super::anchors::find_anchors;
use super::attachment::{Attachment, AttachmentKind, Linework, Placement};
use super::axes::square_around;
use super::blocks::Block;
use super::phrase::Phrase;
use super::stray_marks::{has_partial_box, has_round_bracket, has_stray_symbol};
use super::symbols::{find_texture_symbol, is_before_weld_symbol, is_in_edge_symbol};
use super::syntax::{
    describes_hole, has_digit, has_prose, has_words, is_count, is_evident, is_label,
    is_pair_of_deviations, is_signed_number, parse_in_any_unit, plain_number, split_size_symbol,
    starts_with_number, tidy,
};
use crate::found_callout::{CalloutRole, FoundCallout};

/// A longer text at a leader is a note, even if it has a measure in it.
const MAX_WORDS_OF_SIZE: usize = 4;

/// `None` if the block is no callout, such as a label or a note that points at nothing.
pub(super) fn read_block(block: &Block, linework: &Linework) -> Option<FoundCallout> {
    let Block { phrase, attachment } = block;
    let mut callout = phrase.to_callout(CalloutRole::Requirement);
    callout.text = tidy(&phrase.text);
    if let Some(attachment) = attachment {
        callout.anchors = find_anchors(attachment, phrase.height, linework);
    }
    let is_at_leader = attachment.as_ref().is_some_and(Attachment::is_sure_arrow);
    if !has_digit(&callout.text) {
        callout.role = CalloutRole::LeaderNote;
        return (is_at_leader && has_words(&callout.text)).then_some(callout);
    }
    if read_symbol(&mut callout, block, linework) {
        return Some(callout);
    }
    balance_brackets(&mut callout, phrase, linework);
    settle_count_or_size(&mut callout, attachment.as_ref(), linework);

    let parsed = parse_in_any_unit(&callout.text);
    // The grammar takes a label such as `Y1` for a coordinate.
    if is_label(&callout.text) && (callout.text.starts_with(['X', 'Y', 'Z']) || parsed.is_none()) {
        callout.role = CalloutRole::LeaderNote;
        return is_at_leader.then_some(callout);
    }
    let is_evident = parsed.as_ref().is_some_and(is_evident);
    let is_on_dimension_line = attachment.as_ref().is_some_and(Attachment::is_dimension_line);
    if has_prose(&callout.text) && !is_evident && !(is_on_dimension_line && parsed.is_some()) {
        return is_at_leader.then(|| read_words_at_leader(callout, parsed.is_some()));
    }
    if attachment.is_none() {
        callout.anchors = linework.nearby_tips(phrase);
        let is_sentence = callout.text.split(' ').filter(|word| has_words(word)).count() > 2
            && !describes_hole(&callout.text);
        if callout.anchors.is_empty() && (parsed.is_none() || is_sentence) {
            return None;
        }
    }
    if parsed.is_none() && is_count(&callout.text) {
        return None;
    }
    // A note beside the values may change what they mean.
    if parsed.is_some_and(|parsed| {
        parsed.facets.iter().any(|facet| facet.kind == CharacteristicKind::Note)
    }) {
        callout.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
    }
    callout.review = callout.review.or(find_doubt(&callout, block, is_evident, linework));
    Some(callout)
}

/// Words with a bare number among them are a note, unless that number looks like a size. A size
/// that does not parse stays a requirement, so that it is listed as not read.
fn read_words_at_leader(mut callout: FoundCallout, is_parsed: bool) -> FoundCallout {
    let text = &callout.text;
    let (symbol, rest) = split_size_symbol(text);
    let has_symbol =
        !symbol.is_empty() && starts_with_number(rest) || text.contains(['⌀', '±', '↧', '⌴', '⌵']);
    let words: Vec<&str> = text.split(' ').collect();
    let is_measure = |word: &&str| {
        *word == "mm" || plain_number(word).is_some() && word.contains(['.', ',', '°', '"', 'm'])
    };
    let is_size = is_parsed
        && words.len() <= MAX_WORDS_OF_SIZE
        && (words.iter().any(is_measure) || words.len() == 2 && plain_number(words[0]).is_some());
    if is_size {
        callout.review.get_or_insert(ReviewReason::NoDimensionLine);
    } else if !has_symbol {
        callout.role = CalloutRole::LeaderNote;
    }
    callout
}

/// Completes the callout if its text belongs to a symbol for surface texture, an edge or a weld.
fn read_symbol(callout: &mut FoundCallout, block: &Block, linework: &Linework) -> bool {
    let (phrase, lines) = (&block.phrase, linework.lines);
    let text = callout.text.clone();
    let is_named = parse_in_any_unit(&text)
        .is_some_and(|parsed| parsed.facets[0].kind == CharacteristicKind::SurfaceTexture);
    let is_grade = text.strip_prefix('N').is_some_and(|grade| grade.parse::<u8>().is_ok());
    let is_number =
        text.split(" - ").all(|number| plain_number(number).is_some()) && !text.contains('°');
    if is_named || is_grade || is_number {
        let point = find_texture_symbol(phrase, lines, is_named);
        if point.is_some() && !is_named {
            callout.text = format!("√{text}");
        }
        if is_named || point.is_some() {
            if let Some(point) = point {
                callout.anchors = vec![point];
            }
            return true;
        }
    }
    let is_on_dimension_line =
        block.attachment.as_ref().is_some_and(|line| line.kind == AttachmentKind::DimensionLine);
    if is_on_dimension_line {
        return false;
    }
    let weld_size = text.strip_prefix(['a', 'z', 's']).unwrap_or(&text).trim_start();
    if text.split([' ', '/']).all(is_signed_number) && is_in_edge_symbol(phrase, lines) {
        callout.text = format!("EDGE {text} (ISO 13715)");
    } else if starts_with_number(weld_size) && is_before_weld_symbol(phrase, lines) {
        callout.text = format!("FILLET WELD {text}");
        // The symbol also says on which side the weld is, and how long.
        callout.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
    } else {
        return false;
    }
    callout.role = CalloutRole::LeaderNote;
    true
}

/// `3 x 30°` is three angles on an arc, and a chamfer elsewhere. `4 x 10` is four lengths on a
/// dimension line, and may be the two sizes of a slot at a leader.
fn settle_count_or_size(
    callout: &mut FoundCallout,
    attachment: Option<&Attachment>,
    linework: &Linework,
) {
    let Some((before, after)) = callout.text.split_once(['x', 'X']) else { return };
    // The 4 of `⌀5 x4` is read as a count, but may be a depth.
    if before.trim_end().ends_with(|c: char| c.is_ascii_digit())
        && before.ends_with(' ')
        && !before.starts_with('R')
        && after.parse::<u8>().is_ok()
    {
        callout.review.get_or_insert(ReviewReason::AmbiguousGrouping);
    }
    let value = after.split_whitespace().next().unwrap_or_default();
    let Ok(count @ 2..) = before.trim().parse::<u32>() else { return };
    if !starts_with_number(value) || describes_hole(after) {
        return;
    }
    // ASME Y14.5 writes the X of a count directly after its number, and a space after it.
    let is_written_as_count = !before.ends_with(' ') && after.starts_with(' ');
    let is_on_dimension_line =
        attachment.is_some_and(|line| line.kind == AttachmentKind::DimensionLine);
    let is_on_arc = attachment.is_some_and(|line| is_arc(line, linework));
    let is_sure = if !value.contains('°') {
        is_written_as_count || is_on_dimension_line
    } else if is_on_arc {
        let is_written_as_chamfer = after.starts_with("45");
        callout.text = format!("{count}X {}", after.trim_start());
        !is_written_as_chamfer || count == 8
    } else {
        is_written_as_count != value.starts_with("45")
            || is_on_dimension_line && !is_written_as_count
    };
    if !is_sure {
        callout.review.get_or_insert(ReviewReason::AmbiguousGrouping);
    }
}

/// Whether a dimension line is curved: its tips are not in line with the piece beside the text, and
/// no arrowhead there points along the chord between them.
fn is_arc(attachment: &Attachment, linework: &Linework) -> bool {
    let [first, second] = attachment.ends[..] else { return false };
    let chord = (second - first).normalize();
    let direction = (attachment.line.p1 - attachment.line.p0).normalize();
    let tolerance = 0.02 * linework.text_height;
    let is_in_line = |tip: Point| (tip - attachment.line.p0).cross(direction).abs() < tolerance;
    let turns_from_chord = |tip: Point| {
        let arrowheads: Vec<_> = linework.arrowheads.near(square_around(tip, tolerance)).collect();
        !arrowheads.is_empty()
            && arrowheads.iter().all(|arrowhead| arrowhead.direction.dot(chord).abs() < 0.999)
    };
    !(is_in_line(first) && is_in_line(second))
        && turns_from_chord(first)
        && turns_from_chord(second)
}

/// Mends a text of whose two round brackets only one was recognized.
fn balance_brackets(callout: &mut FoundCallout, phrase: &Phrase, linework: &Linework) {
    let text = &callout.text;
    let is_unclosed = match (text.matches('(').count(), text.matches(')').count()) {
        (1, 0) => true,
        (0, 1) if text.ends_with(')') => false,
        _ => return,
    };
    let bare_text = text.replace(['(', ')'], "");
    let is_found = has_round_bracket(phrase, linework, is_unclosed);
    let value = split_size_symbol(&bare_text).1;
    if is_unclosed && !has_words(text) {
        callout.text = format!("{text})");
    } else if plain_number(value).is_some() || is_found && !has_words(text) {
        callout.text = format!("({text}");
    } else if value.split_once(' ').is_some_and(|(_, rest)| is_pair_of_deviations(rest)) {
        // The brackets are around the deviations, which mean the same without them.
        callout.text = bare_text;
        return;
    } else {
        return;
    }
    // A reference dimension is not measured, so one bracket is not enough to make it one.
    if !is_found {
        callout.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
    }
}

fn find_doubt(
    callout: &FoundCallout,
    block: &Block,
    is_evident: bool,
    linework: &Linework,
) -> Option<ReviewReason> {
    let Block { phrase, attachment } = block;
    let is_integer = callout.text.bytes().all(|byte| byte.is_ascii_digit());
    // Details of a part look like a 1 more often than like any other digit.
    let is_unusual = !is_evident && !(0.6..1.7).contains(&(phrase.height / linework.text_height))
        || callout.text == "1";
    let is_arrowhead = |tip: &Point| {
        linework
            .arrowheads
            .at(*tip)
            .is_some_and(|arrowhead| arrowhead.is_slender && arrowhead.length < 3.0 * phrase.height)
    };
    let has_evidence = match attachment {
        Some(line) if is_unusual => line.is_dimension_line() && line.ends.iter().all(is_arrowhead),
        Some(line) if line.is_dimension_line() => true,
        // A bare number at a leader is more often that of an item, a hole or a note.
        Some(line) if line.kind == AttachmentKind::Leader => {
            let is_bare =
                callout.text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
            !is_bare || is_beside_its_arrowhead(phrase, line)
        }
        Some(_) => true,
        None => !callout.anchors.is_empty() && (is_evident || !is_integer),
    };
    // A deviation that has lost its nominal looks like a signed ordinate.
    let is_lone_deviation = callout.text.starts_with(['+', '±'])
        || callout.text.starts_with('-')
            && attachment.as_ref().is_none_or(|line| line.placement != Placement::Beside);
    if !has_evidence {
        Some(ReviewReason::NoDimensionLine)
    } else if is_lone_deviation {
        Some(ReviewReason::AmbiguousGrouping)
    } else if has_stray_symbol(phrase, &callout.text, linework)
        || !phrase.is_boxed && has_partial_box(phrase, linework)
    {
        Some(ReviewReason::UnexplainedTextNearby)
    } else {
        None
    }
}

/// Whether a line with one arrowhead is straight, as a shortened dimension line is.
fn is_beside_its_arrowhead(phrase: &Phrase, attachment: &Attachment) -> bool {
    attachment.ends.iter().all(|&tip| {
        let offset = phrase.axes.local_point(tip) - phrase.extent.center();
        offset.y.abs() < 1.7 * phrase.height || offset.x.abs() < phrase.height
    })
}
