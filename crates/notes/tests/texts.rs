//! Splitting and classifying the text of notes.

use hextag_notes::{asks_for_nothing, is_callout_text, split_numbered_notes};

/// Each note as `2=TEXT`, joined by `|`. Text before the first note has the number 0.
fn split(text: &str) -> String {
    let notes = split_numbered_notes(text).unwrap_or_default().into_iter();
    let notes = notes.map(|note| format!("{}={}", note.number.map_or(0, u32::from), note.text));
    notes.collect::<Vec<_>>().join("|")
}

#[test]
fn a_block_is_split_at_its_numbers() {
    for (text, notes) in [
        ("NOTES:\n1. DEBURR.\n2. ANODIZE\n   BLACK.", "1=DEBURR.|2=ANODIZE BLACK."),
        ("1) DEBURR\r\n2) PAINT", "1=DEBURR|2=PAINT"),
        ("NOTES: 1.DEBURR\n(2) PAINT\n5.) BAKE", "1=DEBURR|2=PAINT|5=BAKE"),
        ("3. BAKE\n2. PAINT\n1. DEBURR", "3=BAKE|2=PAINT|1=DEBURR"),
        (" 9. DEBURR\n10.\nPAINT", "9=DEBURR|10=PAINT"),
        ("KEEP DRY\n1. DEBURR\n2. PAINT", "0=KEEP DRY|1=DEBURR|2=PAINT"),
        ("NOTES: 1. DEBURR, SEE NOTE 2. 2. PAINT 3. BAKE", "1=DEBURR, SEE NOTE 2.|2=PAINT|3=BAKE"),
        ("NOTE 1: DEBURR\nNOTE 2 PAINT", "1=DEBURR|2=PAINT"),
        ("1 - DEBURR\n2 - PAINT", "1=DEBURR|2=PAINT"),
        ("WELDING NOTES: 3. GRIND;4.CLEAN. 7. PAINT", "3=GRIND;|4=CLEAN.|7=PAINT"),
        // A decimal number, a wrapped sentence and an indented list start no note.
        ("1. COAT\n2.5 THICK\n2. BAKE", "1=COAT 2.5 THICK|2=BAKE"),
        ("1. COAT TO CLASS\n3. THEN DRY.\n2. BAKE", "1=COAT TO CLASS 3. THEN DRY.|2=BAKE"),
        ("1. MARK:\n    1. NAME\n    2. DATE\n2. BAKE", "1=MARK: 1. NAME 2. DATE|2=BAKE"),
    ] {
        assert_eq!(split(text), notes, "{text}");
    }
}

#[test]
fn other_text_is_not_split() {
    for text in [
        "",
        "1. DEBURR",
        "COAT TO TYPE 1. CLASS 2. BLACK",
        "1.5 MAX\n2.5 MIN",
        "1. 5\n2. 7",
        "2 - SLOTS\n3 - HOLES",
    ] {
        assert_eq!(split(text), "", "{text}");
    }
}

#[test]
fn a_note_that_only_says_how_to_read_the_drawing_asks_for_nothing() {
    for text in [
        "Dimensions are in millimeters.",
        "UNITS:INCHES",
        "3. INTERPRET DRAWING PER ASME Y14.5-2018 AND ASME Y14.100.",
        "TOLERANCING ISO 8015:2011",
        "DO NOT SCALE DRAWING",
        "CAD MODEL 7710-02 REV C IS THE MASTER.",
        "SECTION B-B SCALE 2:1",
        "DELETED",
        "GENERAL NOTES:",
    ] {
        assert!(asks_for_nothing(text), "{text}");
    }
}

#[test]
fn one_other_word_or_number_makes_a_note_a_requirement() {
    for text in [
        "DIMENSIONS ARE IN MILLIMETERS. DEBURR.",
        "DIMENSIONS IN INCHES APPLY AFTER PLATING",
        "ALL DIMENSIONS FROM THE MODEL ARE ±0.2",
        "ALL DIMENSIONS FROM THE MODEL 0.2",
        "DIMENSIONS IN MM PER ISO 2768-m",
        "DIMENSIONS AND TOLERANCES PER ISO 13715",
        "NO SCALE",
        "REMOVE SCALE",
        "MARK MODEL 7710",
        "UNLESS OTHERWISE SPECIFIED",
        "5 MM",
        "",
    ] {
        assert!(!asks_for_nothing(text), "{text}");
    }
}

#[test]
fn only_words_that_qualify_a_callout_are_part_of_it() {
    for text in ["2 SURFACES", "6X INDIVIDUALLY", "Thru all", "SEP REQT", "⌴", "C↔D", "(3 PLCS)"]
    {
        assert!(is_callout_text(text), "{text}");
    }
    // MBC 5.6.8 has the first as a requirement of its own.
    for text in ["DO NOT BREAK THRU", "POLISH 2 SURFACES", "⌴ ⌀12", "4", ""] {
        assert!(!is_callout_text(text), "{text}");
    }
}
