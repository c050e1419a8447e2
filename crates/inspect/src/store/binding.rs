//! Which instance each stored subject is of, and changing that when a mapping or the ledger does.

use hextag_ledger::{Edition, Ledger};
use hextag_model::Subject;
use rusqlite::{Transaction, params};

use super::{Store, StoreError};
use crate::matching::{Matched, UNKNOWN, is_called};
use crate::{Mapping, Matcher};

impl Store {
    /// Remembers these, forgets those with no target, and matches again what is stored under their names.
    ///
    /// Returns the names that nothing stored has.
    pub fn map(&self, changes: &[Mapping], ledger: &Ledger) -> Result<Vec<String>, StoreError> {
        let transaction = self.begin()?;
        for Mapping { name, target } in changes {
            transaction.execute("DELETE FROM mappings WHERE name = ?", [name])?;
            transaction
                .execute("INSERT INTO mappings SELECT ?1, ?2 WHERE ?2 != ''", [name, target])?;
        }
        let mut unused: Vec<_> = changes.iter().map(|change| change.name.clone()).collect();
        rematch(&transaction, &Matcher::new(ledger, &self.mappings()?), "", |subject| {
            unused.retain(|name| !is_called(subject, name));
            changes.iter().any(|change| is_called(subject, &change.name))
        })?;
        transaction.commit()?;
        Ok(unused)
    }

    /// Tries again what matched nothing, since the ledger may have gained it.
    pub fn retry(&self, matcher: &Matcher) -> Result<(), StoreError> {
        let transaction = self.begin()?;
        rematch(&transaction, matcher, &format!("WHERE unmatched = '{UNKNOWN}'"), |_| true)?;
        Ok(transaction.commit()?)
    }
}

fn rematch(
    transaction: &Transaction,
    matcher: &Matcher,
    condition: &str,
    mut is_wanted: impl FnMut(&Subject) -> bool,
) -> Result<(), StoreError> {
    let mut select = transaction
        .prepare(&format!("SELECT id, description, edition FROM subjects {condition}"))?;
    let rows: Vec<(i64, String, u32)> =
        select.query_map([], |row| row.try_into())?.collect::<Result<_, _>>()?;
    for (id, description, edition) in rows {
        let subject = serde_json::from_str(&description)?;
        if is_wanted(&subject) {
            matcher
                .match_all(&[&subject], Edition(edition))
                .iter()
                .try_for_each(|matched| bind(transaction, id, matched))?;
        }
    }
    Ok(())
}

pub(super) fn bind(
    transaction: &Transaction,
    id: i64,
    matched: &Result<Matched, String>,
) -> Result<(), StoreError> {
    let own = matched.as_ref().ok();
    let basis = own.map(|own| serde_json::to_string(&own.basis)).transpose()?;
    let mut update = transaction.prepare_cached(
        "UPDATE subjects SET instance_uuid = ?, basis = ?, unmatched = ? WHERE id = ?",
    )?;
    update.execute(params![own.map(|own| &own.instance), basis, matched.as_ref().err(), id])?;
    Ok(())
}
