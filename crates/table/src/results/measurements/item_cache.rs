//! Builds each measured item of a table once, since its rows repeat it for every part.

use std::cell::OnceCell;
use std::rc::Rc;

use hextag_diagnostic::Diagnostic;
use hextag_measurement::MeasuredItem;
use rustc_hash::FxHashMap;

use super::entry::ResultEntry;
use crate::results::fields::{IDENTITY_FIELDS, ResultField};

pub(super) struct CachedItem {
    pub item: MeasuredItem,
    /// Its index among the file's items, once it has a measurement.
    pub index: OnceCell<usize>,
}

/// A cache serves one group of rows, which share their title.
#[derive(Default)]
pub(super) struct ItemCache {
    /// The key is the index of the result column, and the texts that the item is read from.
    item_by_key: FxHashMap<Vec<u8>, Rc<CachedItem>>,
    key: Vec<u8>,
}

impl ItemCache {
    pub fn item_of(
        &mut self,
        entry: &ResultEntry,
        has_signed_lower_tolerances: bool,
    ) -> Result<Rc<CachedItem>, Diagnostic> {
        use ResultField::*;
        self.key.clear();
        self.key.extend(entry.column.map_or(0, |column| column.index()).to_le_bytes());
        let fields = entry.table.layout.field_headings.iter().map(|&(field, _)| field);
        let item_fields = fields.filter(|field| {
            field.is_specification()
                || IDENTITY_FIELDS.contains(field)
                || matches!(field, Extension | PartNumber | Unit | Min | Max | Axis)
        });
        for cell in item_fields.map(|field| entry.cell_for(field)).chain([entry.current_feature]) {
            self.key.extend(cell.map_or("", |cell| &cell.text).bytes());
            self.key.push(0);
        }
        if let Some(item) = self.item_by_key.get(&self.key) {
            return Ok(item.clone());
        }
        let item = Rc::new(CachedItem {
            item: entry.to_measured_item(has_signed_lower_tolerances)?,
            index: OnceCell::new(),
        });
        self.item_by_key.insert(self.key.clone(), item.clone());
        Ok(item)
    }
}
