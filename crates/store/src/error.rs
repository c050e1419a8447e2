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
    /// An error of the database itself, such as a full disk.
    #[error("the results store could not be used: {0}")]
    Database(#[source] Box<dyn std::error::Error + Send + Sync>),
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}
