//! Chooses the parts that a query covers, and puts them in order.

use hextag_evaluate::time::{parse_date, parse_timestamp};
use hextag_evaluate::{LotGroup, group_by_lot};
use hextag_measurement::SampledPart;
use hextag_store::InspectionHeader;
use rustc_hash::FxHashMap;

use super::SpcQuery;
use crate::subgroups::Subgrouping;

pub(super) struct SelectedPart {
    pub part: SampledPart,
    pub inspection_ids: Vec<i64>,
}

impl SpcQuery {
    /// The selected parts, in order of time if every part has a time, or else in order of import.
    /// A part's time is that of its earliest inspection, and it has none if the first that was added
    /// has none. So measuring one characteristic again does not move the part in any chart.
    pub(super) fn select_parts(&self, mut headers: Vec<InspectionHeader>) -> Vec<SelectedPart> {
        if !self.serials.is_empty() {
            headers.retain(|header| contains_ignoring_case(&self.serials, &header.serial));
        }
        headers.sort_by_cached_key(|header| header.serial.to_ascii_lowercase());
        let mut parts = Vec::new();
        for headers_of_serial in headers.chunk_by(|a, b| a.serial.eq_ignore_ascii_case(&b.serial)) {
            let groups =
                group_by_lot(headers_of_serial.iter().collect(), |header| header.lot.as_deref());
            for LotGroup { lot, inspections } in groups {
                let times = inspections.iter().filter_map(|header| header.time.as_ref());
                let time = inspections[0].time.as_ref().and(times.min()).cloned();
                let part = SampledPart { serial: inspections[0].serial.clone(), lot, time };
                if self.includes_lot(part.lot.as_deref())
                    && self.includes_time(part.time.as_deref())
                {
                    let inspection_ids = inspections.iter().map(|header| header.id).collect();
                    parts.push(SelectedPart { part, inspection_ids });
                }
            }
        }
        if parts.iter().all(|selected_part| selected_part.part.time.is_some()) {
            parts.sort_by_cached_key(|SelectedPart { part, inspection_ids }| {
                (part.time.as_deref().and_then(parse_timestamp), inspection_ids[0])
            });
        } else {
            parts.sort_by_key(|selected_part| selected_part.inspection_ids[0]);
        }
        if self.are_subgroups_lots() {
            keep_lots_together(&mut parts);
        }
        parts
    }

    /// An attribute chart needs subgroups, and uses lots if the query specifies no subgroups.
    fn are_subgroups_lots(&self) -> bool {
        match self.subgrouping {
            Subgrouping::ByLot => true,
            Subgrouping::Individuals => {
                self.analysis_options.chart_kind.is_some_and(|kind| kind.is_attribute_chart())
            }
            Subgrouping::FixedSize(_) => false,
        }
    }

    fn includes_lot(&self, lot: Option<&str>) -> bool {
        self.lots.is_empty() || lot.is_some_and(|lot| contains_ignoring_case(&self.lots, lot))
    }

    pub(super) fn includes_time(&self, time: Option<&str>) -> bool {
        if self.from_date.is_none() && self.to_date.is_none() {
            return true;
        }
        let Some(date) = time.and_then(parse_date) else { return false };
        self.from_date.is_none_or(|from| from <= date) && self.to_date.is_none_or(|to| date <= to)
    }
}

/// Lots may have been made side by side. This orders them by their first part.
fn keep_lots_together(parts: &mut [SelectedPart]) {
    let mut rank_by_lot = FxHashMap::default();
    parts.sort_by_cached_key(|selected_part| {
        let next_rank = rank_by_lot.len();
        let lot = selected_part.part.lot.as_deref().map(str::to_ascii_lowercase);
        *rank_by_lot.entry(lot).or_insert(next_rank)
    });
}

fn contains_ignoring_case(names: &[String], wanted_name: &str) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(wanted_name))
}
