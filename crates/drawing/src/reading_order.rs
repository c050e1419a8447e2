//! The order of a sheet's items: each view from its top to its bottom, then the tables, the notes
//! and the title block.

use crate::found_callout::CalloutRole;
use crate::layout::SheetLayout;
use crate::sheet_item::{ItemContent, NoteKind};

/// Callouts whose middles are this many text heights apart are in one row.
const ROW_HEIGHT: f64 = 2.0;

/// The indexes of all items. A frame follows its size, and a lower row follows the row above it.
pub(crate) fn reading_order(layout: &SheetLayout) -> Vec<usize> {
    let items = &layout.items;
    let mut followers = vec![Vec::new(); items.len()];
    let mut leaders = Vec::new();
    let mut leader_indexes: Vec<usize> = (0..items.len()).collect();
    for (index, item) in items.iter().enumerate() {
        let above = match item.content {
            ItemContent::Callout { role: CalloutRole::CompositeRow(2..), .. } => {
                index.checked_sub(1)
            }
            ItemContent::Callout { size_above, .. } => size_above.filter(|&size| size < index),
            _ => None,
        };
        match above {
            Some(above) => {
                leader_indexes[index] = leader_indexes[above];
                followers[leader_indexes[above]].push(index);
            }
            None => leaders.push(index),
        }
    }
    let group_of = |index: usize| match (&items[index].content, items[index].view_index) {
        (_, Some(view_index)) => (0, view_index),
        (ItemContent::Callout { .. } | ItemContent::Flag, _) => (1, 0),
        // These were found row by row, and list by list.
        (ItemContent::TableValue { .. }, _) => (2, index),
        (ItemContent::Note(NoteKind::Numbered { .. }), _) => (3, index),
        (ItemContent::Note(NoteKind::TitleBlock), _) => (5, 0),
        _ => (4, 0),
    };
    let center_of = |index: usize| items[index].bounds.center();
    leaders.sort_by(|&a, &b| {
        group_of(a).cmp(&group_of(b)).then(center_of(a).y.total_cmp(&center_of(b).y))
    });
    let mut rest = &mut leaders[..];
    while let Some(&first) = rest.first() {
        let height = if items[first].is_callout() { ROW_HEIGHT * layout.text_height } else { 0.0 };
        let is_in_row = |&index: &usize| {
            group_of(index) == group_of(first) && center_of(index).y <= center_of(first).y + height
        };
        let (row, others) = rest.split_at_mut(rest.partition_point(is_in_row).max(1));
        row.sort_by(|&a, &b| center_of(a).x.total_cmp(&center_of(b).x));
        rest = others;
    }
    let mut order = Vec::with_capacity(items.len());
    for leader in leaders {
        order.push(leader);
        order.append(&mut followers[leader]);
    }
    order
}
