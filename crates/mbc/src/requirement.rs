//! Product requirement associations (MBC §7): `<REQ-ME-4<`.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::cursor::Cursor;
use crate::text::is_quote;
use crate::{DesignatorString, SyntaxError, Uuid};

/// The product requirement that drives a characteristic.
/// The link and the UUID are stored as attributes, because designator text cannot state them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RequirementAssociation {
    pub id: DesignatorString,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uuid: Option<Uuid>,
}

fn is_id_char(c: char) -> bool {
    !matches!(c, '<' | '>') && !is_quote(c)
}

impl RequirementAssociation {
    pub fn new(id: DesignatorString) -> Self {
        Self { id, link: None, uuid: None }
    }

    /// Whether the association has the link or UUID that MBC §7.3 demands.
    pub fn is_traceable(&self) -> bool {
        self.link.is_some() || self.uuid.is_some()
    }

    pub fn explain(&self) -> String {
        let link = self.link.iter().map(|link| format!(", at {link}"));
        let uuid = self.uuid.iter().map(|uuid| format!(", UUID {uuid}"));
        format!("driven by requirement {}{}", self.id, link.chain(uuid).collect::<String>())
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        cursor.parse_string("a tag or a requirement", is_id_char).map(Self::new)
    }
}

impl fmt::Display for RequirementAssociation {
    /// Writes the text inside the symbol.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.id.write_quoted_if_needed(f, is_id_char)
    }
}

impl FromStr for RequirementAssociation {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, Self::parse)
    }
}
