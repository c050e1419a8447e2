//! What to do about a diagnostic.

use std::fmt;
use std::path::Path;

use crate::action::Action;
use crate::message::Message;

/// Gives the name of an action in one front (a user interface), such as a flag on the
/// command line. The path is the diagnostic's file.
pub type ActionWording = fn(&Action, Option<&Path>) -> Option<String>;

/// A sentence that is complete and true in every front, and the actions that carry it out.
///
/// The sentence names no flag and no button: "specify the decimal mark".
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Advice {
    pub text: Message,
    pub actions: Vec<Action>,
}

impl Advice {
    pub fn new(text: impl Into<Message>, actions: impl IntoIterator<Item = Action>) -> Self {
        Self { text: text.into(), actions: actions.into_iter().collect() }
    }

    /// The sentence, followed by a front's names for the actions.
    pub fn text_with_action_names(&self, wording: ActionWording, file: Option<&Path>) -> String {
        let names: Vec<_> =
            self.actions.iter().filter_map(|action| wording(action, file)).collect();
        if names.is_empty() {
            self.text.to_string()
        } else {
            format!("{} ({})", self.text, names.join("; "))
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(f)
    }
}
