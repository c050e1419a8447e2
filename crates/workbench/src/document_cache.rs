//! Pages and files that calls have made, until a frame or a download fetches them.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use axum::body::Bytes;
use uuid::Uuid;

/// The page fetches each at once, so only the latest are kept.
const MAX_DOCUMENTS: usize = 16;

#[derive(Clone)]
pub struct CachedDocument {
    id: String,
    pub media_type: &'static str,
    pub content: Bytes,
}

#[derive(Default)]
pub struct DocumentCache(Mutex<VecDeque<CachedDocument>>);

impl DocumentCache {
    /// Keeps HTML for a frame, and returns its id.
    pub fn add_page(&self, html: Vec<u8>) -> String {
        self.add("text/html; charset=utf-8", html)
    }

    /// Keeps a file that the browser must not display, and returns its id.
    pub fn add_download(&self, content: Vec<u8>) -> String {
        self.add("application/octet-stream", content)
    }

    pub fn get(&self, id: &str) -> Option<CachedDocument> {
        let documents = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        documents.iter().find(|document| document.id == id).cloned()
    }

    fn add(&self, media_type: &'static str, content: Vec<u8>) -> String {
        let id = Uuid::new_v4().to_string();
        let mut documents = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        documents.push_front(CachedDocument {
            id: id.clone(),
            media_type,
            content: content.into(),
        });
        documents.truncate(MAX_DOCUMENTS);
        id
    }
}
