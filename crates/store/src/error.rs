//! Why the store could not be opened, read or written.

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("this is not a hextag results store")]
    NotAResultsStore,
    #[error(
        "the results store was written by a newer hextag, in format {version}; \
         this version reads formats up to {supported}, so update hextag"
    )]
    NewerFormat { version: u32, supported: u32 },
    #[error("the results store is damaged: {0}")]
    Damaged(String),
    #[error("the results store is an empty file, so any results that it had are lost")]
    Empty,
    #[error("the results store is read-only for you")]
    ReadOnly,
    #[error("another program has kept the results store locked for too long")]
    Busy,
    #[error("someone else has just changed the results")]
    ChangedMeanwhile,
    /// An error of the database itself, such as a full disk.
    #[error("the results store could not be used: {0}")]
    Database(#[source] Box<dyn std::error::Error + Send + Sync>),
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}
