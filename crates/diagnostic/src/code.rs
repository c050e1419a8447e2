//! The stable name of a kind of diagnostic.

use std::borrow::Cow;
use std::fmt;

/// A prefix, a slash and a few words, such as `file/unreadable`. A released code never changes its
/// meaning.
///
/// Each crate declares its codes in its `codes.rs`, from which `docs/diagnostics.md` is generated.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(Cow<'static, str>);

impl Code {
    pub const fn new(name: &'static str) -> Self {
        Self(Cow::Borrowed(name))
    }

    /// A code that was read from a ledger or a results store.
    pub fn from_stored(name: String) -> Self {
        Self(Cow::Owned(name))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}
