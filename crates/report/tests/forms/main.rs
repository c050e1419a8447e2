//! The inspection reports, read back by other programs' readers.

mod fixtures;
mod layouts;
mod numbers;
mod pdf;
mod text;
