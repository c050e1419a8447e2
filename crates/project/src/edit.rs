//! The edits of a ledger, one file for each kind.

pub(crate) mod add;
mod add_proposal;
pub(crate) mod confirm_many;
pub(crate) mod correct;
pub(crate) mod correct_part;
mod corrected_text;
pub(crate) mod dismiss;
pub(crate) mod edited;
pub(crate) mod judge_again;
pub(crate) mod lifecycle;
pub(crate) mod set;
pub(crate) mod tie_to_size;
