//! Finds the numbered notes in a block of text (MBC §5.8.6).

use std::num::NonZeroU32;

use crate::words::words_of;

/// Words after which a number is a reference, as in `SEE NOTE 2.`, and starts no note.
#[rustfmt::skip]
const WORDS_BEFORE_REFERENCES: &[&str] = &[
    "NOTE", "NOTES", "CLASS", "TYPE", "GRADE", "LEVEL", "METHOD", "PARA", "PARAGRAPH", "SECTION",
    "CLAUSE", "SHEET", "FIG", "FIGURE", "TABLE", "ITEM", "REV", "STEP", "PART", "NO",
];

#[rustfmt::skip]
const HEADING_WORDS: &[&str] = &[
    "NOTE", "NOTES", "GENERAL", "DRAWING", "UNLESS", "OTHERWISE", "SPECIFIED", "STATED", "NOTED",
    "UOS", "U.O.S", "HINWEISE", "ANMERKUNGEN",
];

/// A block may skip this many numbers at once, for notes that were deleted.
const MAX_SKIPPED_NUMBERS: u32 = 9;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NumberedNote {
    /// `None` for text before the first number that is more than a heading.
    pub number: Option<NonZeroU32>,
    /// The note on one line, without its number.
    pub text: String,
}

/// A number that may start a note.
#[derive(Clone, Copy)]
struct Marker {
    number: u32,
    start: usize,
    end: usize,
    /// The indentation, if the number starts a line.
    indentation: Option<usize>,
}

/// The notes of a block. `None` unless it has at least two numbers.
pub fn split_numbered_notes(text: &str) -> Option<Vec<NumberedNote>> {
    let candidates = find_markers(text);
    let mut markers = markers_that_start_lines(&candidates);
    if markers.len() < 2 {
        markers = markers_within_lines(text, &candidates);
    }
    if markers.len() < 2 {
        markers = labeled_line_starts(text);
    }
    if markers.len() < 2 {
        return None;
    }
    let on_one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut notes = Vec::new();
    let preamble = &text[..markers[0].start];
    if !is_block_heading(preamble) {
        notes.push(NumberedNote { number: None, text: on_one_line(preamble) });
    }
    for (index, marker) in markers.iter().enumerate() {
        let end = markers.get(index + 1).map_or(text.len(), |next| next.start);
        let text = on_one_line(&text[marker.end..end]);
        if !text.is_empty() {
            notes.push(NumberedNote { number: NonZeroU32::new(marker.number), text });
        }
    }
    // Bare numbers are something else, such as the rows of a table.
    notes.iter().any(|note| note.text.contains(char::is_alphabetic)).then_some(notes)
}

pub(crate) fn is_heading(text: &str) -> bool {
    words_of(text).iter().all(|word| HEADING_WORDS.contains(&word.as_str()))
}

/// A block's heading may also name its subject, as in `WELDING NOTES:`.
fn is_block_heading(text: &str) -> bool {
    is_heading(text) || matches!(&words_of(text)[..], [_, last] if last == "NOTES")
}

/// Lines that start with `1:`, `1 -` or `NOTE 1`. A count may look alike, so these numbers must
/// count up from 1 without a gap.
fn labeled_line_starts(text: &str) -> Vec<Marker> {
    let mut markers = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let label = line.trim_start();
        let after_word =
            label.get(..5).filter(|word| word.eq_ignore_ascii_case("NOTE ")).map(|_| &label[5..]);
        let number = markers.len() as u32 + 1;
        if let Some(after_number) = after_word.unwrap_or(label).strip_prefix(&number.to_string())
            && let Some(rest) = after_number
                .trim_start()
                .strip_prefix([':', '-', '–', '.', ')'])
                .or(after_word.and(after_number.strip_prefix(' ')))
            && rest.trim_start().chars().take_while(|next| next.is_alphabetic()).nth(1).is_some()
        {
            markers.push(Marker {
                number,
                start,
                end: start + line.len() - rest.len(),
                indentation: Some(0),
            });
        }
        start += line.len();
    }
    markers
}

/// Each `4.`, `4)`, `4.)` or `(4)` that starts a word and is no decimal number.
fn find_markers(text: &str) -> Vec<Marker> {
    let mut markers = Vec::new();
    let mut indentation = Some(0);
    let mut is_word_start = true;
    for (start, character) in text.char_indices() {
        if character.is_whitespace() {
            let is_line_break = matches!(character, '\n' | '\r');
            indentation = if is_line_break { Some(0) } else { indentation.map(|count| count + 1) };
            is_word_start = true;
            continue;
        }
        if is_word_start && let Some((number, length)) = parse_marker(&text[start..]) {
            markers.push(Marker { number, start, end: start + length, indentation });
        }
        indentation = None;
        let ends_sentence = character == '.' && text[..start].ends_with(char::is_alphabetic);
        is_word_start = matches!(character, ':' | ';') || ends_sentence;
    }
    markers
}

/// The number at the start of `text`, and the length of its marker.
fn parse_marker(text: &str) -> Option<(u32, usize)> {
    let digits = text.strip_prefix('(').unwrap_or(text);
    let digit_count = digits.bytes().take_while(u8::is_ascii_digit).count();
    let number = digits[..digit_count].parse().ok().filter(|number| (1..1000).contains(number))?;
    let after_number = &digits[digit_count..];
    let after_marker = [".)", ")", "."].iter().find_map(|mark| after_number.strip_prefix(mark))?;
    let is_followed_by_text = after_marker.chars().next().is_none_or(|next| next.is_whitespace())
        || after_marker.chars().take_while(|next| next.is_alphabetic()).nth(1).is_some();
    is_followed_by_text.then_some((number, text.len() - after_marker.len()))
}

/// The numbers that count up, or down as on drawings whose notes start at the bottom. A list that
/// is indented under a note is part of that note.
fn markers_that_start_lines(candidates: &[Marker]) -> Vec<Marker> {
    let mut line_starts: Vec<_> = (candidates.iter().enumerate())
        .filter(|(index, marker)| {
            // The first note may stand beside the heading.
            marker.indentation.is_some() || *index == 0 && marker.number == 1
        })
        .map(|(_, marker)| *marker)
        .collect();
    // The first line may have lost its indentation. Numbers may be aligned at their right.
    let later_indentations = line_starts.iter().skip(1).filter_map(|marker| marker.indentation);
    let margin = later_indentations.min().unwrap_or(0) + 1;
    let first_start = line_starts.first().map(|marker| marker.start);
    line_starts
        .retain(|marker| Some(marker.start) == first_start || marker.indentation <= Some(margin));
    if line_starts.windows(2).all(|pair| pair[0].number == pair[1].number + 1) {
        return line_starts;
    }
    let mut markers: Vec<Marker> = Vec::new();
    for (index, marker) in line_starts.iter().enumerate() {
        let Some(previous) = markers.last() else {
            markers.push(*marker);
            continue;
        };
        // A line may start with a number only because a sentence was wrapped there.
        let is_before_next_number = marker.number != previous.number + 1
            && line_starts.get(index + 1).is_some_and(|next| next.number == previous.number + 1);
        let skipped_count = marker.number.checked_sub(previous.number + 1);
        if skipped_count.is_some_and(|count| count <= MAX_SKIPPED_NUMBERS) && !is_before_next_number
        {
            markers.push(*marker);
        }
    }
    markers
}

/// In text that has lost its line breaks, the numbers must count up. They may skip some only after the
/// end of a sentence.
fn markers_within_lines(text: &str, candidates: &[Marker]) -> Vec<Marker> {
    let mut markers: Vec<Marker> = Vec::new();
    for marker in candidates {
        let before = &text[..marker.start];
        let max_step =
            if before.trim_end().ends_with(['.', ';']) { MAX_SKIPPED_NUMBERS + 1 } else { 1 };
        let step = markers.last().map_or(1, |last| marker.number.saturating_sub(last.number));
        if !(1..=max_step).contains(&step) {
            continue;
        }
        if markers.is_empty() {
            if !is_block_heading(before) {
                break;
            }
        } else if let Some(word) = before.split_whitespace().next_back()
            && WORDS_BEFORE_REFERENCES.contains(&word.trim_end_matches('.').to_uppercase().as_str())
            && (!word.ends_with('.') || step > 1)
        {
            continue;
        }
        markers.push(*marker);
    }
    markers
}
