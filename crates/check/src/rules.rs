//! All rules, grouped by the prefix of their codes.
//!
//! To add a rule, write a file with a `RULE` constant in its family's folder, and list it in the
//! family's `RULES`. "Adding a rule" in `docs/check.md` has the steps.

mod datum;
mod gdt;
mod iso16792;
mod mbc;
mod qif;
pub(crate) mod xsd;

use crate::Rule;

pub fn all_rules() -> impl Iterator<Item = &'static Rule> {
    [xsd::RULES, qif::RULES, mbc::RULES, datum::RULES, gdt::RULES, iso16792::RULES]
        .into_iter()
        .flatten()
        .copied()
}
