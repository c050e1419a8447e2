//! A requirement from a requirements list, such as a clause of a specification. Characteristics can
//! be traced to such requirements (MBC §7).

use hextag_mbc::Uuid;

#[derive(Debug, Clone, PartialEq)]
pub struct ProductRequirement {
    pub id: String,
    pub text: Option<String>,
    pub link: Option<String>,
    pub uuid: Option<Uuid>,
}

impl ProductRequirement {
    /// The id without whitespace, which has no meaning in a designator (MBC §4.2.7).
    pub fn normalize_id(id: &str) -> String {
        id.split_whitespace().collect()
    }
}
