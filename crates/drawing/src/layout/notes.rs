//! Turns blocks of text into notes, one for each thing that is asked.

use hextag_callout::{TitleCellKind, classify_title_cell, states_general_tolerances};
use hextag_notes::is_callout_text;
use rustc_hash::FxHashSet;

use super::phrases::{
    has_requirement_word, is_convention, is_legal_notice, is_web_address, names_feature,
    names_material,
};
use super::sheet_text::SheetText;
use super::text_blocks::{TextBlock, is_heading, split_marker};
use super::text_lines::{TextLine, runs_of_lines, text_of_lines};
use super::title_facts::TitleFacts;
use super::title_labels::{TitleField, is_blank, split_label};
use super::tolerance_text::take_tolerance_lines;
use super::view_labels::parse_scale;
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, NoteKind, UnreadCause};
use crate::words::{
    Words, has_digit, has_unknown_glyph, is_callout_symbol, is_date, is_value, is_whole_number,
    looks_like_callout, mentions_size, prose_word_count,
};

/// A list may skip this many numbers at once, for notes that were deleted.
const MAX_SKIPPED_NUMBERS: u32 = 9;
/// A sentence cannot end with one of these.
#[rustfmt::skip]
const CONNECTIVES: &[&str] = &[
    "AND", "OR", "OF", "TO", "THE", "A", "IN", "ON", "AT", "BY", "FOR", "WITH", "PER", "BE", "IS", "ARE",
    "MUST", "SHALL", "ALL", "UND", "MIT", "NACH",
];

struct ListedNote<'a> {
    number: String,
    lines: Vec<&'a TextLine>,
    text: String,
}

/// `enclosed_runs` are the numbers in symbols.
pub(super) fn read_note_list(
    block: &TextBlock,
    enclosed_runs: &FxHashSet<usize>,
    text: &mut SheetText,
    facts: &mut TitleFacts,
) {
    let first_numbered = block.lines.iter().position(|line| split_marker(&line.text).is_some());
    let (preamble, numbered) = block.lines.split_at(first_numbered.unwrap_or(block.lines.len()));
    read_paragraphs(preamble, text, facts);
    for note in split_listed_notes(numbered) {
        let run_indexes = runs_of_lines(note.lines.iter().copied());
        if note.text.is_empty() {
            text.ignore(&run_indexes, note.number, IgnoredTextReason::Heading);
            continue;
        }
        let is_flag_note = enclosed_runs.contains(&run_indexes[0]);
        let content = ItemContent::Note(NoteKind::Numbered { number: note.number, is_flag_note });
        text.take(&run_indexes, note.text, content);
    }
}

fn split_listed_notes(lines: &[TextLine]) -> Vec<ListedNote<'_>> {
    let mut notes: Vec<ListedNote> = Vec::new();
    let mut last_number: Option<(u32, f64)> = None;
    let mut last_letter: Option<u8> = None;
    for line in lines {
        let marker = split_marker(&line.text);
        let number = marker.and_then(|marker| {
            if let Ok(number) = marker.number.parse::<u32>() {
                // A line may start with a number only because a sentence was wrapped there.
                let follows = last_number.is_none_or(|(last, left)| {
                    line.bounds.x0 < left + 1.5 * line.cap_height
                        && (number + 1 == last
                            || (last..=last + 1 + MAX_SKIPPED_NUMBERS).contains(&number))
                });
                if follows {
                    (last_number, last_letter) = (Some((number, line.bounds.x0)), None);
                }
                return follows.then(|| number.to_string());
            }
            let letter = marker.number.to_ascii_lowercase().bytes().next()?;
            // The items under `FINISH:` are one note with it.
            let completes_note =
                last_letter.is_none() && notes.last().is_some_and(|note| note.text.ends_with(':'));
            if letter != last_letter.map_or(b'a', |last| last + 1) && !notes.is_empty()
                || completes_note
            {
                return None;
            }
            last_letter = Some(letter);
            Some(
                last_number.map_or(String::new(), |(number, _)| number.to_string()) + marker.number,
            )
        });
        match (number.zip(marker), notes.last_mut()) {
            (Some((number, marker)), _) => {
                notes.push(ListedNote { number, lines: vec![line], text: marker.text.to_owned() });
            }
            (None, Some(note)) => {
                let is_broken_word =
                    note.text.strip_suffix('-').is_some_and(|s| s.ends_with(char::is_alphabetic));
                if !note.text.is_empty() && !is_broken_word {
                    note.text.push(' ');
                }
                note.text += &line.text;
                note.lines.push(line);
            }
            (None, None) => {}
        }
    }
    notes
}

/// Whether a block says things about the whole drawing, and so is no callout.
pub(super) fn has_general_statement(block: &TextBlock) -> bool {
    let whole_text = text_of_lines(&block.lines);
    let is_field = |line: &TextLine| {
        line.text.contains(':')
            && split_label(&line.text).is_some_and(|labeled| labeled.field != TitleField::Comments)
    };
    prose_word_count(&whole_text) > 0
        && (block.lines.iter().any(|line| is_field(line) || is_convention(&line.text))
            || is_legal_notice(&whole_text)
            || states_general_tolerances(&whole_text))
}

/// Reads the lines that stand in for a title block on a sheet that has none. Returns false if the
/// block is not like that.
pub(super) fn read_caption(
    block: &TextBlock,
    text: &mut SheetText,
    facts: &mut TitleFacts,
) -> bool {
    let is_about_drawing = |line: &&TextLine| {
        is_convention(&line.text)
            || scale_in(&line.text).is_some()
            || states_general_tolerances(&line.text)
    };
    let [first, rest @ ..] = &block.lines[..] else { return false };
    if rest.iter().filter(is_about_drawing).count() < 2 {
        return false;
    }
    let is_name = !is_about_drawing(&first)
        && split_label(&first.text).is_none()
        && !has_requirement_word(&first.text);
    if is_name {
        let name = match first.text.rsplit_once(' ') {
            Some((name, last_word)) if is_date(last_word) => name.trim_end_matches([' ', '-', ',']),
            _ => &first.text,
        };
        facts.add(TitleField::Title, name);
        text.ignore(&first.run_indexes, first.text.clone(), IgnoredTextReason::TitleBlock);
    }
    take_tolerances(&block.lines, text);
    for line in
        block.lines.iter().filter(|line| text.is_free(line.run_indexes[0])).collect::<Vec<_>>()
    {
        let is_name_or_date = |word: &str| {
            word == "-"
                || is_date(word)
                || word.starts_with(char::is_uppercase)
                    && word.ends_with(char::is_lowercase)
                    && !has_digit(word)
        };
        let is_owner = line.text.split(' ').all(is_name_or_date)
            && !has_requirement_word(&line.text)
            && !names_material(&line.text);
        if let Some(scale) = scale_in(&line.text) {
            facts.add(TitleField::Scale, scale);
        }
        if is_owner || scale_in(&line.text).is_some() {
            text.ignore(&line.run_indexes, line.text.clone(), IgnoredTextReason::TitleBlock);
        } else {
            read_paragraph(std::slice::from_ref(line), false, text, facts);
        }
    }
    true
}

/// The ratio at the end of `A4 Drawing - Scale 4:1`.
fn scale_in(line: &str) -> Option<&str> {
    let mut word_starts =
        std::iter::once(0).chain(line.match_indices(' ').map(|(index, _)| index + 1));
    word_starts.find_map(|start| {
        let labeled = split_label(&line[start..])?;
        (labeled.field == TitleField::Scale && parse_scale(labeled.value).is_some())
            .then_some(labeled.value)
    })
}

/// Takes each series of lines that states general tolerances.
fn take_tolerances(lines: &[TextLine], text: &mut SheetText) {
    let is_about_tolerances =
        |line: &TextLine| classify_title_cell(&line.text) != TitleCellKind::Unrelated;
    // The rest of a sentence may restrict the tolerances.
    let continues = |line: &TextLine, next: &TextLine| {
        let is_restriction =
            Words::new(&next.text).starts_with_any(&["EXCEPT", "UNLESS", "ONLY", "FOR", "AUSSER"]);
        is_unfinished(&line.text) && !is_heading(&line.text)
            || is_about_tolerances(line)
                && (is_restriction || is_about_tolerances(next) || is_convention(&next.text))
            || is_convention(&line.text) && is_about_tolerances(next)
    };
    for series in lines.chunk_by(continues) {
        if states_general_tolerances(&text_of_lines(series)) {
            take_tolerance_lines(series, text);
        }
    }
}

fn is_unfinished(line: &str) -> bool {
    line.ends_with([':', ',', '-', '/', '&', '('])
        || !line.ends_with('.')
            && Words::new(line).iter().next_back().is_some_and(|word| CONNECTIVES.contains(&word))
}

/// Reads lines that have no numbers of notes.
pub(super) fn read_paragraphs(lines: &[TextLine], text: &mut SheetText, facts: &mut TitleFacts) {
    take_tolerances(lines, text);
    let lines: Vec<TextLine> =
        lines.iter().filter(|line| text.is_free(line.run_indexes[0])).cloned().collect();
    let right_edge = lines.iter().map(|line| line.bounds.x1).fold(f64::MIN, f64::max);
    let mut is_in_legal_notice = false;
    for paragraph in lines.chunk_by(|line, next| is_wrapped(line, next, right_edge)) {
        is_in_legal_notice = read_paragraph(paragraph, is_in_legal_notice, text, facts);
    }
}

fn is_wrapped(line: &TextLine, next: &TextLine, right_edge: f64) -> bool {
    let has_label = |line: &TextLine| line.text.contains(':') && split_label(&line.text).is_some();
    let is_bullet = next.text.starts_with(['•', '*', '·']) || next.text.starts_with("- ");
    if is_bullet || has_label(next) || is_heading(&line.text) {
        return false;
    } else if is_unfinished(&line.text)
        || next.text.starts_with(|c: char| c.is_lowercase() || c == '(')
    {
        return true;
    }
    let first_word_length = next.text.split(' ').next().map_or(0, |word| word.chars().count());
    let first_word_width =
        next.bounds.width() * first_word_length as f64 / next.text.chars().count().max(1) as f64;
    let had_room = line.bounds.x1 + first_word_width + 3.0 * line.cap_height < right_edge;
    !(line.text.ends_with(['.', '!'])
        || had_room
        || has_label(line)
        || is_convention(&line.text)
        || is_convention(&next.text))
}

/// Returns whether the paragraph is part of a legal notice.
fn read_paragraph(
    lines: &[TextLine],
    follows_legal_notice: bool,
    text: &mut SheetText,
    facts: &mut TitleFacts,
) -> bool {
    let whole_text = text_of_lines(lines);
    let whole_text = whole_text.trim_start_matches(['•', '*', '·', ' ']);
    let whole_text = whole_text.strip_prefix("- ").unwrap_or(whole_text);
    let labeled = split_label(whole_text);
    let asks_for_work =
        has_requirement_word(whole_text) || mentions_size(whole_text) || names_feature(whole_text);
    let is_legal = is_legal_notice(whole_text) && !has_requirement_word(whole_text)
        || follows_legal_notice
            && labeled.is_none()
            && !asks_for_work
            && !is_convention(whole_text);
    let content = if is_legal {
        ItemContent::Ignored(IgnoredTextReason::LegalNotice)
    } else if is_heading(whole_text) {
        ItemContent::Ignored(IgnoredTextReason::Heading)
    } else if let Some(labeled) = labeled {
        facts.add(labeled.field, labeled.value);
        let is_requirement = matches!(
            labeled.field,
            TitleField::Material | TitleField::Finish | TitleField::Comments
        );
        // `MASS: 2 KG MAX` and `DATUM: A IS THE MOUNTING FACE` only start like a field.
        let is_sentence = labeled.field == TitleField::Administration
            && (prose_word_count(labeled.value) > 3
                || labeled.value.contains('±')
                || Words::new(labeled.value).has_any(&["MAX", "MIN", "IS"]));
        if is_requirement && !is_blank(labeled.value)
            || is_sentence
            || has_requirement_word(labeled.value)
        {
            ItemContent::Note(NoteKind::Free)
        } else if looks_like_callout(whole_text)
            && !whole_text.contains(':')
            && labeled.field != TitleField::Revision
        {
            ItemContent::Unread(UnreadCause::UnexplainedText)
        } else {
            ItemContent::Ignored(IgnoredTextReason::TitleBlock)
        }
    } else if is_convention(whole_text) || is_web_address(whole_text) || is_date(whole_text) {
        ItemContent::Ignored(IgnoredTextReason::TitleBlock)
    } else {
        classify_free_text(whole_text)
    };
    text.take(&runs_of_lines(lines), whole_text.to_owned(), content);
    is_legal
}

/// What a text is that has no label, and that no callout has taken.
fn classify_free_text(text: &str) -> ItemContent {
    let word_count = prose_word_count(text);
    let unknown_count = text.matches(char::REPLACEMENT_CHARACTER).count();
    if has_unknown_glyph(text) && (word_count == 0 || 4 * unknown_count > text.chars().count()) {
        ItemContent::Unread(UnreadCause::UnknownCharacters)
    } else if is_callout_text(text) || is_value(text) && !is_point_label(text) {
        ItemContent::Unread(UnreadCause::UnexplainedText)
    } else if word_count == 0 && text.contains(|c| is_callout_symbol(c) && !"○◎⏤".contains(c))
    {
        // A circle or a dash by itself is more often a hole or a line.
        ItemContent::Unread(UnreadCause::UnexplainedText)
    } else if word_count == 0 {
        ItemContent::Ignored(IgnoredTextReason::Label)
    } else {
        ItemContent::Note(NoteKind::Free)
    }
}

/// Whether a text such as `P1` or `F65` names a place. `R2`, `M6`, `C1` and `H7` state values.
pub(super) fn is_point_label(text: &str) -> bool {
    let number = text.strip_prefix(['A', 'B', 'L', 'P', 'J', 'X', 'Y', 'Z', 'F']);
    number.is_some_and(|number| is_whole_number(number) && number.len() <= 2)
        && !text.starts_with('X')
}
