//! Turns the notes that a reader found into the rows that an engineer would list. It works on the
//! [`Model`], so that every format is treated alike. In doubt, a note stays a requirement.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod annotations;
mod block;
mod callout_text;
pub mod codes;
mod default_profile;
mod drawn;
mod drawn_counts;
mod drawn_text;
mod informative;
mod join;
mod lost_text;
mod repeated;
mod source;
mod split;
mod typed;
mod whole_part;
mod words;

use hextag_model::{Model, Unit};

pub use block::{NumberedNote, split_numbered_notes};
pub use callout_text::is_callout_text;
pub use drawn_text::unlinked_text_warning;
pub use informative::asks_for_nothing;
pub use source::{ModelSource, PartFaces};
pub use typed::note_as_requirement;

/// Interprets the notes of one part. Its components are not touched.
pub fn interpret_notes(model: &mut Model, source: &dyn ModelSource) {
    repeated::merge_repeated_callouts(model);
    let numbered_notes = split::split_blocks(model);
    split::resolve_flags(model, &numbered_notes);
    default_profile::read_default_profiles(model);
    typed::read_notes_as_callouts(model);
    join::join_text_to_callouts(model, source);
    informative::mark_informative_notes(model);
    split::share_block_balloons(model, &numbered_notes);
    lost_text::warn_of_lost_text(model, source);
    drawn_text::compare_with_drawn_texts(model, source.drawn_texts());
    drawn_counts::drop_counts_that_are_not_drawn(model, source);
    whole_part::expand_to_faces(model, source);
}

/// Splits each cell of a balloon list that holds numbered notes. Any other row stays as it is,
/// because a person has chosen to balloon it. `default_unit` is for a list that has no other length.
pub fn split_listed_notes(list: &mut Model, default_unit: Option<&Unit>) {
    split::remove_limits_of_blocks(list);
    let numbered_notes = split::split_blocks(list);
    split::share_block_balloons(list, &numbered_notes);
    typed::read_listed_notes(list, &numbered_notes, default_unit);
}
