//! What of a file the store does not have yet. An old value that came back would outweigh a later one.

use std::collections::BTreeSet;

use hextag_model::{Inspection, Reading, Unit};
use rusqlite::Transaction;
use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{Delivery, StoreError};
use crate::key_of;

pub(super) struct News<'a> {
    pub inspection: &'a Inspection,
    pub serial: String,
    /// Eight bytes for each thing that it measures, in order of value.
    pub digests: Vec<u8>,
    pub readings: Vec<&'a Reading>,
}

#[derive(Default)]
pub(super) struct Sifted<'a> {
    pub new: Vec<News<'a>>,
    /// The imports that have the rest.
    pub holders: BTreeSet<i64>,
    pub warnings: Vec<String>,
}

struct Earlier {
    import: i64,
    file: String,
    sha256: String,
    digests: Vec<u8>,
    lot: Option<String>,
}

/// By subject's key. They are the same for the same values, whatever file they are in and however that was saved.
fn digests(inspection: &Inspection, keys: &[u64]) -> Result<FxHashMap<u64, u64>, StoreError> {
    let Inspection { lot, revision, circumstances, .. } = inspection;
    let seed = xxh3_64(&serde_json::to_vec(&(
        lot,
        revision,
        &circumstances.time,
        &circumstances.operator,
    ))?);
    let (mut found, mut text) = (FxHashMap::default(), Vec::new());
    for Reading { subject, value, unit, reported, details, .. } in &inspection.readings {
        let details = details.as_ref().map(|it| {
            (&it.min, &it.max, &it.bonus, &it.words, &it.circumstances.time, &it.nonconformance)
        });
        text.clear();
        serde_json::to_writer(
            &mut text,
            &(
                value.as_ref().map(|value| value.trimmed()),
                unit.as_ref().map(Unit::name),
                reported.map(|status| status.name()),
                details,
            ),
        )?;
        // A sum does not depend on the order of the rows.
        let sum: &mut u64 = found.entry(keys[*subject]).or_default();
        *sum = sum.wrapping_add(xxh3_64_with_seed(&text, seed ^ keys[*subject]));
    }
    Ok(found)
}

fn earlier(transaction: &Transaction, serial: &str) -> Result<Vec<Earlier>, StoreError> {
    let mut select = transaction.prepare_cached(
        "SELECT import, file, sha256, digests, lot \
         FROM inspections JOIN imports ON imports.id = import \
         WHERE serial = ? ORDER BY inspections.id",
    )?;
    let rows = select.query_map([serial], |row| {
        row.try_into().map(|(import, file, sha256, digests, lot)| Earlier {
            import,
            file,
            sha256,
            digests,
            lot,
        })
    })?;
    Ok(rows.collect::<Result<_, _>>()?)
}

pub(super) fn sift<'a>(
    transaction: &Transaction,
    Delivery { file, sha256, stem, results }: &'a Delivery,
) -> Result<Sifted<'a>, StoreError> {
    let keys: Vec<_> =
        results.subjects.iter().map(|subject| xxh3_64(key_of(subject).as_bytes())).collect();
    let was_added = transaction
        .prepare_cached("SELECT 1 FROM imports WHERE sha256 = ? AND undone IS NULL")?
        .exists([sha256])?;
    let mut sifted = Sifted::default();
    let numbered = (1..).zip(&results.inspections);
    for (nth, inspection) in
        numbered.filter(|(_, it)| !it.readings.is_empty() && (it.serial.is_some() || !was_added))
    {
        // Many programs give every file the same name.
        let serial = inspection
            .serial
            .clone()
            .unwrap_or_else(|| format!("{stem}~{}#{nth}", sha256.get(..4).unwrap_or_default()));
        let (earlier, by_key) = (earlier(transaction, &serial)?, digests(inspection, &keys)?);
        let digests: Vec<_> = by_key
            .values()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .flat_map(|digest| digest.to_le_bytes())
            .collect();
        if let Some(at) =
            earlier.iter().rposition(|old| old.sha256 == *sha256 || old.digests == digests)
        {
            let same = &earlier[at];
            sifted.holders.insert(same.import);
            if at + 1 < earlier.len()
                && same.file != *file
                && inspection.circumstances.time.is_none()
            {
                let advice = "if it is a new inspection, give it a date";
                sifted.warnings.push(format!(
                    "serial number {serial} is just as in {}, and has been measured since, \
                     so it was not added; {advice}",
                    same.file
                ));
            }
            continue;
        }
        if let Some((lot, other)) =
            inspection.lot.as_ref().zip(earlier.last().and_then(|old| old.lot.as_ref()))
            && earlier.iter().flat_map(|old| &old.lot).all(|known| !known.eq_ignore_ascii_case(lot))
        {
            sifted.warnings.push(format!(
                "lot {lot} has serial numbers that lot {other} has too: \
                 they are taken as other parts"
            ));
        }
        // A sheet that is filled in over several days still has its old values.
        let draft = earlier.iter().rfind(|old| old.file == *file);
        let old: FxHashSet<_> = draft
            .iter()
            .flat_map(|draft| draft.digests.as_chunks::<8>().0)
            .map(|bytes| u64::from_le_bytes(*bytes))
            .collect();
        let readings: Vec<_> = inspection
            .readings
            .iter()
            .filter(|reading| !old.contains(&by_key[&keys[reading.subject]]))
            .collect();
        sifted.holders.extend(
            draft.filter(|_| readings.len() < inspection.readings.len()).map(|draft| draft.import),
        );
        sifted.new.extend((!readings.is_empty()).then_some(News {
            inspection,
            serial,
            digests,
            readings,
        }));
    }
    sifted.warnings.dedup();
    Ok(sifted)
}
