//! Values that are either listed in the standard or user-defined.

use crate::{DesignatorString, StandardCode};

/// One of the standard's codes, or an organization's own word in its place.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum CodeOrUserDefined<C> {
    Listed(C),
    UserDefined(DesignatorString),
}

impl<C: StandardCode> CodeOrUserDefined<C> {
    /// The code, or the user's word.
    pub fn code(&self) -> &str {
        match self {
            Self::Listed(value) => value.code(),
            Self::UserDefined(text) => text.as_str(),
        }
    }

    pub fn meaning(&self) -> String {
        match self {
            Self::Listed(value) => value.meaning().to_owned(),
            Self::UserDefined(text) => format!("{text} (user-defined)"),
        }
    }
}
