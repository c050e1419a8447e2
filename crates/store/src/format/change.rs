//! The changes that the store's history records. Each has all that is needed to take it back.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "change", rename_all = "snake_case")]
pub enum StoreChange {
    AddResults(ChangedImport),
    RemoveResults(ChangedImport),
    RestoreResults(ChangedImport),
    /// `from` and `to` are the targets of the name's mapping.
    MapName {
        name: String,
        from: Option<String>,
        to: Option<String>,
    },
    Exclude(StoredExclusion),
    RemoveExclusion(StoredExclusion),
    Overrule(StoredOverrule),
    RemoveOverrule(StoredOverrule),
    /// `from` and `to` are the reasons why the import's values replace failed ones.
    SetReason {
        #[serde(rename = "import")]
        import_id: i64,
        file: String,
        from: Option<String>,
        to: Option<String>,
    },
    /// Stored measurements were bound to other UUIDs. This cannot be taken back.
    BindResults {
        /// The new UUID of each instance, after its former one.
        uuids: Vec<(String, String)>,
    },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChangedImport {
    #[serde(rename = "import")]
    pub import_id: i64,
    pub file: String,
    #[serde(rename = "measurements")]
    pub measurement_count: i64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

/// A part, or some of its values, that the user leaves out of statistics. It changes no verdict.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredExclusion {
    pub serial: String,
    pub lot: Option<String>,
    /// The UUID of a characteristic or an instance, or `None` for the whole part.
    #[serde(rename = "uuid")]
    pub target_uuid: Option<String>,
    pub reason: String,
    pub time: String,
    pub user: Option<String>,
}

/// An [`Overrule`](hextag_measurement::Overrule) with the part that it is for.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredOverrule {
    pub serial: String,
    pub lot: Option<String>,
    #[serde(rename = "uuid")]
    pub target_uuid: Option<String>,
    #[serde(rename = "last_import")]
    pub last_import_id: i64,
    pub reason: String,
    pub time: String,
    pub user: Option<String>,
}

impl From<&StoredOverrule> for hextag_measurement::Overrule {
    fn from(stored: &StoredOverrule) -> Self {
        let StoredOverrule { target_uuid, last_import_id, reason, time, user, .. } = stored.clone();
        Self { target_uuid, last_import_id, reason, user, time }
    }
}

impl StoreChange {
    /// The change that takes this one back, if there is one.
    pub(crate) fn inverse(&self) -> Option<Self> {
        Some(match self.clone() {
            Self::AddResults(import) | Self::RestoreResults(import) => Self::RemoveResults(import),
            Self::RemoveResults(import) => Self::RestoreResults(import),
            Self::MapName { name, from, to } => Self::MapName { name, from: to, to: from },
            Self::Exclude(exclusion) => Self::RemoveExclusion(exclusion),
            Self::RemoveExclusion(exclusion) => Self::Exclude(exclusion),
            Self::Overrule(overrule) => Self::RemoveOverrule(overrule),
            Self::RemoveOverrule(overrule) => Self::Overrule(overrule),
            Self::SetReason { import_id, file, from, to } => {
                Self::SetReason { import_id, file, from: to, to: from }
            }
            Self::BindResults { .. } => return None,
        })
    }
}
