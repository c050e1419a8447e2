//! Errors, warnings and findings as data: a stable code, a severity, a location and advice.
//!
//! A program decides by the [`Code`], never by the [`Message`]. Advice carries typed [`Action`]s,
//! which each front (user interface) words in its own way: a flag in the terminal, a button on the
//! page.
//!
//! This crate is internal to hextag. Only what the `hextag` package exports is promised.

mod action;
mod advice;
mod code;
mod diagnostic;
mod message;
mod severity;
mod text;

pub use action::Action;
pub use advice::{ActionWording, Advice};
pub use code::Code;
pub use diagnostic::{Diagnostic, Excerpt};
pub use message::Message;
pub use severity::Severity;
pub use text::{abbreviated_list, count_with_noun, replace_control_characters};
