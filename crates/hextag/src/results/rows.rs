//! Stored measurements and parts as the rows that are printed and saved.

use std::collections::BTreeMap;
use std::path::Path;

use hextag_inspect::{Filter, Measurement, Record, Standing, key_of};
use hextag_ledger::Match;
use hextag_mbc::InstanceUuid;
use hextag_model::{Decimal, Inspected, Line, PartVerdict, Status, Verdict};
use hextag_report::MeasurementRow;
use serde::Serialize;

use super::Results;
use crate::Error;

/// A conversion with more places than this does not end.
const EXACT_PLACES: u32 = 40;

pub(crate) fn rows_of(part: &Record, standing: &Standing) -> Vec<MeasurementRow> {
    part.measurements.iter().map(|one| row(part, one, standing)).collect()
}

fn row(part: &Record, measurement: &Measurement, standing: &Standing) -> MeasurementRow {
    let Measurement { session, of, reading, judged, counts } = measurement;
    let circumstances = measurement.circumstances();
    let (tag, uuid) = standing.identity(of).unzip();
    let details = reading.details.as_deref().cloned().unwrap_or_default();
    let words = || {
        reading
            .value
            .as_ref()
            .map(Decimal::to_string)
            .or(details.words.clone())
            .or(reading.reported.map(|status| status.to_string()))
    };
    let unmatched = MeasurementRow {
        serial: part.serial.clone(),
        lot: part.lot.clone(),
        tag,
        uuid,
        name: key_of(&of.subject),
        features: of.subject.features.iter().map(|feature| feature.name.clone()).collect(),
        value: reading.value.clone(),
        unit: reading.unit.as_ref().map(ToString::to_string),
        result: words().unwrap_or_default(),
        reported: reading.reported.map(Status::name),
        reason: of
            .matched
            .as_ref()
            .err()
            .map(|reason| details.fault.as_ref().unwrap_or(reason).clone()),
        min: details.min,
        max: details.max,
        revision: of.revision.clone(),
        time: circumstances.time,
        device: circumstances.device,
        operator: circumstances.operator,
        file: session.file.clone(),
        place: reading.place.clone(),
        import: session.import,
        ..MeasurementRow::default()
    };
    let Some(basis) = measurement.basis() else { return unmatched };
    let (requirement, bounds) = (&basis.requirement, judged.acceptance(&basis.requirement));
    let ended = |number: &Option<Decimal>| {
        number.as_ref().map(|number| {
            if number.places() > EXACT_PLACES {
                requirement.show_to(number, &bounds, 12)
            } else {
                number.clone()
            }
        })
    };
    MeasurementRow {
        features: basis.features.clone(),
        requirement: Some(requirement.to_string()),
        value: ended(&judged.value),
        min: ended(&judged.details.min),
        max: ended(&judged.details.max),
        unit: requirement.unit().map(ToString::to_string).or(unmatched.unit.clone()),
        lower: bounds.lower.clone(),
        upper: judged
            .allowed
            .as_ref()
            .filter(|allowed| allowed.places() > EXACT_PLACES)
            .and_then(|_| judged.shown_allowed(requirement))
            .or(bounds.upper.clone()),
        bonus: ended(&judged.bonus),
        result: judged.shown(requirement),
        verdict: judged.verdict,
        differs: judged.is_disputed(),
        counts: *counts && standing.is_current(of),
        reason: judged.note.clone(),
        ..unmatched
    }
}

/// One part against the ledger as it now stands. The lists are of required instances.
#[derive(Serialize)]
pub(crate) struct PartRow {
    pub serial: String,
    pub lot: Option<String>,
    pub verdict: PartVerdict,
    /// The latest verdict on the whole part that a file gave.
    pub reported: Option<&'static str>,
    pub passed: usize,
    pub failed: Vec<String>,
    pub undecided: Vec<String>,
    pub unmeasured: Vec<String>,
}

impl PartRow {
    pub fn of(record: &Record, part: &Inspected) -> Self {
        let required = || part.lines.iter().filter(|line| line.is_required());
        let tags = |verdict, is_measured: bool| {
            required()
                .filter(|line| line.verdict() == verdict && line.results.is_empty() != is_measured)
                .map(Line::tag)
                .collect()
        };
        Self {
            serial: part.serial.clone(),
            lot: part.lot.clone(),
            verdict: part.verdict(),
            reported: record
                .sessions
                .iter()
                .rev()
                .find_map(|session| session.reported)
                .map(Status::name),
            passed: required().filter(|line| line.verdict() == Verdict::Pass).count(),
            failed: tags(Verdict::Fail, true),
            undecided: tags(Verdict::None, true),
            unmeasured: tags(Verdict::None, false),
        }
    }
}

/// What a walk through the store has found.
#[derive(Default)]
pub(crate) struct Summary {
    pub parts: Vec<PartRow>,
    /// How many measurements have each name and reason, and where the first is.
    pub unmatched: BTreeMap<(String, String), (usize, String)>,
    /// How many that count have a verdict that their file contradicts.
    pub disputed: usize,
}

impl Summary {
    pub fn take(&mut self, record: &Record, standing: &Standing) {
        self.parts.push(PartRow::of(record, &standing.inspect(record)));
        for measurement in &record.measurements {
            self.disputed += usize::from(measurement.counts && measurement.judged.is_disputed());
            if measurement.basis().is_none() {
                let MeasurementRow { name, reason, file, place, .. } =
                    row(record, measurement, standing);
                self.unmatched
                    .entry((name, reason.unwrap_or_default()))
                    .or_insert_with(|| (0, format!("{file}, {place}")))
                    .0 += 1;
            }
        }
    }

    pub fn count(&self, verdict: PartVerdict) -> usize {
        self.parts.iter().filter(|part| part.verdict == verdict).count()
    }
}

/// Every stored measurement of one characteristic or instance, across serial numbers and revisions.
pub(crate) fn history(
    ledger: &Path,
    &Match { characteristic, instance }: &Match,
) -> Result<Vec<MeasurementRow>, Error> {
    if !Results::path_for(ledger).exists() {
        return Ok(Vec::new());
    }
    let results = Results::open(ledger)?;
    let uuids = characteristic
        .aliases
        .iter()
        .filter_map(|alias| alias.parse().ok())
        .chain([characteristic.uuid]);
    let (filter, standing) = (
        Filter { characteristics: uuids.collect(), ..Filter::default() },
        Standing::new(results.ledger()),
    );
    let is_own = |one: &&Measurement| {
        let uuid = one.instance().and_then(|uuid| uuid.parse::<InstanceUuid>().ok());
        uuid.is_some_and(|uuid| {
            filter.characteristics.contains(&uuid.base)
                && instance.is_none_or(|instance| instance.extension == uuid.extension)
        })
    };
    let rows = |part: Record| {
        part.measurements
            .iter()
            .filter(is_own)
            .map(|one| row(&part, one, &standing))
            .collect::<Vec<_>>()
    };
    results.with_parts(&filter, |parts| parts.flat_map(rows).collect())
}
