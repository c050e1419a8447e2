//! Text for people.

use std::fmt;

/// A sentence for people, whose wording may change in any release.
///
/// It can be displayed but not searched, so that no behavior comes to depend on its wording.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Message(String);

impl Message {
    /// A message that was read from a ledger or a results store, exactly as it was written.
    #[doc(hidden)]
    pub fn from_stored(text: String) -> Self {
        Self(text)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(if is_rewording() { reword(&text) } else { text })
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A debug build rewords every message if `HEXTAG_REWORD_MESSAGES` is set. A test uses this to show
/// that verdicts do not depend on wording.
fn is_rewording() -> bool {
    static IS_SET: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var_os("HEXTAG_REWORD_MESSAGES").is_some());
    cfg!(debug_assertions) && *IS_SET
}

/// Replaces each ASCII letter with its full-width form, so that no English word is left.
fn reword(text: &str) -> String {
    const FULL_WIDTH_OFFSET: u32 = 0xFEE0;
    let full_width = |letter: char| char::from_u32(u32::from(letter) + FULL_WIDTH_OFFSET);
    text.chars()
        .map(|c| if c.is_ascii_alphabetic() { full_width(c).unwrap_or(c) } else { c })
        .collect()
}
