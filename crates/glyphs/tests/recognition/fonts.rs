//! Fonts that give no characters or wrong ones, and hidden text.

use kurbo::Rect;

use crate::drafter::Drafter;

#[test]
fn reads_glyphs_that_have_no_character() {
    let read = Drafter::new().in_font(0.0, 0.0, "⌀8.25±3°ÄČ", "Sans", false, |_| None).read();
    assert_eq!(read, "⌀8.25±3°ÄČ");
}

#[test]
fn believes_the_outlines_of_a_font_whose_characters_are_wrong() {
    let shifted = |character| char::from_u32(u32::from(character) + 29);
    assert_eq!(Drafter::new().in_font(0.0, 0.0, "23.468", "Sans", false, shifted).read(), "23.468");
}

#[test]
fn reads_the_letters_of_a_symbol_font_by_what_they_show() {
    assert_eq!(
        Drafter::new().in_font(0.0, 0.0, "⌀", "ABCDEF+AIGDT", false, |_| Some('n')).read(),
        "⌀"
    );
    assert_eq!(
        Drafter::new().in_font(0.0, 0.0, "⌀", "Unheard-of", false, |_| Some('r')).read(),
        "⌀"
    );
    // Here the font is missing, and the page shows the letter.
    assert_eq!(Drafter::new().in_font(0.0, 0.0, "n", "AMGDT", false, Some).read(), "⌀?");
}

#[test]
fn mends_a_symbol_that_was_written_as_two_bytes() {
    assert_eq!(Drafter::new().live(0.0, 0.0, "25Â±0.1").read(), "25±0.1");
}

#[test]
fn counts_hidden_text_once_and_doubts_where_it_differs_from_what_is_seen() {
    let read =
        |hidden| Drafter::new().outlined(0.0, 0.0, 10.0, "38.25").hidden(2.0, 0.0, hidden).read();
    assert_eq!(read("38.25"), "38.25");
    assert_eq!(read("33.25"), "38?.25");
    assert_eq!(read("38.254"), "38.254?");
}

#[test]
fn doubts_hidden_text_over_a_picture_and_drops_it_over_nothing() {
    let mut drafter = Drafter::new();
    assert_eq!(drafter.hidden(0.0, 0.0, "12").read(), "");
    drafter.sheet.images.push(Rect::new(0.0, 0.0, 842.0, 595.0));
    assert_eq!(drafter.read(), "1?2?");
}
