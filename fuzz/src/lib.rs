//! What the targets share: a mutator for text formats, and the use of what a reader returns.

mod mutate;

use std::hint::black_box;
use std::{panic, process};

use hextag_model::Requirement;

pub use mutate::mutate;

/// Does what every bill does with a requirement.
pub fn describe(requirement: &Requirement) {
    black_box((requirement.to_string(), requirement.definition_problem_text()));
    black_box(requirement.dimension().map(|dimension| dimension.limits()));
}

/// Whether to run the costly readers too. It depends on the input alone, so that a fault replays.
pub fn is_one_in_four(bytes: &[u8]) -> bool {
    bytes.len().is_multiple_of(4)
}

/// A reader turns the panics of these libraries into an error. Any other panic is a fault, caught
/// or not.
pub fn let_libraries_unwind(names: &'static [&str]) {
    panic::set_hook(Box::new(move |panic| {
        let file = panic.location().map_or("", |place| place.file());
        if !names.iter().any(|name| file.contains(name)) {
            eprintln!("{panic}");
            process::abort();
        }
    }));
}
