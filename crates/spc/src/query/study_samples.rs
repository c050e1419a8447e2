//! Turns stored measurements into the samples of a study.

use hextag_evaluate::time::parse_timestamp;
use hextag_evaluate::{PartEvaluator, PartRecord};
use hextag_ledger::Ledger;
use hextag_measurement::study::{StudySample, Trial};
use hextag_measurement::{InstanceResult, MeasurementSeries, Observation, SampledPart, Verdict};
use hextag_model::{Decimal, Requirement};
use hextag_store::{PartReader, ResultsStore, StoreError};
use jiff::Timestamp;

use super::collector::{SeriesCollector, value_or_worst_extreme};
use super::{SpcQuery, read_part_record};
use crate::subgroups::Subgrouping;

/// A trial with what is needed to put it in its sample and in order.
struct PendingTrial {
    series_index: usize,
    time: Option<Timestamp>,
    import_id: i64,
    trial: Trial,
}

impl SpcQuery {
    /// One sample for each series, with the one result of each part that counts.
    pub fn study_samples(
        &self,
        store: &dyn ResultsStore,
        ledger: &Ledger,
    ) -> Result<Vec<StudySample>, StoreError> {
        let statistics = self.run(store, ledger)?;
        let series = statistics.series.iter();
        Ok(series.map(|series| self.sample_from_series(series, &statistics.parts)).collect())
    }

    fn sample_from_series(&self, series: &MeasurementSeries, parts: &[SampledPart]) -> StudySample {
        // A float's shortest text is the decimal from which it was made.
        let to_decimal = |number: f64| number.to_string().parse::<Decimal>().ok();
        let origin = to_decimal(series.subtracted_origin).unwrap_or_default().without_float_noise();
        let add_origin = |offset: Option<f64>| Some(&origin + &to_decimal(offset?)?);
        let trial_for = |observation: &Observation| Trial {
            value: add_origin(observation.offset_from_origin),
            verdict: Some(observation.verdict),
            ..self.empty_trial(&parts[observation.part_index as usize])
        };
        let input = &series.analysis.input;
        let mut zone_fractions = input.values_less_origin.iter().copied();
        let mut trials = Vec::new();
        for observation in &series.observations {
            let mut trial = trial_for(observation);
            if series.uses_tolerance_fraction && observation.offset_from_origin.is_some() {
                trial.tolerance_fraction = zone_fractions.next();
            }
            trials.push(trial);
        }
        for exclusion in &series.excluded_observations {
            let exclusion_reason = Some(exclusion.reason.clone());
            trials.push(Trial { exclusion_reason, ..trial_for(&exclusion.observation) });
        }
        let upper = match series.requirement.zone() {
            Some(zone) if series.uses_tolerance_fraction => Some(zone.size.clone()),
            _ => add_origin(input.specification.upper),
        };
        StudySample {
            lower_limit: add_origin(input.specification.lower),
            upper_limit: upper,
            trials,
            ..empty_sample(
                series.tag.clone(),
                series.uuid.clone(),
                &series.requirement,
                series.is_requirement_current,
            )
        }
    }

    /// One sample for each series, with every measurement of each part, as a gage study needs.
    ///
    /// Trials are in order of time if every trial has a time. The query's dates select
    /// measurements, not parts.
    pub fn study_samples_with_repeats(
        &self,
        store: &dyn ResultsStore,
        ledger: &Ledger,
    ) -> Result<Vec<StudySample>, StoreError> {
        let reader = PartReader::new(store, ledger)?;
        let mut collector = SeriesCollector::new(self, ledger, reader.transaction().exclusions()?);
        let mut pending_trials = Vec::new();
        let query_without_dates = Self { from_date: None, to_date: None, ..self.clone() };
        query_without_dates.visit_records(&reader, |part, record| {
            self.collect_trials(part, record, &mut collector, &mut pending_trials)
        })?;
        if pending_trials.iter().all(|trial| trial.time.is_some()) {
            pending_trials.sort_by_key(|trial| (trial.time, trial.import_id));
        } else {
            pending_trials.sort_by_key(|trial| trial.import_id);
        }
        let mut trials_by_series = vec![Vec::new(); collector.series.len()];
        for PendingTrial { series_index, trial, .. } in pending_trials {
            trials_by_series[series_index].push(trial);
        }
        let mut series_with_trials: Vec<_> =
            collector.series.into_iter().zip(trials_by_series).collect();
        series_with_trials.sort_by_key(|(series, _)| {
            (series.tag.base_tag.number(), series.tag.extension, series.is_requirement_current)
        });
        let samples = series_with_trials.into_iter().map(|(series, trials)| StudySample {
            lower_limit: series.limits.lower,
            upper_limit: series.limits.upper,
            trials,
            ..empty_sample(
                series.tag.to_string(),
                series.uuid.to_string(),
                &series.requirement,
                series.is_requirement_current,
            )
        });
        Ok(samples.collect())
    }

    fn collect_trials(
        &self,
        part: &SampledPart,
        record: &PartRecord,
        collector: &mut SeriesCollector,
        pending_trials: &mut Vec<PendingTrial>,
    ) {
        for measurement in &record.measurements {
            let evaluation = &measurement.evaluated;
            let traceability = measurement.traceability();
            if evaluation.details.is_duplicate_entry
                || !self.includes_time(traceability.time.as_deref())
            {
                continue;
            }
            let Some(series_index) =
                collector.series_index(&measurement.item, evaluation.is_signed_profile_deviation)
            else {
                continue;
            };
            let value = value_or_worst_extreme(evaluation, &collector.series[series_index].limits);
            let trial = Trial {
                source_location: format!(
                    "{}, {}",
                    measurement.inspection.file_path, measurement.reported.source_location
                ),
                appraiser: traceability.operator,
                value: value.map(|value| value.number.clone()),
                verdict: value.is_some().then_some(evaluation.verdict),
                exclusion_reason: collector.exclusion_reason(record, measurement),
                ..self.empty_trial(part)
            };
            pending_trials.push(PendingTrial {
                series_index,
                time: traceability.time.as_deref().and_then(parse_timestamp),
                import_id: measurement.inspection.import_id,
                trial,
            });
        }
    }

    /// The serial numbers of the parts that lack a verdict on something that the ledger requires.
    pub fn serials_lacking_a_verdict(
        &self,
        store: &dyn ResultsStore,
        ledger: &Ledger,
    ) -> Result<Vec<String>, StoreError> {
        let evaluator = PartEvaluator::new(ledger);
        let lacks_verdict = |instance_result: &InstanceResult| {
            instance_result.is_required() && instance_result.verdict() == Verdict::NoVerdict
        };
        let mut serials = Vec::new();
        self.visit_records(&PartReader::new(store, ledger)?, |part, record| {
            let inspected_part = evaluator.evaluate(record);
            if !inspected_part.holds.is_empty()
                || inspected_part.instance_results.iter().any(lacks_verdict)
            {
                serials.push(part.serial.clone());
            }
        })?;
        Ok(serials)
    }

    fn visit_records(
        &self,
        reader: &PartReader,
        mut visit: impl FnMut(&SampledPart, &PartRecord),
    ) -> Result<(), StoreError> {
        for selected_part in self.select_parts(reader.transaction().inspection_headers(None)?) {
            if let Some(record) = read_part_record(reader, &selected_part.part)? {
                visit(&selected_part.part, &record);
            }
        }
        Ok(())
    }

    fn empty_trial(&self, SampledPart { serial, lot, .. }: &SampledPart) -> Trial {
        Trial {
            source_location: format!("part {serial}"),
            part: Some(serial.clone()),
            subgroup: if self.subgrouping == Subgrouping::ByLot { lot.clone() } else { None },
            ..Trial::default()
        }
    }
}

fn empty_sample(
    tag: String,
    uuid: String,
    requirement: &Requirement,
    is_current: bool,
) -> StudySample {
    StudySample {
        name: if is_current { tag } else { format!("{tag}, formerly {requirement}") },
        uuid: Some(uuid),
        characteristic_kind: Some(requirement.kind),
        unit: requirement.unit().cloned(),
        target: requirement.dimension().and_then(|dimension| dimension.nominal.clone()),
        ..StudySample::default()
    }
}
