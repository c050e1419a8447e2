//! The roles that users have given to the columns of their lists. The history is their only record,
//! so that undoing an import forgets them too.

use crate::history::LedgerAction;
use crate::history::ListLayout;
use crate::ledger::Ledger;

impl Ledger {
    /// The latest layout for each set of headings.
    pub fn list_layouts(&self) -> Vec<&ListLayout> {
        let mut layouts: Vec<&ListLayout> = Vec::new();
        for action in self.actions_in_effect_after(0) {
            if let LedgerAction::SetListLayout { layout, .. } = action {
                layouts.retain(|earlier| earlier.headings_key != layout.headings_key);
                layouts.push(layout);
            }
        }
        layouts
    }

    /// Records the layout that `file` was read with, unless the ledger has it already.
    pub fn remember_list_layout(&mut self, layout: ListLayout, file: &str) {
        if !self.list_layouts().contains(&&layout) {
            self.record(LedgerAction::SetListLayout { file: file.to_owned(), layout });
        }
    }
}
