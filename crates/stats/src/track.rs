//! One plotted statistic of a control chart, and the signals that the run rules find in it.

use crate::error::{StatsError, StatsResult};
use crate::rules::{RunRule, RunRuleSignal, RunRules};

/// The center line at a point, and the sigma of the plotted statistic there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct CenterLine {
    pub center: f64,
    pub sigma: f64,
}

/// One plotted statistic, such as the subgroup means or the moving ranges.
#[derive(Debug, Clone, PartialEq)]
pub struct ChartTrack {
    pub points: Vec<f64>,
    /// One line for all points, or one for each point if the subgroups differ in size.
    center_lines: Vec<CenterLine>,
    /// The range that the statistic can take. The control limits are clamped to it.
    bounds: [f64; 2],
    pub signals: Vec<RunRuleSignal>,
}

impl ChartTrack {
    /// Applies only the rules up to `last_rule`, since the later ones need a symmetric distribution.
    pub(crate) fn new(
        points: Vec<f64>,
        mut center_lines: Vec<CenterLine>,
        bounds: [f64; 2],
        rules: &RunRules,
        last_rule: RunRule,
    ) -> Self {
        if center_lines.iter().all(|line| *line == center_lines[0]) {
            center_lines.truncate(1);
        }
        let track = Self { points, center_lines, bounds, signals: Vec::new() };
        Self { signals: track.find_signals(rules, last_rule), ..track }
    }

    pub fn center_at(&self, point_index: usize) -> f64 {
        self.center_lines[point_index.min(self.center_lines.len() - 1)].center
    }

    pub fn sigma_at(&self, point_index: usize) -> f64 {
        self.center_lines[point_index.min(self.center_lines.len() - 1)].sigma
    }

    /// The lower and the upper control limit.
    pub fn control_limits_at(&self, point_index: usize) -> [f64; 2] {
        [-3.0, 3.0].map(|sigmas| {
            (self.center_at(point_index) + sigmas * self.sigma_at(point_index))
                .clamp(self.bounds[0], self.bounds[1])
        })
    }

    /// The control limits, if they are the same for every point.
    pub fn common_control_limits(&self) -> StatsResult<[f64; 2]> {
        if self.center_lines.len() != 1 {
            return Err(StatsError::NoCommonLimits);
        }
        Ok(self.control_limits_at(0))
    }

    pub fn signal_count(&self, rule: RunRule) -> usize {
        self.signals.iter().filter(|signal| signal.rule == rule).count()
    }

    pub(crate) fn shifted_by(mut self, origin: f64) -> Self {
        for point_index in &mut self.points {
            *point_index += origin;
        }
        for line in &mut self.center_lines {
            line.center += origin;
        }
        self
    }

    /// Returns the signals in order of their points.
    fn find_signals(&self, rules: &RunRules, last_rule: RunRule) -> Vec<RunRuleSignal> {
        let mut signals = Vec::new();
        for &(rule, min_points, window_size) in
            rules.0.iter().filter(|(rule, ..)| *rule <= last_rule)
        {
            let [min_points, window_size] = [min_points, window_size]
                .map(|count| count.saturating_sub(rule.lookback_count()).max(1));
            let sides: Vec<_> = (0..self.points.len())
                .map(|point_index| self.pattern_side(rule, point_index))
                .collect();
            // How many points of the window are below, on neither side, and above.
            let mut counts_by_side = [0; 3];
            for (point_index, &side) in sides.iter().enumerate() {
                counts_by_side[(side + 1) as usize] += 1;
                if let Some(expired_point) = point_index.checked_sub(window_size) {
                    counts_by_side[(sides[expired_point] + 1) as usize] -= 1;
                }
                if side != 0 && counts_by_side[(side + 1) as usize] >= min_points {
                    signals.push(RunRuleSignal { point_index, rule });
                }
            }
        }
        signals.sort_by_key(|signal| signal.point_index);
        signals
    }

    /// Returns 1 or -1 if `point` shows the rule's pattern on the upper or the lower side, and 0 if
    /// it does not show it. A pattern that has no side gives 1.
    #[inline]
    fn pattern_side(&self, rule: RunRule, point_index: usize) -> i8 {
        let deviation = self.points[point_index] - self.center_at(point_index);
        let sigma = self.sigma_at(point_index);
        let side_beyond =
            |value: f64, threshold: f64| i8::from(value > threshold) - i8::from(value < -threshold);
        let direction = |point_index: usize| {
            side_beyond(self.points[point_index] - self.points[point_index - 1], 0.0)
        };
        match rule {
            _ if point_index < rule.lookback_count() => 0,
            RunRule::BeyondLimits => side_beyond(deviation, 3.0 * sigma),
            RunRule::RunOnOneSide => side_beyond(deviation, 0.0),
            RunRule::Trend => direction(point_index),
            RunRule::Oscillation => {
                i8::from(direction(point_index) * direction(point_index - 1) < 0)
            }
            RunRule::TwoOfThree => side_beyond(deviation, 2.0 * sigma),
            RunRule::FourOfFive => side_beyond(deviation, sigma),
            RunRule::Stratification => i8::from(deviation.abs() < sigma),
            RunRule::Mixture => side_beyond(deviation, sigma).abs(),
        }
    }
}
