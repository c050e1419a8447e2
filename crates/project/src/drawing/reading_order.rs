//! The reading order of a ledger's callouts. The reader gives the order of those that it found, and
//! the others are put between them by their places.

use hextag_model::{Bill, Model, SheetCallout};
use rustc_hash::FxHashMap;

/// Callouts whose middles are this many points apart are in one row. That is about two lines of text.
const ROW_HEIGHT: f64 = 20.0;

/// The indexes of the characteristics that are on a sheet, with the retired ones last.
pub(super) fn indexes_in_reading_order(bill: &Bill, reading: &Model) -> Vec<usize> {
    let mut read_by_sheet: FxHashMap<u32, Vec<&SheetCallout>> = FxHashMap::default();
    for callout in reading.annotations.iter().filter_map(|one| one.sheet_callout.as_deref()) {
        read_by_sheet.entry(callout.sheet_number).or_default().push(callout);
    }
    let mut entries = Vec::new();
    for (index, characteristic) in bill.characteristics.iter().enumerate() {
        let Some(callout) = characteristic.sheet_callout() else { continue };
        let read = read_by_sheet.get(&callout.sheet_number).map_or(&[][..], Vec::as_slice);
        let rank = (!characteristic.is_active(), callout.sheet_number, rank_among(read, callout));
        entries.push((rank, callout.bounds.center(), index));
    }
    entries.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.y.total_cmp(&b.1.y)));
    let mut rest = &mut entries[..];
    while let Some(&(rank, first, _)) = rest.first() {
        let count = rest.partition_point(|one| one.0 == rank && one.1.y <= first.y + ROW_HEIGHT);
        let (row, others) = rest.split_at_mut(count.max(1));
        row.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
        rest = others;
    }
    entries.into_iter().map(|(_, _, index)| index).collect()
}

/// A callout that was read has an odd rank, and one between two of those has an even rank.
fn rank_among(read: &[&SheetCallout], callout: &SheetCallout) -> usize {
    let is_same = |other: &&SheetCallout| other.is_at_place_of(callout);
    let same_index = (read.iter().position(|other| is_same(other) && other.text == callout.text))
        .or_else(|| read.iter().position(is_same));
    if let Some(index) = same_index {
        return 2 * index + 1;
    }
    let is_in_view = |other: &&SheetCallout| other.view == callout.view;
    let center = callout.bounds.center();
    let is_earlier = |other: &&SheetCallout| {
        let other = other.bounds.center();
        if (other.y - center.y).abs() <= ROW_HEIGHT {
            other.x < center.x
        } else {
            other.y < center.y
        }
    };
    match read.iter().rposition(|other| is_in_view(other) && is_earlier(other)) {
        Some(index) => 2 * index + 2,
        None => 2 * read.iter().position(is_in_view).unwrap_or(read.len()),
    }
}
