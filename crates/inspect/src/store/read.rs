//! Reading the store, one part at a time.

use std::rc::Rc;

use hextag_ledger::Edition;
use hextag_mbc::Uuid;
use hextag_model::{Circumstances, Judged, Reading, Status, Unit, Verdict, natural_key};
use rusqlite::Row;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Store, StoreError};
use crate::{Mapping, Measured, Measurement, Record, Session};

/// Which parts to read. An empty one takes all.
#[derive(Debug, Default, Clone)]
pub struct Filter {
    pub serials: Vec<String>,
    pub lot: Option<String>,
    /// If there are any, only these characteristics are read, with the sizes that judging them needs.
    pub characteristics: Vec<Uuid>,
}

#[derive(Debug, Serialize)]
pub struct Import {
    pub id: i64,
    pub file: String,
    pub sha256: String,
    pub time: String,
    pub user: Option<String>,
    pub measurements: i64,
    pub undone: Option<String>,
}

pub(super) fn text<'a>(row: &'a Row, column: usize) -> Result<Option<&'a str>, StoreError> {
    row.get_ref(column)?.as_str_or_null().map_err(|error| StoreError::Damaged(error.to_string()))
}

fn unit(text: &str) -> Result<Unit, StoreError> {
    Unit::named(text).map_or_else(|| Ok(serde_json::from_str(text)?), Ok)
}

/// One serial number's inspections as parts, each with its lot. Sample 1 of one lot is not sample 1 of the next.
pub(crate) fn parts_of<T>(
    inspections: Vec<T>,
    lot: impl Fn(&T) -> Option<&str>,
) -> Vec<(Option<String>, Vec<T>)> {
    let is_same = |a: Option<&str>, b: Option<&str>| {
        a.zip(b).map_or(a == b, |(a, b)| a.eq_ignore_ascii_case(b))
    };
    let first = inspections.iter().find_map(&lot).map(String::from);
    if inspections.iter().all(|one| lot(one).is_none() || is_same(lot(one), first.as_deref())) {
        return if inspections.is_empty() { Vec::new() } else { vec![(first, inspections)] };
    }
    let mut parts: Vec<(Option<String>, Vec<T>)> = Vec::new();
    for one in inspections {
        match parts.iter_mut().find(|(known, _)| is_same(known.as_deref(), lot(&one))) {
            Some((_, own)) => own.push(one),
            None => parts.push((lot(&one).map(String::from), vec![one])),
        }
    }
    parts
}

impl Store {
    pub fn imports(&self) -> Result<Vec<Import>, StoreError> {
        let mut select = self.connection.prepare(
            "SELECT id, file, sha256, time, user, measurements, undone FROM imports ORDER BY id",
        )?;
        let import = |row: &Row| {
            let (id, file, sha256, time, user, measurements, undone) = row.try_into()?;
            Ok(Import { id, file, sha256, time, user, measurements, undone })
        };
        Ok(select.query_map([], import)?.collect::<Result<_, _>>()?)
    }

    pub fn mappings(&self) -> Result<Vec<Mapping>, StoreError> {
        let mut select =
            self.connection.prepare("SELECT name, target FROM mappings ORDER BY name")?;
        Ok(select
            .query_map([], |row| Ok(Mapping { name: row.get(0)?, target: row.get(1)? }))?
            .collect::<Result<_, _>>()?)
    }

    /// In the order in which a person would count them.
    pub fn serials(&self) -> Result<Vec<String>, StoreError> {
        let mut select = self.connection.prepare("SELECT DISTINCT serial FROM inspections")?;
        let mut serials: Vec<String> =
            select.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?;
        serials.sort_by_cached_key(|serial| natural_key(serial));
        Ok(serials)
    }

    /// A serial number or lot that `filter` names and the store does not have.
    pub fn first_missing(&self, filter: &Filter) -> Result<Option<String>, StoreError> {
        let mut of_lot = filter.lot.iter().map(|lot| format!("lot {lot}"));
        let mut select = self.connection.prepare_cached(
            "SELECT 1 FROM inspections WHERE serial = ?1 AND (?2 IS NULL OR lot = ?2)",
        )?;
        for serial in &filter.serials {
            if !select.exists((serial, &filter.lot))? {
                return Ok(Some(
                    [format!("serial number {serial}")]
                        .into_iter()
                        .chain(of_lot)
                        .collect::<Vec<_>>()
                        .join(" of "),
                ));
            }
        }
        let is_known = filter.lot.is_none()
            || !filter.serials.is_empty()
            || self
                .connection
                .prepare("SELECT 1 FROM inspections WHERE lot = ?")?
                .exists([&filter.lot])?;
        Ok(of_lot.next().filter(|_| !is_known))
    }

    /// Each part, judged. All are as the store was when this began.
    pub fn parts<'a>(
        &'a self,
        filter: &'a Filter,
    ) -> Result<impl Iterator<Item = Result<Record, StoreError>> + 'a, StoreError> {
        let snapshot = self.connection.unchecked_transaction()?;
        let serials =
            if filter.serials.is_empty() { self.serials()? } else { filter.serials.clone() };
        let wanted = (!filter.characteristics.is_empty())
            .then(|| self.subjects_of(&filter.characteristics))
            .transpose()?;
        Ok(serials.into_iter().flat_map(move |serial| {
            let _held = &snapshot;
            self.records(&serial, &filter.lot, wanted.as_ref())
                .unwrap_or_else(|error| vec![Err(error)])
        }))
    }

    pub(crate) fn records(
        &self,
        serial: &str,
        only: &Option<String>,
        wanted: Option<&FxHashSet<i64>>,
    ) -> Result<Vec<Result<Record, StoreError>>, StoreError> {
        let sessions = self.sessions(serial)?;
        let parts = parts_of(sessions, |(_, session)| session.lot.as_deref());
        let is_wanted = |lot: &Option<String>| {
            only.as_ref()
                .is_none_or(|only| lot.as_ref().is_some_and(|lot| lot.eq_ignore_ascii_case(only)))
        };
        let lotless = parts
            .iter()
            .find(|(lot, _)| lot.is_none() && parts.len() > 1)
            .map(|(lot, own)| self.record(serial, lot, own.iter(), wanted))
            .transpose()?;
        let failures = lotless
            .iter()
            .flat_map(|record| &record.measurements)
            .filter(|one| one.counts && one.judged.verdict == Verdict::Fail)
            .count();
        let record = |(lot, own): &(Option<String>, Vec<_>)| {
            Ok(Record {
                lotless_failures: if lot.is_some() { failures } else { 0 },
                ..self.record(serial, lot, own.iter(), wanted)?
            })
        };
        Ok(parts.iter().filter(|(lot, _)| is_wanted(lot)).map(record).collect())
    }

    fn subjects_of(&self, characteristics: &[Uuid]) -> Result<FxHashSet<i64>, StoreError> {
        let mut select =
            self.connection.prepare("SELECT id FROM subjects WHERE instance_uuid LIKE ? || '%'")?;
        let (mut found, mut asked) = (FxHashSet::default(), FxHashSet::default());
        let mut open: Vec<_> = characteristics.iter().map(Uuid::to_string).collect();
        while let Some(start) = open.pop() {
            for id in
                select.query_map([start], |row| row.get(0))?.collect::<Result<Vec<i64>, _>>()?
            {
                found.insert(id);
                let measured = self.measured(id)?;
                let sizes = measured.matched.iter().flat_map(|(_, basis)| &basis.sizes);
                open.extend(
                    sizes
                        .map(|size| size.instance.clone())
                        .filter(|size| asked.insert(size.clone())),
                );
            }
        }
        Ok(found)
    }

    fn sessions(&self, serial: &str) -> Result<Vec<(i64, Rc<Session>)>, StoreError> {
        let mut select = self.connection.prepare_cached(
            "SELECT inspections.id, import, file, lot, inspections.time, device, operator, reported, paperwork, caution
             FROM inspections JOIN imports ON imports.id = import WHERE serial = ? ORDER BY inspections.id",
        )?;
        let session = |row: &Row| {
            let (id, import, file, lot, time, device, operator) = row.try_into()?;
            let (reported, paperwork) = (
                text(row, 7)?.and_then(Status::named),
                serde_json::from_str(text(row, 8)?.unwrap_or_default())?,
            );
            Ok((
                id,
                Rc::new(Session {
                    import,
                    file,
                    caution: row.get(9)?,
                    lot,
                    circumstances: Circumstances { time, device, operator },
                    reported,
                    paperwork,
                }),
            ))
        };
        select.query_and_then([serial], session)?.collect()
    }

    fn record<'a>(
        &self,
        serial: &str,
        lot: &Option<String>,
        sessions: impl Iterator<Item = &'a (i64, Rc<Session>)>,
        wanted: Option<&FxHashSet<i64>>,
    ) -> Result<Record, StoreError> {
        let mut record = Record {
            serial: serial.to_owned(),
            lot: lot.clone(),
            sessions: Vec::new(),
            measurements: Vec::new(),
            lotless_failures: 0,
        };
        let mut select = self.connection.prepare_cached(
            "SELECT subject, place, value, unit, reported, details \
             FROM measurements WHERE inspection = ? ORDER BY number",
        )?;
        for (id, session) in sessions {
            let mut rows = select.query([id])?;
            while let Some(row) = rows.next()? {
                let subject = row.get(0)?;
                if wanted.is_some_and(|wanted| !wanted.contains(&subject)) {
                    continue;
                }
                let reading = Reading {
                    subject: 0,
                    place: row.get(1)?,
                    value: text(row, 2)?
                        .map(str::parse)
                        .transpose()
                        .map_err(|error| StoreError::Damaged(format!("{error}")))?,
                    unit: text(row, 3)?.map(unit).transpose()?,
                    reported: text(row, 4)?.and_then(Status::named),
                    details: text(row, 5)?.map(serde_json::from_str).transpose()?,
                };
                let of = self.measured(subject)?;
                record.measurements.push(Measurement {
                    session: session.clone(),
                    of,
                    reading,
                    judged: Judged::default(),
                    counts: false,
                });
            }
            record.sessions.push(session.clone());
        }
        record.judge();
        Ok(record)
    }

    pub(crate) fn measured(&self, id: i64) -> Result<Rc<Measured>, StoreError> {
        if let Some(known) = self.measured.borrow().get(&id) {
            return Ok(known.clone());
        }
        let mut select = self.connection.prepare_cached(
            "SELECT description, revision, edition, instance_uuid, basis, unmatched \
             FROM subjects WHERE id = ?",
        )?;
        let (description, revision, edition, instance, basis, unmatched): (
            String,
            _,
            _,
            Option<String>,
            Option<String>,
            Option<String>,
        ) = select.query_row([id], |row| row.try_into())?;
        let matched = match instance.zip(basis) {
            Some((instance, basis)) => Ok((instance, serde_json::from_str(&basis)?)),
            None => Err(unmatched.unwrap_or_default()),
        };
        let measured = Rc::new(Measured {
            subject: serde_json::from_str(&description)?,
            revision,
            edition: Edition(edition),
            matched,
        });
        self.measured.borrow_mut().insert(id, measured.clone());
        Ok(measured)
    }
}
