//! All rules, grouped by the prefix of their codes.
//!
//! To add a rule, write a file with a `RULE` constant in its group's folder, and add the file's
//! name to that group's `declare_rules!` list.

/// Declares a module for each name, and lists their rules as `RULES`, in this order.
///
/// `cargo fmt` does not follow modules that a macro declares. Format their files with
/// `rustfmt --edition 2024 crates/check/src/rules/*/*.rs`.
macro_rules! declare_rules {
    ($($name:ident),* $(,)?) => {
        $(mod $name;)*

        pub(super) const RULES: &[&crate::Rule] = &[$(&$name::RULE),*];
    };
}

mod datum;
mod gdt;
mod iso16792;
mod mbc;
mod qif;
pub(crate) mod xsd;

use crate::Rule;

pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [xsd::RULES, qif::RULES, mbc::RULES, datum::RULES, gdt::RULES, iso16792::RULES]
        .into_iter()
        .flatten()
        .copied()
}
