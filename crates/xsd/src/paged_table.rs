//! A table that is decoded a page at a time. A document uses a few hundred of QIF's thousands of
//! types, and decoding them all would take longer than validating it.

use std::sync::{Arc, OnceLock};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const ROWS_PER_PAGE: usize = 8;

pub struct PagedTable<R> {
    pages: Vec<OnceLock<Vec<R>>>,
    /// The encoded pages of all tables. It is empty while a table is being built.
    bytes: Arc<Vec<u8>>,
    page_offsets: Vec<usize>,
    len: usize,
}

impl<R> Default for PagedTable<R> {
    fn default() -> Self {
        Self { pages: Vec::new(), bytes: Arc::default(), page_offsets: Vec::new(), len: 0 }
    }
}

impl<R: DeserializeOwned> PagedTable<R> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn iter(&self) -> impl Iterator<Item = &R> {
        (0..self.pages.len()).flat_map(|page| self.page(page))
    }

    pub fn get(&self, index: usize) -> &R {
        &self.page(index / ROWS_PER_PAGE)[index % ROWS_PER_PAGE]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut R {
        &mut self.page_mut(index / ROWS_PER_PAGE)[index % ROWS_PER_PAGE]
    }

    pub fn push(&mut self, row: R) {
        if self.len.is_multiple_of(ROWS_PER_PAGE) {
            self.pages.push(Vec::with_capacity(ROWS_PER_PAGE).into());
        }
        self.page_mut(self.len / ROWS_PER_PAGE).push(row);
        self.len += 1;
    }

    fn page(&self, page: usize) -> &[R] {
        self.pages[page].get_or_init(|| {
            postcard::from_bytes(&self.bytes[self.page_offsets[page]..])
                .expect("the cache has checked that this format wrote these bytes")
        })
    }

    fn page_mut(&mut self, page: usize) -> &mut Vec<R> {
        self.page(page);
        self.pages[page].get_mut().expect("the page has just been decoded")
    }
}

impl<R: Serialize + DeserializeOwned> PagedTable<R> {
    /// Appends the pages to `bytes`, and returns their offsets.
    pub fn encode(&self, bytes: &mut Vec<u8>) -> Option<TableLayout> {
        let mut page_offsets = Vec::new();
        for page in 0..self.pages.len() {
            page_offsets.push(bytes.len());
            *bytes = postcard::to_extend(self.page(page), std::mem::take(bytes)).ok()?;
        }
        Some(TableLayout { page_offsets, len: self.len })
    }

    pub fn decode(TableLayout { page_offsets, len }: TableLayout, bytes: &Arc<Vec<u8>>) -> Self {
        let pages = page_offsets.iter().map(|_| OnceLock::new()).collect();
        Self { pages, bytes: Arc::clone(bytes), page_offsets, len }
    }
}

#[derive(Serialize, Deserialize)]
pub struct TableLayout {
    page_offsets: Vec<usize>,
    len: usize,
}
