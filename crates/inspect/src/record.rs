//! Everything stored of one part: each measurement judged, and which of them count.

use std::cmp::Ordering;
use std::rc::Rc;

use hextag_ledger::Edition;
use hextag_model::{
    Circumstances, Decimal, Judged, Paperwork, Reading, Status, Subject, Unit, Verdict,
};
use rustc_hash::FxHashMap;

use crate::Basis;
use crate::basis::Size;
use crate::judge::{judge, numbers};
use crate::time::compare_times;

/// A stored inspection.
#[derive(Debug)]
pub struct Session {
    pub import: i64,
    pub file: String,
    /// Why its file may not be of this part or revision at all.
    pub caution: Option<String>,
    pub lot: Option<String>,
    pub circumstances: Circumstances,
    pub reported: Option<Status>,
    pub paperwork: Paperwork,
}

/// A stored subject, and what it was matched to.
#[derive(Debug)]
pub struct Measured {
    pub subject: Subject,
    pub revision: Option<String>,
    pub edition: Edition,
    /// The instance's UUID and its requirement at the time, or why it has none.
    pub matched: Result<(String, Basis), String>,
}

#[derive(Debug)]
pub struct Measurement {
    pub session: Rc<Session>,
    pub of: Rc<Measured>,
    /// As its file has it.
    pub reading: Reading,
    pub judged: Judged,
    /// Whether it is part of the latest word on its instance.
    pub counts: bool,
}

#[derive(Debug)]
pub struct Record {
    pub serial: String,
    pub lot: Option<String>,
    /// In the order in which they were added.
    pub sessions: Vec<Rc<Session>>,
    pub measurements: Vec<Measurement>,
    /// Failures under its serial number that name no lot, where several lots have that number.
    pub lotless_failures: usize,
}

impl Measured {
    pub fn basis(&self) -> Option<&Basis> {
        self.matched.as_ref().ok().map(|(_, basis)| basis)
    }

    pub fn instance(&self) -> Option<&str> {
        self.matched.as_ref().ok().map(|(uuid, _)| uuid.as_str())
    }
}

impl Measurement {
    pub fn basis(&self) -> Option<&Basis> {
        self.of.basis()
    }

    pub fn instance(&self) -> Option<&str> {
        self.of.instance()
    }

    /// Its own, or else those of its inspection.
    pub fn circumstances(&self) -> Circumstances {
        let (own, all) = (
            self.reading.details.as_ref().map(|details| &details.circumstances),
            &self.session.circumstances,
        );
        let pick = |field: fn(&Circumstances) -> &Option<String>| {
            own.and_then(|own| field(own).clone()).or_else(|| field(all).clone())
        };
        Circumstances {
            time: pick(|it| &it.time),
            device: pick(|it| &it.device),
            operator: pick(|it| &it.operator),
        }
    }

    fn time(&self) -> Option<&str> {
        self.reading
            .details
            .as_ref()
            .and_then(|details| details.circumstances.time.as_deref())
            .or(self.session.circumstances.time.as_deref())
    }

    fn can_count(&self) -> bool {
        self.reading
            .details
            .as_ref()
            .is_none_or(|details| !details.is_echo && details.excluded.is_none())
    }
}

/// For each instance, the measurements of its latest inspection. Without times, that is the one added last.
fn latest(measurements: &[Measurement]) -> impl Iterator<Item = usize> {
    // Each with the latest time so far, which one with no time must not make forgotten.
    let mut found: FxHashMap<&str, (Vec<usize>, Option<&str>)> = FxHashMap::default();
    for (at, new) in measurements.iter().enumerate().filter(|(_, new)| new.can_count()) {
        let Some(instance) = new.instance() else { continue };
        let (counting, time) = found.entry(instance).or_default();
        if let Some(old) = counting.last().map(|&old| &measurements[old]) {
            // Several points of one feature are taken one after another, and all of them count.
            let is_same_session = Rc::ptr_eq(&old.session, &new.session);
            let order = new.time().zip(*time).and_then(|(new, old)| compare_times(new, old));
            match new.of.edition.cmp(&old.of.edition).then(order.unwrap_or(Ordering::Equal)) {
                _ if is_same_session => {}
                Ordering::Less => continue,
                _ => counting.clear(),
            }
        }
        counting.push(at);
        *time = new.time().or(*time);
    }
    found.into_values().flat_map(|(counting, _)| counting)
}

impl Record {
    /// Judges its measurements, which must be in the order in which they were added.
    pub(crate) fn judge(&mut self) {
        let counting: Vec<_> = latest(&self.measurements).collect();
        counting.into_iter().for_each(|at| self.measurements[at].counts = true);
        // A bonus needs its size judged first.
        let needs_size =
            |one: &Measurement| one.basis().is_some_and(|basis| !basis.sizes.is_empty());
        let (second, first): (Vec<_>, Vec<_>) =
            (0..self.measurements.len()).partition(|&at| needs_size(&self.measurements[at]));
        for at in first {
            self.measurements[at].judged = self.judged(at, &FxHashMap::default());
        }
        let mut by_instance: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for one in self.measurements.iter().filter(|one| !second.is_empty() && one.can_count()) {
            by_instance
                .entry(one.instance().unwrap_or_default().to_ascii_lowercase())
                .or_default()
                .push(one);
        }
        let judged: Vec<_> = second.iter().map(|&at| self.judged(at, &by_instance)).collect();
        second
            .into_iter()
            .zip(judged)
            .for_each(|(at, judged)| self.measurements[at].judged = judged);
        for at in 1..self.measurements.len() {
            if self.measurements[at].judged.details.is_echo {
                let verdict = self.measurements[at - 1].judged.verdict;
                let echo = &mut self.measurements[at].judged;
                (echo.verdict, echo.note) =
                    (verdict, Some("it only repeats the measurement before it".to_owned()));
            }
        }
    }

    fn judged(&self, at: usize, by_instance: &FxHashMap<String, Vec<&Measurement>>) -> Judged {
        let own = &self.measurements[at];
        let Some(basis) = own.basis() else {
            return Judged {
                verdict: Verdict::None,
                reported: own.reading.reported,
                ..Judged::default()
            };
        };
        // What no longer counts goes with the size that was measured with it.
        let sizes = |size: &Size, unit: &Unit| -> Option<[Decimal; 2]> {
            let goes_with = |other: &&&Measurement| {
                if own.counts { other.counts } else { Rc::ptr_eq(&other.session, &own.session) }
            };
            let usable = by_instance
                .get(&size.instance.to_ascii_lowercase())?
                .iter()
                .filter(goes_with)
                .filter(|other| other.judged.verdict != Verdict::None);
            let values = usable.flat_map(|other| {
                numbers(&other.judged)
                    .filter_map(|number| other.basis()?.requirement.unit()?.convert(number, unit))
            });
            let values: Vec<_> = values.collect();
            Some([values.iter().min()?.clone(), values.iter().max()?.clone()])
        };
        judge(&own.reading, own.of.subject.kind, basis, &sizes)
    }
}
