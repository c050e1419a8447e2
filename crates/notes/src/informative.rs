//! Recognizes the notes that ask for nothing, and so get a general tag (MBC §5.19).
//!
//! Every word of such a note must be one that only says how to read the drawing. One other word, or
//! one number that is not part of a citation, makes the note a requirement.

use hextag_model::Model;

use crate::annotations::note_text;
use crate::block::is_heading;
use crate::words::{leading_phrase_length, words_of};

/// What such a note is about. It must have one of these.
#[rustfmt::skip]
const SUBJECTS: &[&str] = &[
    "UNITS", "UNIT", "INCHES", "INCH", "MILLIMETERS", "MILLIMETRES", "MILLIMETER", "MILLIMETRE", "MM",
    "METRIC", "MODEL", "CAD", "DATASET", "DATA SET", "DRAWING", "DRAWINGS", "SCALE", "INTERPRET",
    "INTERPRETED", "INTERPRETATION", "BASIC", "THIRD ANGLE PROJECTION", "FIRST ANGLE PROJECTION",
    "FOR REFERENCE", "FOR INFORMATION", "REFERENCE ONLY", "DELETED", "RESERVED", "NOT USED",
    "INTENTIONALLY LEFT BLANK", "PROPRIETARY", "CONFIDENTIAL", "ZEICHNUNG",
];

#[rustfmt::skip]
const OTHER_PHRASES: &[&str] = &[
    "A", "AN", "THE", "THIS", "THESE", "ALL", "OTHER", "AND", "OF", "ON", "IN", "TO", "BY", "FOR",
    "FROM", "PER", "IAW", "IS", "ARE", "AS", "ONLY", "3D", "2D", "NOTE", "NOTES", "GENERAL", "-", "&",
    "DIMENSION", "DIMENSIONS", "DIMS", "DIMENSIONAL DATA", "DIMENSIONING", "TOLERANCING",
    "AND TOLERANCES", "GEOMETRIC", "GD&T", "SYMBOLS", "DIRECTLY-TOLERANCED", "DIRECTLY TOLERANCED",
    "UNDIMENSIONED FEATURES", "PRODUCT DEFINITION", "REQUIRED TO COMPLETE", "DEFINED", "OBTAIN",
    "OBTAINED", "QUERY", "REPRESENTS", "NOMINAL GEOMETRY", "TAKE PRECEDENCE OVER", "MASTER",
    "TAKES PRECEDENCE OVER", "APPLICABLE", "STANDARD", "STANDARDS", "APPLIES TO", "APPLY TO",
    "IN ACCORDANCE WITH", "ACCORDING TO", "UNLESS OTHERWISE SPECIFIED", "UNLESS OTHERWISE STATED",
    "UNLESS OTHERWISE NOTED", "UOS", "DO NOT SCALE", "NOT TO SCALE", "SHOWN", "GIVEN", 
    "OF MEASURE", "MOVABLE DATUM TARGETS", "BRACKETS", "PARENTHESES", "REV", "REVISION", "DOCUMENT",
    "CONTAINS", "INFORMATION", "ALLE", "MASSE IN MM", "DIESE",
];

/// These are complete notes, although each has no subject of its own.
const WHOLE_PHRASES: &[&str] = &["DO NOT SCALE", "NOT TO SCALE", "MASSE IN MM"];

const PUBLISHERS: &[&str] = &["ASME", "ANSI", "ISO", "DIN", "EN", "BS"];

/// The standards on how to read a drawing. Those on general tolerances, edges, threads, materials
/// and processes set requirements, and are not here.
const DRAWING_STANDARDS: &[&str] =
    &["128", "129", "286", "1101", "5459", "8015", "8888", "14405", "16792"];

/// Words that may be followed by a name: `MODEL 4410-002 REV B`, `SCALE 2:1`.
const WORDS_BEFORE_NAMES: &[&str] = &["MODEL", "DATASET", "REV", "REVISION", "SCALE"];
const VIEW_WORDS: &[&str] = &["SECTION", "DETAIL", "VIEW"];

pub fn asks_for_nothing(text: &str) -> bool {
    let words = words_of(&with_spaced_sentences(text));
    let mut words = &words[..];
    // A single note may still have its number.
    if text.trim_start().split_once(". ").is_some_and(|(number, _)| number.parse::<u32>().is_ok()) {
        words = words.get(1..).unwrap_or_default();
    }
    if !words.is_empty() && is_heading(text) && words.iter().any(|word| word.starts_with("NOTE")) {
        return true;
    }
    let mut has_subject = false;
    let mut index = 0;
    while index < words.len() {
        let remaining_words = &words[index..];
        let previous = index.checked_sub(1).map_or("", |previous| words[previous].as_str());
        let subject_length = leading_phrase_length(remaining_words, WHOLE_PHRASES)
            .or_else(|| leading_phrase_length(remaining_words, SUBJECTS))
            .or_else(|| citation_length(remaining_words))
            .or_else(|| view_label_length(remaining_words));
        has_subject |= subject_length.is_some();
        index += match subject_length
            .or_else(|| leading_phrase_length(remaining_words, OTHER_PHRASES))
        {
            Some(length) => length,
            None if WORDS_BEFORE_NAMES.contains(&previous) && is_name(&remaining_words[0]) => 1,
            None => return false,
        };
    }
    has_subject
}

/// Adds the space that is missing in `MODEL.THE` or `UNITS:MM`, and removes square brackets.
fn with_spaced_sentences(text: &str) -> String {
    let mut spaced_text = String::with_capacity(text.len());
    let mut previous = ' ';
    for character in text.chars() {
        let ends_word = matches!(character, '.' | ':' | ',') && previous.is_alphabetic();
        spaced_text.push(if ends_word || matches!(character, '[' | ']') { ' ' } else { character });
        previous = character;
    }
    spaced_text
}

/// The length of `ASME Y14.5M-1994` or `DIN EN ISO 8015` at the start of `words`.
fn citation_length(words: &[String]) -> Option<usize> {
    let is_publisher = |word: &&String| word.split('/').all(|name| PUBLISHERS.contains(&name));
    let publisher_count = words.iter().take(3).take_while(is_publisher).count();
    let designation = words.get(publisher_count)?;
    let number = designation.split([':', '-']).next()?;
    let is_cited =
        number.starts_with("Y14") || publisher_count > 0 && DRAWING_STANDARDS.contains(&number);
    let is_year = |word: &String| {
        word.trim_start_matches('-').parse().is_ok_and(|year: u32| (1950..2100).contains(&year))
    };
    let has_year = words.get(publisher_count + 1).is_some_and(is_year);
    is_cited.then_some(publisher_count + 1 + usize::from(has_year))
}

/// The length of `SECTION A-A` or `DETAIL B` at the start of `words`.
fn view_label_length(words: &[String]) -> Option<usize> {
    let [word, label, ..] = words else { return None };
    let is_letters = |part: &str| part.len() <= 2 && part.bytes().all(|c| c.is_ascii_uppercase());
    (VIEW_WORDS.contains(&word.as_str()) && label.split('-').all(is_letters)).then_some(2)
}

/// A part number, a revision, a ratio or a blank to fill in, but no decimal number.
fn is_name(word: &str) -> bool {
    let has_only_name_characters =
        word.chars().all(|c| c.is_ascii_alphanumeric() || "_-:".contains(c));
    has_only_name_characters
        && (word.len() <= 2 || word.contains(|c: char| c.is_ascii_digit() || c == '_'))
}

pub(crate) fn mark_informative_notes(model: &mut Model) {
    for annotation in &mut model.annotations {
        if note_text(annotation).is_some_and(asks_for_nothing) {
            annotation.is_label_only = true;
        }
    }
}
