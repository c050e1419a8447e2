//! Finds the subgroups, and so the parts, at which a control chart signals.

use hextag_measurement::study::SampleResult;
use hextag_stats::{ControlChart, RunRule};

pub(crate) struct ChartSignal {
    /// The name of the track that signals: `location` or `spread`.
    pub track_name: &'static str,
    pub subgroup_index: usize,
    pub rule: RunRule,
}

/// The signals of the location track, followed by those of the spread track.
pub(crate) fn chart_signals(chart: &ControlChart) -> impl Iterator<Item = ChartSignal> {
    let spread = chart.spread_track.iter().map(|track| ("spread", track));
    [("location", &chart.location_track)].into_iter().chain(spread).flat_map(|(name, track)| {
        // Moving ranges start at the second subgroup.
        let first_subgroup = chart.value_indexes_by_subgroup.len() - track.points.len();
        track.signals.iter().map(move |signal| ChartSignal {
            track_name: name,
            subgroup_index: first_subgroup + signal.point_index,
            rule: signal.rule,
        })
    })
}

/// Names each charted value of a study by its subgroup, its part or its location in the file.
pub(crate) fn charted_value_names(sample_result: &SampleResult) -> Vec<&str> {
    let trials = sample_result.sample.included_trials();
    trials
        .map(|trial| {
            trial
                .subgroup
                .as_ref()
                .or(trial.part.as_ref())
                .unwrap_or(&trial.source_location)
                .as_str()
        })
        .collect()
}
