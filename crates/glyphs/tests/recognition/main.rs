//! Sheets are drawn in code, and what is recognized is compared with what was drawn.

mod drafter;
mod fonts;
mod lettering;
mod symbols;
