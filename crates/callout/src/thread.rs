//! Parses a thread's designation. A thread is gaged and not measured, so it is kept as text.

use hextag_model::{CharacteristicKind, Control, Requirement};

use crate::number::leading_digits;
use crate::scanner::Scanner;
use crate::words;

/// The thread series that are written before the size.
const METRIC_STYLE_SERIES: [&str; 6] = ["MJ", "M", "Tr", "G", "Rc", "Rp"];
/// The thread series that are written after the size.
#[rustfmt::skip]
const INCH_STYLE_SERIES: &[&str] = &[
    "UN", "UNC", "UNF", "UNEF", "UNS", "UNJ", "UNJC", "UNJF", "UNJEF", "UNR", "UNRC", "UNRF", "NPT",
    "NPTF", "NPS", "BSP", "BSPP", "BSPT", "BSW", "BSF", "ACME",
];

pub(crate) fn parse_thread(scanner: &mut Scanner) -> Option<Requirement> {
    let start = *scanner;
    scanner.try_parse(eat_metric_style).or_else(|| scanner.try_parse(eat_inch_style))?;
    while scanner.try_parse(eat_class_or_hand).is_some() {}
    // The scanner's text is normalized, so the designation has one spelling of each symbol.
    Some(Requirement::new(
        CharacteristicKind::Thread,
        Control::Text(scanner.text_since(&start).to_owned()),
    ))
}

fn eat_size(scanner: &mut Scanner) -> Option<()> {
    let length = leading_digits(scanner.peek()).len();
    if length == 0 {
        return None;
    }
    scanner.advance(length);
    Some(())
}

/// Consumes `M6`, `M6 x 1` or `G1/4`.
fn eat_metric_style(scanner: &mut Scanner) -> Option<()> {
    let series = scanner.peek_letters();
    if !METRIC_STYLE_SERIES.contains(&series) || !scanner.eat_symbol(&[series]) {
        return None;
    }
    eat_size(scanner)?;
    let is_fraction = scanner
        .try_parse(|scanner| scanner.eat_symbol(&["/"]).then(|| eat_size(scanner))?)
        .is_some();
    // `G6` is a fit or a grade, and `Rp 2` is a roughness.
    if matches!(series, "G" | "Rc" | "Rp") && !is_fraction {
        return None;
    }
    // A pitch may follow the X. In `M6 X 12 DEEP`, the number is a depth instead.
    scanner.try_parse(|scanner| {
        (scanner.eat_word(&["X"]) && eat_size(scanner).is_some() && !scanner.sees_word(words::DEEP))
            .then_some(())
    });
    Some(())
}

/// Consumes `1/4-20 UNC`, `#10-32 UNF`, `1 1/8-7 UNC` or `1/8 NPT`.
fn eat_inch_style(scanner: &mut Scanner) -> Option<()> {
    scanner.eat_symbol(&["#"]);
    eat_size(scanner)?;
    for _ in 0..4 {
        scanner.eat_symbol(&["\""]);
        scanner.eat_symbol(&["/", "-"]);
        if scanner.eat_word(INCH_STYLE_SERIES) {
            return Some(());
        }
        eat_size(scanner)?;
    }
    None
}

/// Consumes a class or a hand: `-6H`, `-5g6g`, ` 2B`, `/6g` or `-LH`.
fn eat_class_or_hand(scanner: &mut Scanner) -> Option<()> {
    let is_joined = scanner.eat_symbol(&["-", "/"]);
    let word = scanner.peek().split(|c: char| !c.is_ascii_alphanumeric()).next()?;
    let is_grade =
        |pair: &[u8]| matches!(pair, [b'1'..=b'9', letter] if b"ABCEFGHefgh".contains(letter));
    let is_class = !word.is_empty() && word.as_bytes().chunks(2).all(is_grade);
    let is_hand = is_joined && matches!(word, "LH" | "RH");
    if !is_class && !is_hand {
        return None;
    }
    scanner.advance(word.len());
    Some(())
}
