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
    row_count: usize,
}

impl<R> Default for PagedTable<R> {
    fn default() -> Self {
        Self { pages: Vec::new(), bytes: Arc::default(), page_offsets: Vec::new(), row_count: 0 }
    }
}

impl<R: DeserializeOwned> PagedTable<R> {
    pub fn len(&self) -> usize {
        self.row_count
    }

    pub fn iter(&self) -> impl Iterator<Item = &R> {
        (0..self.pages.len()).flat_map(|page_index| self.page(page_index))
    }

    pub fn get(&self, index: usize) -> &R {
        &self.page(index / ROWS_PER_PAGE)[index % ROWS_PER_PAGE]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut R {
        &mut self.page_mut(index / ROWS_PER_PAGE)[index % ROWS_PER_PAGE]
    }

    pub fn push(&mut self, row: R) {
        if self.row_count.is_multiple_of(ROWS_PER_PAGE) {
            self.pages.push(Vec::with_capacity(ROWS_PER_PAGE).into());
        }
        self.page_mut(self.row_count / ROWS_PER_PAGE).push(row);
        self.row_count += 1;
    }

    fn page(&self, page_index: usize) -> &[R] {
        self.pages[page_index].get_or_init(|| {
            postcard::from_bytes(&self.bytes[self.page_offsets[page_index]..])
                .expect("the cache has checked that this format wrote these bytes")
        })
    }

    fn page_mut(&mut self, page_index: usize) -> &mut Vec<R> {
        self.page(page_index);
        self.pages[page_index].get_mut().expect("the page has just been decoded")
    }
}

impl<R: Serialize + DeserializeOwned> PagedTable<R> {
    /// Appends the pages to `bytes`, and returns their offsets.
    pub fn encode(&self, bytes: &mut Vec<u8>) -> Option<TableLayout> {
        let mut page_offsets = Vec::new();
        for page_index in 0..self.pages.len() {
            page_offsets.push(bytes.len());
            *bytes = postcard::to_extend(self.page(page_index), std::mem::take(bytes)).ok()?;
        }
        Some(TableLayout { page_offsets, row_count: self.row_count })
    }

    pub fn decode(
        TableLayout { page_offsets, row_count }: TableLayout,
        bytes: &Arc<Vec<u8>>,
    ) -> Self {
        let pages = page_offsets.iter().map(|_| OnceLock::new()).collect();
        Self { pages, bytes: Arc::clone(bytes), page_offsets, row_count }
    }
}

#[derive(Serialize, Deserialize)]
pub struct TableLayout {
    page_offsets: Vec<usize>,
    row_count: usize,
}
