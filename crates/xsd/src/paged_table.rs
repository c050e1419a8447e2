//! A table that is decoded a page at a time. A document uses a few hundred of QIF's thousands of
//! types, and decoding them all would take longer than validating it.

use std::sync::{Arc, OnceLock};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const PAGE: usize = 8;

pub struct Rows<R> {
    pages: Vec<OnceLock<Vec<R>>>,
    /// The encoded pages of all tables, and where each of ours starts. Empty while a table is being built.
    bytes: Arc<Vec<u8>>,
    starts: Vec<usize>,
    len: usize,
}

impl<R> Default for Rows<R> {
    fn default() -> Self {
        Self { pages: Vec::new(), bytes: Arc::default(), starts: Vec::new(), len: 0 }
    }
}

impl<R: DeserializeOwned> Rows<R> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn iter(&self) -> impl Iterator<Item = &R> {
        (0..self.pages.len()).flat_map(|page| self.page(page))
    }

    pub fn get(&self, index: usize) -> &R {
        &self.page(index / PAGE)[index % PAGE]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut R {
        &mut self.page_mut(index / PAGE)[index % PAGE]
    }

    pub fn push(&mut self, row: R) {
        if self.len.is_multiple_of(PAGE) {
            self.pages.push(Vec::with_capacity(PAGE).into());
        }
        self.page_mut(self.len / PAGE).push(row);
        self.len += 1;
    }

    fn page(&self, page: usize) -> &[R] {
        self.pages[page].get_or_init(|| {
            postcard::from_bytes(&self.bytes[self.starts[page]..])
                .expect("the cache has checked that this format wrote these bytes")
        })
    }

    fn page_mut(&mut self, page: usize) -> &mut Vec<R> {
        self.page(page);
        self.pages[page].get_mut().expect("the page has just been decoded")
    }
}

impl<R: Serialize + DeserializeOwned> Rows<R> {
    /// Appends the pages to `bytes`, and says where they are.
    pub fn encode(&self, bytes: &mut Vec<u8>) -> Option<Layout> {
        let mut starts = Vec::new();
        for page in 0..self.pages.len() {
            starts.push(bytes.len());
            *bytes = postcard::to_extend(self.page(page), std::mem::take(bytes)).ok()?;
        }
        Some(Layout { starts, len: self.len })
    }

    pub fn decode(Layout { starts, len }: Layout, bytes: &Arc<Vec<u8>>) -> Self {
        let pages = starts.iter().map(|_| OnceLock::new()).collect();
        Self { pages, bytes: Arc::clone(bytes), starts, len }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Layout {
    starts: Vec<usize>,
    len: usize,
}
