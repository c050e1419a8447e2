//! The store's measurements as the samples of a study.

use hextag_ledger::Ledger;
use hextag_model::study::{Sample, Trial};
use hextag_model::{
    Decimal, Line, Observation, Requirement, SampledPart, Series, Statistics, Verdict,
};

use super::gather::{Gathered, Gatherer, worst};
use super::{Subgroups, Survey};
use crate::time::instant;
use crate::{Record, Standing, Store, StoreError};

fn sample(tag: String, uuid: String, requirement: &Requirement, is_current: bool) -> Sample {
    Sample {
        name: if is_current { tag } else { format!("{tag}, formerly {requirement}") },
        uuid: Some(uuid),
        kind: Some(requirement.kind),
        unit: requirement.unit().cloned(),
        target: requirement.dimension().and_then(|dimension| dimension.nominal.clone()),
        ..Sample::default()
    }
}

impl Survey {
    fn trial(&self, SampledPart { serial, lot, .. }: &SampledPart) -> Trial {
        Trial {
            place: format!("part {serial}"),
            part: Some(serial.clone()),
            subgroup: lot.clone().filter(|_| self.subgroups == Subgroups::ByLot),
            ..Trial::default()
        }
    }

    /// For each part, the one result that counts.
    pub fn counting(&self, store: &Store, ledger: &Ledger) -> Result<Vec<Sample>, StoreError> {
        let Statistics { parts, series, .. } = self.run(store, ledger)?;
        let of_series = |series: &Series| {
            // A float's shortest text is the decimal that it was made from.
            let decimal = |number: f64| number.to_string().parse::<Decimal>().ok();
            let origin = decimal(series.origin).unwrap_or_default().tidied();
            let whole = |offset: Option<f64>| Some(&origin + &decimal(offset?)?);
            let trial = |observation: &Observation| Trial {
                value: whole(observation.offset),
                verdict: Some(observation.verdict),
                ..self.trial(&parts[observation.part as usize])
            };
            let data = &series.analysis.data;
            let mut shares = data.offsets.iter().copied().filter(|_| series.is_share);
            let included = series.observations.iter().map(|observation| Trial {
                share: observation.offset.and_then(|_| shares.next()),
                ..trial(observation)
            });
            let excluded = series
                .excluded
                .iter()
                .map(|it| Trial { excluded: Some(it.reason.clone()), ..trial(&it.observation) });
            let upper = match series.requirement.zone().filter(|_| series.is_share) {
                Some(zone) => Some(zone.size.clone()),
                None => whole(data.specification.upper),
            };
            Sample {
                lower: whole(data.specification.lower),
                upper,
                trials: included.chain(excluded).collect(),
                ..sample(
                    series.tag.clone(),
                    series.uuid.clone(),
                    &series.requirement,
                    series.is_current,
                )
            }
        };
        Ok(series.iter().map(of_series).collect())
    }

    fn each_record(
        &self,
        store: &Store,
        mut take: impl FnMut(&SampledPart, &Record),
    ) -> Result<(), StoreError> {
        let _snapshot = store.snapshot()?;
        for (part, _) in self.parts(store.headings()?) {
            for record in store.records(&part.serial, &part.lot, None)? {
                Some(record?)
                    .filter(|record| record.lot == part.lot)
                    .inspect(|record| take(&part, record));
            }
        }
        Ok(())
    }

    /// The serial numbers of the parts that lack a verdict on something that the ledger requires.
    pub fn incomplete(&self, store: &Store, ledger: &Ledger) -> Result<Vec<String>, StoreError> {
        let (standing, mut serials) = (Standing::new(ledger), Vec::new());
        self.each_record(store, |part, record| {
            let inspected = standing.inspect(record);
            let is_open = |line: &Line| line.is_required() && line.verdict() == Verdict::None;
            if inspected.stray_failures > 0 || inspected.lines.iter().any(is_open) {
                serials.push(part.serial.clone());
            }
        })?;
        Ok(serials)
    }

    /// Every measurement of each part, in order of time if all have one. The dates choose measurements, not parts.
    pub fn repeats(&self, store: &Store, ledger: &Ledger) -> Result<Vec<Sample>, StoreError> {
        let mut gatherer = Gatherer::new(self, ledger, store.exclusions()?);
        let mut found = Vec::new();
        Self { dates: [None; 2], ..self.clone() }.each_record(store, |part, record| {
            for one in record.measurements.iter().filter(|one| !one.judged.details.is_echo) {
                let (judged, circumstances) = (&one.judged, one.circumstances());
                let when = SampledPart { time: circumstances.time, ..part.clone() };
                let series =
                    self.takes(&when).then(|| gatherer.series_of(&one.of, judged.is_deviation));
                let Some(at) = series.flatten() else { continue };
                let number = worst(judged, &gatherer.series[at].bounds)
                    .filter(|_| judged.details.fault.is_none());
                let trial = Trial {
                    place: format!("{}, {}", one.session.file, one.reading.place),
                    appraiser: circumstances.operator,
                    value: number.map(|(number, _)| number.clone()),
                    verdict: number.map(|_| judged.verdict),
                    excluded: judged
                        .details
                        .excluded
                        .clone()
                        .or_else(|| gatherer.reason_to_exclude(record, one)),
                    ..self.trial(part)
                };
                found.push((at, when.time.as_deref().and_then(instant), one.session.import, trial));
            }
        })?;
        let are_timed = found.iter().all(|(_, time, ..)| time.is_some());
        found.sort_by_key(|(_, time, import, _)| (time.filter(|_| are_timed), *import));
        let mut trials = vec![Vec::new(); gatherer.series.len()];
        found.into_iter().for_each(|(at, .., trial)| trials[at].push(trial));
        let mut all: Vec<_> = gatherer.series.into_iter().zip(trials).collect();
        all.sort_by_key(|(series, _)| {
            (series.tag.base.number(), series.tag.extension, series.is_current)
        });
        let of_series =
            |(Gathered { tag, uuid, requirement, bounds, is_current, .. }, trials)| Sample {
                lower: bounds.lower,
                upper: bounds.upper,
                trials,
                ..sample(tag.to_string(), uuid.to_string(), &requirement, is_current)
            };
        Ok(all.into_iter().map(of_series).collect())
    }
}
