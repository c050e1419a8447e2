//! Adds parts to their series without exact arithmetic, if every value is a single number that is
//! well inside its limits.
//!
//! "The judge" is the exact evaluation in `hextag-evaluate`. The fast path must never decide a case
//! that the judge might decide otherwise. If it is unsure of one value, it leaves the whole part to
//! the judge.

mod cached_limits;
mod scanned;

use std::ops::Range;

use hextag_measurement::Observation;
use hextag_store::{PartReader, StoreError};
use rustc_hash::FxHashMap;

use super::collector::SeriesCollector;
use super::part_selection::SelectedPart;
use crate::fixed_point::fixed_point_to_f64;
use cached_limits::{CachedLimits, InstanceIndices};
use scanned::ScannedMeasurement;

/// Two bonuses this close are equal but for rounding. It is far less than the margin inside a limit.
const MAX_BONUS_DIFFERENCE: f64 = 1e-12;

enum CachedItem {
    /// The item matches no instance, so its measurements are ignored.
    Unmatched,
    Simple(CachedLimits),
    NeedsExactEvaluation,
}

#[derive(Clone, Copy)]
struct MeasurementOffset {
    item_index: u32,
    /// The value less its series' origin, or NaN if the measurement needs the judge.
    offset: f64,
    /// It is infinite if the file states none.
    stated_bonus: f64,
}

/// The measurement of an instance that was seen last.
#[derive(Clone, Copy)]
struct LastMeasurement {
    part_index: u32,
    row_index: usize,
}

#[derive(Default)]
pub(super) struct FastPath {
    items: Vec<CachedItem>,
    item_index_by_id: FxHashMap<u32, u32>,
    instance_indices: InstanceIndices,
    /// One row for each measurement that was scanned.
    rows: Vec<MeasurementOffset>,
    rows_by_inspection: FxHashMap<i64, Range<usize>>,
    /// The last measurement of each instance, by the instance's index.
    last_measurements: Vec<LastMeasurement>,
}

impl FastPath {
    /// Reads the measurements of all the parts in one pass.
    pub fn scan(
        reader: &PartReader,
        parts: &[SelectedPart],
        collector: &mut SeriesCollector,
    ) -> Result<Self, StoreError> {
        let inspection_ids = || parts.iter().flat_map(|part| &part.inspection_ids).copied();
        let id_range = inspection_ids().min().unwrap_or(0)..=inspection_ids().max().unwrap_or(0);
        let mut fast_path = Self::default();
        for scanned_half in scanned::scan(reader.transaction(), id_range)? {
            for measurements in scanned_half.chunk_by(|a, b| a.inspection_id == b.inspection_id) {
                let first_row_index = fast_path.rows.len();
                for measurement in measurements {
                    fast_path.push_row(measurement, reader, collector)?;
                }
                let inspection_id = measurements[0].inspection_id.into();
                fast_path
                    .rows_by_inspection
                    .insert(inspection_id, first_row_index..fast_path.rows.len());
            }
        }
        let never_measured = LastMeasurement { part_index: u32::MAX, row_index: 0 };
        fast_path.last_measurements = vec![never_measured; fast_path.instance_indices.count()];
        Ok(fast_path)
    }

    fn push_row(
        &mut self,
        measurement: &ScannedMeasurement,
        reader: &PartReader,
        collector: &mut SeriesCollector,
    ) -> Result<(), StoreError> {
        let item_index = match self.item_index_by_id.get(&measurement.item_id) {
            Some(&index) => index,
            None => self.cache_item(measurement.item_id, reader, collector)?,
        };
        let offset = match &self.items[item_index as usize] {
            CachedItem::Simple(limits)
                if measurement.is_plain_number && limits.accepts_unit(measurement.unit) =>
            {
                fixed_point_to_f64(measurement.fixed_point_value - limits.fixed_point_origin)
            }
            _ => f64::NAN,
        };
        self.rows.push(MeasurementOffset {
            item_index,
            offset,
            stated_bonus: measurement.stated_bonus,
        });
        Ok(())
    }

    /// Reads an item into `items`, and returns its index there.
    fn cache_item(
        &mut self,
        item_id: u32,
        reader: &PartReader,
        collector: &mut SeriesCollector,
    ) -> Result<u32, StoreError> {
        let item = reader.item(item_id.into())?;
        let index = self.items.len() as u32;
        self.items.push(match CachedLimits::new(&item, collector, &mut self.instance_indices) {
            Some(limits) => CachedItem::Simple(limits),
            None if item.snapshot().is_none() => CachedItem::Unmatched,
            None => CachedItem::NeedsExactEvaluation,
        });
        self.item_index_by_id.insert(item_id, index);
        Ok(index)
    }

    /// Adds all of a part's observations and returns true, or returns false and adds nothing if
    /// the part needs the judge.
    pub fn try_add_part(
        &mut self,
        part_index: u32,
        inspection_ids: &[i64],
        collector: &mut SeriesCollector,
    ) -> bool {
        let rows = (inspection_ids.iter())
            .flat_map(|id| self.rows_by_inspection.get(id).cloned().unwrap_or_default());
        for row_index in rows.clone() {
            match &self.items[self.rows[row_index].item_index as usize] {
                CachedItem::Unmatched => {}
                CachedItem::NeedsExactEvaluation => return false,
                CachedItem::Simple(limits) => {
                    let last_measurement = &mut self.last_measurements[limits.instance_index];
                    // If an instance was measured twice, the judge decides which measurement counts.
                    if last_measurement.part_index == part_index {
                        return false;
                    }
                    *last_measurement = LastMeasurement { part_index, row_index };
                }
            }
        }
        let mut observations = Vec::new();
        for row_index in rows {
            let Some((limits, offset)) = self.limits_and_offset(row_index) else { continue };
            let stated_bonus = self.rows[row_index].stated_bonus;
            let Some(observation) = self.observation(part_index, limits, offset, stated_bonus)
            else {
                return false;
            };
            if let Some(series_index) = limits.series_index {
                observations.push((series_index, observation, limits.decision_rule));
            }
        }
        for (series_index, observation, decision_rule) in observations {
            collector.decision_rules.insert(decision_rule);
            collector.series[series_index].observations.push(observation);
        }
        true
    }

    fn limits_and_offset(&self, row_index: usize) -> Option<(&CachedLimits, f64)> {
        let MeasurementOffset { item_index, offset, .. } = self.rows[row_index];
        match &self.items[item_index as usize] {
            CachedItem::Simple(limits) => Some((limits, offset)),
            _ => None,
        }
    }

    /// `None` unless the value is well inside its limits.
    fn observation(
        &self,
        part_index: u32,
        limits: &CachedLimits,
        offset: f64,
        stated_bonus: f64,
    ) -> Option<Observation> {
        let mut allowed_tolerance = None;
        if let Some(bonus) = &limits.bonus {
            let last_size = self.last_measurements[bonus.size_instance_index];
            let (size_limits, size_offset) = self.limits_and_offset(last_size.row_index)?;
            if last_size.part_index != part_index || size_limits.unit != limits.unit {
                return None;
            }
            allowed_tolerance = Some(
                limits.upper_limit_offset
                    + bonus.bonus_for_size(size_limits.fixed_point_origin, size_offset),
            );
        }
        // A smaller bonus that the file states counts instead of ours, and only the judge applies it.
        let own_bonus =
            allowed_tolerance.map_or(f64::INFINITY, |allowed| allowed - limits.upper_limit_offset);
        if stated_bonus < own_bonus - MAX_BONUS_DIFFERENCE {
            return None;
        }
        // NaN fails both comparisons.
        let is_well_inside = limits.min_offset <= offset
            && offset
                < allowed_tolerance.unwrap_or(limits.upper_limit_offset) - limits.upper_margin;
        is_well_inside.then_some(Observation {
            part_index,
            verdict: limits.verdict_inside_limits,
            offset_from_origin: Some(offset),
            allowed_tolerance,
        })
    }
}
