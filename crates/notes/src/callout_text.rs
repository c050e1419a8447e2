//! The words that mean nothing by themselves, and only qualify the callout that they stand beside.
//! Other text beside a callout, such as `DO NOT BREAK THRU`, is a requirement (MBC §5.6.8).

use hextag_model::Requirement;

use crate::words::{leading_phrase_length, words_of};

#[rustfmt::skip]
const BESIDE_DIMENSIONS: &[&str] = &[
    "⌴", "⌵", "⌴SF", "↧", "THRU", "THROUGH", "THRU ALL", "THROUGH ALL", "THRU ONE WALL", "CBORE",
    "C'BORE", "COUNTERBORE", "CSK", "C'SINK", "COUNTERSINK", "SF", "SPOTFACE", "AVG", "TYP",
    "TYPICAL", "EQ SP", "EQUALLY SPACED", "ACROSS FLATS", "STOCK", "DURCH",
];

#[rustfmt::skip]
const BESIDE_FRAMES: &[&str] = &[
    "INDIVIDUALLY", "SEP REQT", "SIM REQT", "SIM REQT #", "SEPARATE REQUIREMENT", "BOUNDARY",
    "EACH ELEMENT", "EACH LINE ELEMENT", "EACH RADIAL ELEMENT", "ALL AROUND", "ALL OVER", "UOS",
    "UNLESS OTHERWISE SPECIFIED", "MAJOR DIA", "MINOR DIA", "PITCH DIA", "NOT CONVEX",
];

#[rustfmt::skip]
const BESIDE_EITHER: &[&str] = &[
    "INDICATED AREA", "IN INDICATED AREA", "BOTH SIDES", "BOTH ENDS", "NEAR SIDE", "FAR SIDE",
    "THIS SIDE",
];

const COUNTS_OF_PLACES: &[&str] = &["# X", "# PLACES", "# PLCS", "# PLS", "# PL", "# HOLES"];
const COUNTS_OF_SURFACES: &[&str] = &["# SURFACES", "# COPLANAR SURFACES", "# FACES"];

#[derive(Debug, Default)]
pub(crate) struct CalloutText {
    pub count: Option<usize>,
    /// Whether it is nothing but a count of places, which the callout shows as `4X`.
    pub is_only_count: bool,
    is_for_dimension: bool,
    is_for_frame: bool,
}

/// Whether `text` is part of some callout, and no requirement by itself.
pub fn is_callout_text(text: &str) -> bool {
    CalloutText::parse(text).is_some()
}

impl CalloutText {
    pub fn parse(text: &str) -> Option<Self> {
        let words = words_of(&text.replace('↔', " ↔ "));
        let mut parsed = Self { is_only_count: true, ..Self::default() };
        let mut remaining_words = &words[..];
        while let Some(first) = remaining_words.first() {
            let length_in = |phrases| leading_phrase_length(remaining_words, phrases);
            let times = first.strip_suffix(['X', '×']).and_then(|digits| digits.parse().ok());
            let length = if times.is_some() {
                parsed.count = times;
                1
            } else if let Some(length) = length_in(COUNTS_OF_PLACES) {
                parsed.count = first.parse().ok();
                length
            } else {
                parsed.is_only_count = false;
                if let Some(length) = length_in(COUNTS_OF_SURFACES) {
                    parsed.count = first.parse().ok();
                    parsed.is_for_frame = true;
                    length
                } else if let Some(length) = length_in(BESIDE_DIMENSIONS) {
                    parsed.is_for_dimension = true;
                    length
                } else if let Some(length) =
                    length_in(BESIDE_FRAMES).or(between_length(remaining_words))
                {
                    parsed.is_for_frame = true;
                    length
                } else {
                    length_in(BESIDE_EITHER)?
                }
            };
            remaining_words = &remaining_words[length..];
        }
        (!words.is_empty()).then_some(parsed)
    }

    pub fn suits(&self, requirement: &Requirement) -> bool {
        match (self.is_for_dimension, self.is_for_frame) {
            (true, false) => requirement.zone().is_none(),
            (false, true) => requirement.zone().is_some(),
            _ => true,
        }
    }
}

/// The length of `A ↔ B` at the start of `words`.
fn between_length(words: &[String]) -> Option<usize> {
    matches!(words, [from, arrow, to, ..] if arrow == "↔" && from.len() <= 4 && to.len() <= 4)
        .then_some(3)
}
