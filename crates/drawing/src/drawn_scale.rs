//! Compares the values of dimensions with the lengths at which they are drawn.

use crate::found_callout::CalloutRole;
use crate::layout::SheetLayout;
use crate::sheet_item::{ItemContent, SheetItem};

const MILLIMETERS_PER_POINT: f64 = 25.4 / 72.0;
/// Two scales are the same within this fraction.
pub(crate) const SCALE_TOLERANCE: f64 = 0.012;
/// Fewer dimensions than this may agree by chance.
const MIN_AGREEING_COUNT: usize = 3;

/// A dimension between two points.
struct Measurement {
    item_index: usize,
    /// Millimeters on paper for each unit of its value. It may be measured across, down or aslant.
    scales: Vec<f64>,
}

/// The scale on which most dimensions of a view agree.
pub(crate) struct ViewScale {
    pub view_index: usize,
    /// Millimeters on paper for each unit of a value.
    pub millimeters_per_unit: f64,
    pub agreeing_count: usize,
    /// The items whose value is far from their drawn length.
    pub off_scale_items: Vec<usize>,
}

pub(crate) fn find_view_scales(layout: &SheetLayout) -> Vec<ViewScale> {
    let mut measurements_by_view: Vec<Vec<Measurement>> =
        layout.views.iter().map(|_| Vec::new()).collect();
    for (item_index, item) in layout.items.iter().enumerate() {
        if let Some((view_index, scales)) = item.view_index.zip(scales_of(item, layout.text_height))
        {
            measurements_by_view[view_index].push(Measurement { item_index, scales });
        }
    }
    let mut view_scales = Vec::new();
    for (view_index, measurements) in measurements_by_view.iter().enumerate() {
        let mut scales: Vec<f64> =
            measurements.iter().flat_map(|m| m.scales.iter().copied()).collect();
        scales.sort_by(f64::total_cmp);
        let count_from = |index: usize| {
            scales[index..]
                .partition_point(|&scale| scale <= scales[index] * (1.0 + SCALE_TOLERANCE))
        };
        let Some(first) = (0..scales.len()).max_by_key(|&index| count_from(index)) else {
            continue;
        };
        let (agreeing_count, common) = (count_from(first), scales[first + count_from(first) / 2]);
        let is_off_scale =
            |m: &&Measurement| m.scales.iter().all(|scale| !(0.9..1.1).contains(&(scale / common)));
        let is_sure =
            agreeing_count >= MIN_AGREEING_COUNT && 2 * agreeing_count > measurements.len();
        view_scales.push(ViewScale {
            view_index,
            millimeters_per_unit: common,
            agreeing_count,
            off_scale_items: measurements
                .iter()
                .filter(|m| is_sure && is_off_scale(m))
                .map(|m| m.item_index)
                .collect(),
        });
    }
    view_scales
}

fn scales_of(item: &SheetItem, text_height: f64) -> Option<Vec<f64>> {
    let is_dimension =
        item.content == ItemContent::Callout { role: CalloutRole::Requirement, size_above: None };
    let [from, to] = item.anchors[..] else { return None };
    if !is_dimension || item.text.contains(['°', '|', 'R', '=']) {
        return None;
    }
    let after_count = item.text.split_once(['X', 'x']).map_or(item.text.as_str(), |(_, rest)| rest);
    let digits = hextag_callout::leading_digits(
        after_count.trim_start_matches(['(', '[', '⌀', 'Ø', '□', ' ']),
    );
    let value = digits.replace(',', ".").parse::<f64>().ok().filter(|value| *value > 0.0)?;
    let step = to - from;
    let mut lengths = vec![step.x.abs(), step.y.abs(), step.hypot()];
    lengths.retain(|length| *length > 0.3 * text_height);
    lengths.sort_by(f64::total_cmp);
    lengths.dedup_by(|longer, shorter| *longer < *shorter * (1.0 + 2.0 * SCALE_TOLERANCE));
    (!lengths.is_empty())
        .then(|| lengths.iter().map(|length| length * MILLIMETERS_PER_POINT / value).collect())
}
