//! Adding files to the store, and taking them out again.

use std::collections::hash_map::Entry;

use hextag_ledger::{Edition, Event, Ledger};
use hextag_model::{Inspection, Results, Unit};
use rusqlite::{OptionalExtension, Transaction, TransactionBehavior, params};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use super::binding::bind;
use super::sift::{News, Sifted, sift};
use super::{Store, StoreError};
use crate::Matcher;

/// One file, read and ready.
pub struct Delivery {
    pub file: String,
    pub sha256: String,
    /// An inspection with no serial number is called after the file.
    pub stem: String,
    pub results: Results,
}

/// What became of a delivery.
#[derive(Debug, Default)]
pub struct Added {
    /// `None` if it had nothing new.
    pub import: Option<i64>,
    pub serials: Vec<String>,
    pub measurements: usize,
    pub unmatched: usize,
    /// The measurements that the store already had.
    pub known: usize,
    pub warnings: Vec<String>,
}

/// A subject's id, and whether it is matched.
type Stored = (i64, bool);

impl Store {
    pub(super) fn begin(&self) -> Result<Transaction<'_>, StoreError> {
        self.measured.borrow_mut().clear();
        Ok(Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?)
    }

    /// Stores all of `deliveries` or none.
    pub fn add(
        &self,
        deliveries: &[Delivery],
        matcher: &Matcher,
        ledger: &Ledger,
    ) -> Result<Vec<Added>, StoreError> {
        let transaction = self.begin()?;
        let added = deliveries
            .iter()
            .map(|delivery| add(&transaction, delivery, matcher, ledger))
            .collect::<Result<_, _>>()?;
        transaction.commit()?;
        Ok(added)
    }

    /// Removes an import's measurements, and keeps the fact that it was made.
    ///
    /// Returns the other imports that had some of them too, and did not store them again.
    pub fn undo(&self, imports: &[i64]) -> Result<Vec<i64>, StoreError> {
        let transaction = self.begin()?;
        for import in imports {
            transaction.execute(
                "DELETE FROM measurements \
                 WHERE inspection IN (SELECT id FROM inspections WHERE import = ?)",
                [import],
            )?;
            transaction.execute("DELETE FROM inspections WHERE import = ?", [import])?;
            transaction.execute(
                "UPDATE imports SET undone = ? WHERE id = ? AND undone IS NULL",
                params![Event::stamp().0.to_string(), import],
            )?;
        }
        let mut bereft = Vec::new();
        for import in imports {
            let mut select = transaction.prepare_cached(
                "SELECT import FROM repeats JOIN imports ON id = import \
                 WHERE holder = ? AND undone IS NULL",
            )?;
            bereft.extend(
                select.query_map([import], |row| row.get(0))?.collect::<Result<Vec<i64>, _>>()?,
            );
        }
        transaction.commit()?;
        Ok(bereft)
    }
}

/// An everyday unit's name, or another's definition.
fn unit_text(unit: &Unit) -> Result<String, StoreError> {
    Ok(match serde_json::to_value(unit)? {
        serde_json::Value::String(name) => name,
        defined => defined.to_string(),
    })
}

/// The revision that an inspection is stored under, and its edition.
fn revision_of<'a>(
    stated: Option<&'a str>,
    ledger: &'a Ledger,
    warnings: &mut Vec<String>,
) -> (Option<&'a str>, Edition) {
    let now = ledger.bill.part.revision.as_deref();
    let Some(stated) =
        stated.filter(|stated| !now.is_some_and(|now| now.eq_ignore_ascii_case(stated)))
    else {
        return (now, ledger.edition());
    };
    if let Some((name, edition)) =
        ledger.revisions().into_iter().find(|(name, _)| name.eq_ignore_ascii_case(stated))
    {
        return (Some(name), edition);
    }
    warnings.extend(now.map(|now| {
        format!(
            "it is of revision {stated}, which the ledger has not had; \
             it is judged by revision {now}"
        )
    }));
    (Some(stated), ledger.edition())
}

fn add(
    transaction: &Transaction,
    delivery: &Delivery,
    matcher: &Matcher,
    ledger: &Ledger,
) -> Result<Added, StoreError> {
    let Delivery { file, sha256, results, .. } = delivery;
    let Sifted { new, holders, mut warnings } = sift(transaction, delivery)?;
    let total: usize = results.inspections.iter().map(|inspection| inspection.readings.len()).sum();
    let measurements = new.iter().map(|news| news.readings.len()).sum();
    if new.is_empty() {
        return Ok(Added { known: total, warnings, ..Added::default() });
    }
    let (time, user) = Event::stamp();
    let mut insert = transaction.prepare_cached(
        "INSERT INTO imports (file, sha256, time, user, measurements) VALUES (?, ?, ?, ?, ?)",
    )?;
    let import =
        insert.insert(params![file, sha256, time.to_string(), user, measurements as i64])?;
    for holder in holders {
        transaction
            .prepare_cached("INSERT INTO repeats VALUES (?, ?)")?
            .execute([import, holder])?;
    }
    let numbers = results.part.number.as_ref().zip(ledger.bill.part.number.as_ref());
    let mut cautions = Vec::from_iter(
        numbers
            .filter(|(theirs, ours)| !theirs.eq_ignore_ascii_case(ours))
            .map(|(theirs, ours)| format!("it is of part {theirs}, and the ledger of {ours}")),
    );
    let (mut serials, mut unmatched) = (Vec::new(), 0);
    let mut subjects: FxHashMap<Option<&str>, Vec<Stored>> = FxHashMap::default();
    for news in new {
        let stated = news.inspection.revision.as_deref().or(results.part.revision.as_deref());
        let subjects = match subjects.entry(stated) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(store_subjects(
                transaction,
                results,
                revision_of(stated, ledger, &mut cautions),
                matcher,
                &mut warnings,
            )?),
        };
        store_inspection(transaction, import, &news, subjects)?;
        unmatched += news.readings.iter().filter(|reading| !subjects[reading.subject].1).count();
        serials.push(news.serial);
    }
    if !cautions.is_empty() {
        transaction.execute(
            "UPDATE imports SET caution = ? WHERE id = ?",
            params![cautions.join("; "), import],
        )?;
    }
    cautions.append(&mut warnings);
    Ok(Added {
        import: Some(import),
        serials,
        measurements,
        unmatched,
        known: total - measurements,
        warnings: cautions,
    })
}

fn store_subjects(
    transaction: &Transaction,
    results: &Results,
    (revision, edition): (Option<&str>, Edition),
    matcher: &Matcher,
    warnings: &mut Vec<String>,
) -> Result<Vec<Stored>, StoreError> {
    let mut select = transaction
        .prepare_cached("SELECT id, instance_uuid IS NOT NULL FROM subjects WHERE digest = ?")?;
    let mut insert = transaction.prepare_cached(
        "INSERT INTO subjects (digest, description, revision, edition) VALUES (?, ?, ?, ?)",
    )?;
    let mut stored = Vec::new();
    let mut unsettled = Vec::new();
    for (at, subject) in results.subjects.iter().enumerate() {
        let description = serde_json::to_string(subject)?;
        // Any edit of the ledger may change what a name means.
        let digest = xxh3_128(
            format!("{description}{revision:?}{}{}", edition.0, matcher.generation()).as_bytes(),
        )
        .to_le_bytes();
        stored.push(match select.query_row([digest], |row| row.try_into()).optional()? {
            Some(known) => known,
            None => {
                unsettled.push(at);
                (insert.insert(params![digest, description, revision, edition.0])?, false)
            }
        });
    }
    if !unsettled.is_empty() {
        let matched = matcher.match_all(&results.subjects.iter().collect::<Vec<_>>(), edition);
        for at in unsettled {
            bind(transaction, stored[at].0, &matched[at])?;
            warnings.extend(
                matched[at]
                    .as_ref()
                    .ok()
                    .and_then(|own| Some(format!("{}: {}", own.basis.tag, own.doubt.as_ref()?))),
            );
        }
        stored.iter_mut().zip(matched).for_each(|(stored, matched)| stored.1 = matched.is_ok());
    }
    Ok(stored)
}

fn store_inspection(
    transaction: &Transaction,
    import: i64,
    News { inspection, serial, digests, readings }: &News,
    subjects: &[Stored],
) -> Result<(), StoreError> {
    let Inspection { lot, circumstances, reported, paperwork, .. } = inspection;
    let id = transaction
        .prepare_cached("INSERT INTO inspections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?
        .insert(params![
            import,
            digests,
            serial,
            lot,
            circumstances.time,
            circumstances.device,
            circumstances.operator,
            reported.map(|status| status.name()),
            serde_json::to_string(paperwork)?,
        ])?;
    let mut insert =
        transaction.prepare_cached("INSERT INTO measurements VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
    for (number, reading) in (1_i64..).zip(readings) {
        insert.execute(params![
            id,
            number,
            subjects[reading.subject].0,
            reading.place,
            reading.value.as_ref().map(ToString::to_string),
            reading.unit.as_ref().map(unit_text).transpose()?,
            reading.reported.map(|status| status.name()),
            reading.details.as_ref().map(serde_json::to_string).transpose()?,
        ])?;
    }
    Ok(())
}
