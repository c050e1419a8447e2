//! Decides what the columns that are headed only `Min` and `Max` hold.

use std::collections::HashMap;

use super::ResultLayout;
use crate::results::fields::ResultField;

impl ResultLayout<'_> {
    /// `Min` and `Max` are limits unless something shows that they were measured: limits taken for
    /// measurements would pass a part that nobody measured.
    pub(super) fn resolve_min_max(&mut self) {
        use ResultField::*;
        let Some(heading) = self.heading_of(Min).or(self.heading_of(Max)) else { return };
        let follows_results = self
            .result_columns
            .first()
            .is_none_or(|column| column.index() < heading.address.column);
        let mut first_extremes_by_item = HashMap::new();
        let varies_within_item = self.rows.iter().any(|row| {
            let [item @ .., min, max] =
                [Tag, Extension, Uuid, ItemNumber, Name, Feature, PartNumber, Revision, Min, Max]
                    .map(|field| self.cell(row, field).map(|cell| &cell.text));
            (min, max) != (None, None)
                && *first_extremes_by_item.entry(item).or_insert((min, max)) != (min, max)
        });
        let has_limits = self.field_headings.iter().any(|(field, _)| field.is_limit());
        let are_only_results = self.result_columns.is_empty()
            && self.has_any_field(&[Serial])
            && !self.has_any_field(&[Status, Deviation, Nominal]);
        let is_measured = varies_within_item && self.has_any_field(&[Serial])
            || are_only_results
            || follows_results && has_limits && !self.result_columns.is_empty();
        let (min, max) = if follows_results
            && (self.result_columns.len() > 1 || self.has_any_field(&[Statistic]))
        {
            (Statistic, Statistic)
        } else if is_measured {
            (MeasuredMin, MeasuredMax)
        } else if follows_results && !self.result_columns.is_empty() {
            // They stay `Min` and `Max`, which are read as limits with a warning.
            return;
        } else if has_limits {
            (Other, Other)
        } else {
            (LowerLimit, UpperLimit)
        };
        self.reassign(Min, min);
        self.reassign(Max, max);
    }
}
