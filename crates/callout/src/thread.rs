//! Parses a thread's designation. A thread is gaged and not measured, so it is kept as text.

use hextag_model::{CharacteristicKind, Control, Requirement, Unit};

use crate::number::{DecimalMarks, leading_digits};
use crate::scanner::{CalloutDefaults, Scanner};
use crate::{thread_sizes, typed_number, words};

/// The thread series that are written before the size.
const METRIC_STYLE_SERIES: [&str; 11] =
    ["MJ", "M", "MF", "Tr", "TR", "G", "R", "Rc", "Rp", "PT", "PF"];
/// The thread series that are written after the size.
#[rustfmt::skip]
const INCH_STYLE_SERIES: &[&str] = &[
    "UN", "UNC", "UNF", "UNEF", "UNS", "UNJ", "UNJC", "UNJF", "UNJEF", "UNR", "UNRC", "UNRF", "NPT",
    "NPTF", "NPS", "BSP", "BSPP", "BSPT", "BSW", "BSF", "ACME", "STUB ACME", "ANPT",
    "NPSF", "NPSM", "UNJS", "NC", "NF", "NEF",
];
/// Words that show that a size and a pitch are a thread's.
const THREAD_WORDS: &[&str] = &[
    "DRILL AND TAP",
    "DRILL & TAP",
    "TAPPED",
    "TAP",
    "THREADED",
    "THREADS",
    "THREAD",
    "THDS",
    "THD",
    "GEWINDE",
    "HELICOIL",
    "STI",
];
/// Other words that may follow a thread with no series. Any other might be a unit, as in `10-24 V`.
const WORDS_AFTER_THREAD: &[&str] = &["THRU", "THROUGH", "X", "TYP", "BLIND", "LH", "RH"];

pub(crate) fn parse_thread(scanner: &mut Scanner) -> Option<Requirement> {
    let start = *scanner;
    scanner.try_parse(|scanner| {
        let is_named = scanner.eat_word(THREAD_WORDS);
        if is_named {
            scanner.eat_symbol(&[":"]);
        }
        parse_designation(scanner)
            .or_else(|| scanner.try_parse(|scanner| eat_size_and_pitch(scanner, is_named)))
    })?;
    while scanner.try_parse(eat_class_or_hand).is_some() {}
    // The scanner's text is normalized, so the designation has one spelling of each symbol.
    Some(Requirement::new(
        CharacteristicKind::Thread,
        Control::Text(scanner.text_since(&start).to_owned()),
    ))
}

/// Whether a requirement is a thread such as `1/4-20`, which people also use to name a hole.
pub fn is_thread_without_series(requirement: &Requirement) -> bool {
    let (CharacteristicKind::Thread, Control::Text(text)) =
        (requirement.kind, &requirement.control)
    else {
        return false;
    };
    let Some(unit) = Unit::from_name("mm") else { return false };
    let defaults = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::default() };
    let mut scanner = Scanner::new(text, defaults);
    scanner.eat_word(THREAD_WORDS);
    parse_designation(&mut scanner).is_none()
}

/// Consumes a designation that names its series.
pub(crate) fn parse_designation(scanner: &mut Scanner) -> Option<()> {
    scanner.try_parse(eat_metric_style).or_else(|| scanner.try_parse(eat_inch_style))
}

/// Consumes `1/4-20`, `#10-32` or `.250-28`, if a standard thread has that size and pitch.
fn eat_size_and_pitch(scanner: &mut Scanner, is_named: bool) -> Option<()> {
    let has_number_sign = scanner.eat_symbol(&["#"]);
    let fraction = scanner.try_parse(typed_number::parse_fraction);
    let is_fraction = fraction.is_some();
    let size = fraction.or_else(|| scanner.eat_number().ok()?)?;
    scanner.eat_symbol(&["\""]);
    let is_unspaced = scanner.remaining_with_leading_space().starts_with('-');
    if !scanner.eat_symbol(&["-"]) {
        return None;
    }
    let pitch = scanner.eat_integer()?;

    let is_named = is_named
        || scanner.sees_word(THREAD_WORDS)
        || scanner.peek().starts_with(['-', '1', '2', '3'])
            && eat_class_or_hand(&mut { *scanner }).is_some();
    let is_complete = scanner.is_at_end()
        || scanner.remaining_with_leading_space().starts_with(' ') && scanner.sees_number()
        || scanner.peek().starts_with([',', ';', '(', '↧', '⌴', '⌵'])
        || scanner.sees_word(WORDS_AFTER_THREAD);
    // Elsewhere `10-32` may be two limits, or a count and a size.
    let is_inch_style =
        has_number_sign || is_fraction || is_unspaced && scanner.default_unit.name() == "in";
    let is_whole_number = size.decimal_places() == 0;
    let is_standard = if is_whole_number && thread_sizes::is_numbered_thread(size.to_f64(), pitch) {
        true
    } else {
        // `1-8` is a thread, but more often a range.
        !has_number_sign
            && (is_named || !is_whole_number)
            && thread_sizes::is_thread_of_diameter(size.to_f64(), pitch)
    };
    (is_standard && (is_named || is_complete && is_inch_style)).then_some(())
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
    let start = *scanner;
    let series = scanner.peek_letters();
    if !METRIC_STYLE_SERIES.contains(&series) || !scanner.eat_symbol(&[series]) {
        return None;
    }
    eat_size(scanner)?;
    let is_pipe = matches!(series, "G" | "R" | "Rc" | "Rp" | "PT" | "PF");
    // The size of a pipe thread may be a mixed number, as in `G1 1/2`.
    scanner.try_parse(|scanner| {
        let numerator = leading_digits(scanner.peek());
        let has_fraction = scanner.peek()[numerator.len()..].starts_with('/');
        (is_pipe && has_fraction).then(|| eat_size(scanner))?
    });
    // `Rc 38/42` is a hardness, and `R3/2` two limits.
    let is_fraction = scanner
        .try_parse(|scanner| {
            let has_numerator = scanner.text_since(&start).ends_with(['1', '3', '5', '7']);
            let size = scanner.eat_symbol(&["/"]).then(|| scanner.eat_integer())??;
            let may_be_fraction = !scanner.text_since(&start).contains(['.', ','])
                && !scanner.text_since(&start).ends_with("3/2");
            (has_numerator && may_be_fraction && matches!(size, 2 | 4 | 8 | 16)).then_some(())
        })
        .is_some();
    // `G6` is a fit or a grade, and `Rp 2` is a roughness. In inches, `R1/4` is a radius.
    if is_pipe && !is_fraction || series == "R" && scanner.default_unit.name() != "mm" {
        return None;
    }
    if is_pipe {
        scanner.eat_symbol(&["\""]);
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
    let is_left_or_right_hand = is_joined && matches!(word, "LH" | "RH");
    if !is_class && !is_left_or_right_hand {
        return None;
    }
    scanner.advance(word.len());
    Some(())
}
