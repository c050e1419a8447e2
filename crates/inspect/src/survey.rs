//! The store's measurements as one series for each instance and tolerance.
//!
//! Most parts are plainly good, and `plain` takes those at speed. Every other part is judged in full.

mod gather;
mod plain;
mod samples;
mod summarise;

use std::ops::Range;

use hextag_ledger::Ledger;
use hextag_mbc::InstanceUuid;
use hextag_model::{SampledPart, Statistics};
use hextag_stats::Method;
use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::store::{Heading, parts_of};
use crate::time::instant;
use crate::{Store, StoreError};
use gather::Gatherer;
pub(crate) use plain::offset;
use plain::{Brief, Plain};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Subgroups {
    #[default]
    Individuals,
    /// This many parts in a row.
    Of(usize),
    ByLot,
}

/// Which measurements to take, and how. An empty list takes all.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    pub serials: Vec<String>,
    pub lots: Vec<String>,
    /// Inclusive. With either, parts that have no date are left out.
    pub dates: [Option<Date>; 2],
    pub revision: Option<String>,
    /// One with no extension is a whole characteristic.
    pub instances: Vec<InstanceUuid>,
    /// Whether the instances of a characteristic make one series.
    pub is_pooled: bool,
    pub subgroups: Subgroups,
    pub method: Method,
}

/// A part, with the ids of its inspections.
type Chosen = (SampledPart, Vec<i64>);

impl Survey {
    pub fn run(&self, store: &Store, ledger: &Ledger) -> Result<Statistics, StoreError> {
        let _snapshot = store.snapshot()?;
        let (parts, inspections): (Vec<_>, Vec<_>) =
            self.parts(store.headings()?).into_iter().unzip();
        let mut gatherer = Gatherer::new(self, ledger, store.exclusions()?);
        let mut plain = Plain::default();
        let ids = || inspections.iter().flatten().copied();
        let mut rows: FxHashMap<i64, Range<usize>> = FxHashMap::default();
        for half in store.scan([ids().min().unwrap_or(0), ids().max().unwrap_or(0)], Brief::of)? {
            for own in half.chunk_by(|a, b| a.inspection == b.inspection) {
                rows.insert(own[0].inspection.into(), plain.take_all(own, store, &mut gatherer)?);
            }
        }
        for (number, (part, ids)) in (0..).zip(parts.iter().zip(&inspections)) {
            let own = ids.iter().flat_map(|id| rows.get(id).cloned().unwrap_or_default());
            if gatherer.has_exclusions(&part.serial) || !plain.observe(number, own, &mut gatherer) {
                for record in store.records(&part.serial, &part.lot, None)? {
                    Some(record?)
                        .filter(|record| record.lot == part.lot)
                        .inspect(|record| gatherer.observe(number, record));
                }
            }
        }
        Ok(summarise::all(gatherer.finish(), parts.into(), self))
    }

    /// In order of time if all have one, and else as they were added. A part's time is that of its last inspection.
    fn parts(&self, mut headings: Vec<Heading>) -> Vec<Chosen> {
        headings.retain(|heading| {
            self.serials.is_empty()
                || self.serials.iter().any(|serial| serial.eq_ignore_ascii_case(&heading.serial))
        });
        headings.sort_by_cached_key(|heading| heading.serial.to_ascii_lowercase());
        let mut parts = Vec::new();
        for (lot, own) in headings
            .chunk_by(|a, b| a.serial.eq_ignore_ascii_case(&b.serial))
            .flat_map(|own| parts_of(own.iter().collect(), |heading| heading.lot.as_deref()))
        {
            let time = own.iter().filter_map(|heading| heading.time.as_ref()).max().cloned();
            let part = SampledPart { serial: own[0].serial.clone(), lot, time };
            if self.takes(&part) {
                parts.push((part, own.iter().map(|heading| heading.id).collect::<Vec<_>>()));
            }
        }
        let are_timed = parts.iter().all(|(part, _)| part.time.is_some());
        parts.sort_by_cached_key(|(part, ids)| {
            (part.time.as_deref().filter(|_| are_timed).and_then(instant), ids[0])
        });
        let is_counted = self.subgroups == Subgroups::Individuals
            && self.method.chart.is_some_and(|kind| kind.is_of_attributes());
        if self.subgroups == Subgroups::ByLot || is_counted {
            // Lots may have been made side by side.
            let mut numbers = FxHashMap::default();
            parts.sort_by_cached_key(|(part, _)| {
                let next = numbers.len();
                *numbers.entry(part.lot.as_deref().map(str::to_ascii_lowercase)).or_insert(next)
            });
        }
        parts
    }

    fn takes(&self, part: &SampledPart) -> bool {
        let [from, to] = self.dates;
        let date = || part.time.as_ref()?.get(..10)?.parse::<Date>().ok();
        (self.lots.is_empty()
            || part.lot.iter().any(|own| self.lots.iter().any(|lot| lot.eq_ignore_ascii_case(own))))
            && (from.or(to).is_none()
                || date().is_some_and(|date| {
                    from.is_none_or(|from| from <= date) && to.is_none_or(|to| date <= to)
                }))
    }
}
