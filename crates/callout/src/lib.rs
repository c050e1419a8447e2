//! The grammar of callouts as people type them, such as `4X ⌀8 ±0.2 THRU`.
//!
//! A wrong limit is worse than none. So a text is parsed only if every character can be read in
//! exactly one way. Otherwise the whole text becomes a note.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod cad_codes;
mod callout;
pub mod codes;
mod count;
mod dimension;
mod drawn;
mod dual_units;
mod error;
mod font_syntax;
mod frame;
mod general_tolerances;
mod limits;
mod mentioned_limits;
mod number;
mod scanner;
mod sentence;
mod size_name;
mod suffix;
mod symbol_font;
mod thread;
mod thread_sizes;
mod typed_number;
mod unit_symbol;
mod words;

pub use callout::{
    CalloutOrNote, ParsedCallout, parse_callout, parse_callout_or_note, unknown_unit_warning,
};
pub use drawn::parse_drawn_callout;
pub use error::CalloutError;
pub use general_tolerances::{
    ParsedGeneralTolerances, TitleCellKind, classify_title_cell, parse_general_tolerances,
    states_general_tolerances,
};
pub use mentioned_limits::{MentionedLimits, find_mentioned_limits, mentions_value};
pub use number::{DecimalMarks, leading_digits, may_have_thousands_separator, parse_decimal};
pub use scanner::{CalloutDefaults, MAX_CALLOUT_BYTES, normalize_symbols};
pub use sentence::{ParsedSentence, parse_sentence};
pub use suffix::MAX_REPEAT_COUNT;
pub use symbol_font::SymbolFont;
pub use thread::is_thread_without_series;
pub use typed_number::{TypedNumber, parse_lone_number};
pub use unit_symbol::find_unit_in_description;
pub use words::{
    find_characteristic_kind, find_roughness_parameter, kind_for_quantity,
    names_non_length_quantity,
};
