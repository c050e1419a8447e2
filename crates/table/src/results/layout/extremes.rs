//! Decides what the columns that are headed only `Min` and `Max` hold.

use std::collections::HashMap;

use super::ResultLayout;
use crate::results::expected::Expectations;
use crate::results::fields::ResultField;

impl ResultLayout<'_> {
    /// `Min` and `Max` are limits unless something shows that they were measured: limits taken for
    /// measurements would pass a part that nobody measured.
    ///
    /// Measurements taken for limits would pass a bad part. So those that are not read as measured
    /// are still checked against the ledger's limits.
    pub(super) fn resolve_min_max(&mut self, expectations: &Expectations) {
        use ResultField::*;
        let Some(heading) = self.heading_of(Min).or(self.heading_of(Max)) else { return };
        let headings = self.field_headings.iter().filter(|(field, _)| matches!(field, Min | Max));
        let headings: Vec<_> = headings.map(|&(_, heading)| heading).collect();
        let follows_results = self
            .result_columns
            .first()
            .is_none_or(|column| column.index() < heading.address.column);
        let has_limits = self.field_headings.iter().any(|(field, _)| field.is_limit());
        let are_only_results = self.result_columns.is_empty()
            && self.has_any_field(&[Serial])
            && !self.has_any_field(&[Status, Deviation, Nominal]);
        let is_measured = self.has_any_field(&[Serial]) && self.extremes_vary_within_an_item()
            || are_only_results
            || follows_results && has_limits && !self.result_columns.is_empty();

        let (min, max) = if self.has_any_field(&[MeasuredMin, MeasuredMax])
            || self.mostly_equal_ledger_limits(expectations)
        {
            if has_limits { (Mean, Mean) } else { (LowerLimit, UpperLimit) }
        } else if follows_results
            && (self.result_columns.len() > 1 || self.has_any_field(&[Statistic, Mean]))
        {
            (Mean, Mean)
        } else if is_measured {
            (MeasuredMin, MeasuredMax)
        } else if follows_results && !self.result_columns.is_empty() {
            // They stay `Min` and `Max`, which are read as limits with a warning.
            (Min, Max)
        } else if has_limits {
            (Mean, Mean)
        } else {
            (LowerLimit, UpperLimit)
        };
        // A second `Min` and `Max` have no sure role, and are found among the surplus columns.
        if !matches!(min, Mean | MeasuredMin) {
            self.checked_headings.extend(headings);
        }
        self.reassign(Min, min);
        self.reassign(Max, max);
    }

    fn extremes_vary_within_an_item(&self) -> bool {
        use ResultField::*;
        let mut first_extremes_by_item = HashMap::new();
        self.rows.iter().any(|row| {
            let [item @ .., min, max] =
                [Tag, Extension, Uuid, ItemNumber, Name, Feature, PartNumber, Revision, Min, Max]
                    .map(|field| self.cell(row, field).map(|cell| &cell.text));
            (min, max) != (None, None)
                && *first_extremes_by_item.entry(item).or_insert((min, max)) != (min, max)
        })
    }

    fn mostly_equal_ledger_limits(&self, expectations: &Expectations) -> bool {
        let (mut equal_count, mut total_count) = (0, 0);
        for field in [ResultField::Min, ResultField::Max] {
            let Some(heading) = self.heading_of(field) else { continue };
            for (figure, expected) in self.figures_under(heading, expectations) {
                let systems = [Some((*expected).clone()), expected.in_other_system()];
                let limits = systems.into_iter().flatten().filter_map(|expected| match field {
                    ResultField::Min => expected.lower.or(Some(0.0)),
                    _ => expected.upper,
                });
                equal_count += usize::from(limits.into_iter().any(|limit| figure.equals(limit)));
                total_count += 1;
            }
        }
        2 * equal_count > total_count
    }
}
