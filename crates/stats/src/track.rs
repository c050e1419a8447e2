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
    lines: Vec<CenterLine>,
    /// The range that the statistic can take. The control limits are clamped to it.
    bounds: [f64; 2],
    pub signals: Vec<RunRuleSignal>,
}

impl ChartTrack {
    /// Applies only the rules up to `last_rule`, since the later ones need a symmetric distribution.
    pub(crate) fn new(
        points: Vec<f64>,
        mut lines: Vec<CenterLine>,
        bounds: [f64; 2],
        rules: &RunRules,
        last_rule: RunRule,
    ) -> Self {
        if lines.iter().all(|line| *line == lines[0]) {
            lines.truncate(1);
        }
        let track = Self { points, lines, bounds, signals: Vec::new() };
        Self { signals: track.find_signals(rules, last_rule), ..track }
    }

    pub fn center(&self, point: usize) -> f64 {
        self.lines[point.min(self.lines.len() - 1)].center
    }

    pub fn sigma(&self, point: usize) -> f64 {
        self.lines[point.min(self.lines.len() - 1)].sigma
    }

    /// The lower and the upper control limit.
    pub fn control_limits(&self, point: usize) -> [f64; 2] {
        [-3.0, 3.0].map(|sigmas| {
            (self.center(point) + sigmas * self.sigma(point)).clamp(self.bounds[0], self.bounds[1])
        })
    }

    /// The control limits, if they are the same for every point.
    pub fn common_limits(&self) -> StatsResult<[f64; 2]> {
        if self.lines.len() != 1 {
            return Err(StatsError::NoCommonLimits);
        }
        Ok(self.control_limits(0))
    }

    pub fn signal_count(&self, rule: RunRule) -> usize {
        self.signals.iter().filter(|signal| signal.rule == rule).count()
    }

    pub(crate) fn shifted_by(mut self, origin: f64) -> Self {
        for point in &mut self.points {
            *point += origin;
        }
        for line in &mut self.lines {
            line.center += origin;
        }
        self
    }

    /// Returns the signals in order of their points.
    fn find_signals(&self, rules: &RunRules, last_rule: RunRule) -> Vec<RunRuleSignal> {
        let mut signals = Vec::new();
        for &(rule, min_points, window) in rules.0.iter().filter(|(rule, ..)| *rule <= last_rule) {
            let [min_points, window] =
                [min_points, window].map(|count| count.saturating_sub(rule.lookback()).max(1));
            let sides: Vec<_> =
                (0..self.points.len()).map(|point| self.pattern_side(rule, point)).collect();
            // How many points of the window are below, on neither side, and above.
            let mut counts = [0; 3];
            for (point, &side) in sides.iter().enumerate() {
                counts[(side + 1) as usize] += 1;
                if let Some(expired_point) = point.checked_sub(window) {
                    counts[(sides[expired_point] + 1) as usize] -= 1;
                }
                if side != 0 && counts[(side + 1) as usize] >= min_points {
                    signals.push(RunRuleSignal { point_index: point, rule });
                }
            }
        }
        signals.sort_by_key(|signal| signal.point_index);
        signals
    }

    /// Returns 1 or -1 if `point` shows the rule's pattern on the upper or the lower side, and 0 if
    /// it does not show it. A pattern that has no side gives 1.
    #[inline]
    fn pattern_side(&self, rule: RunRule, point: usize) -> i8 {
        let deviation = self.points[point] - self.center(point);
        let sigma = self.sigma(point);
        let side_beyond =
            |value: f64, threshold: f64| i8::from(value > threshold) - i8::from(value < -threshold);
        let direction =
            |point: usize| side_beyond(self.points[point] - self.points[point - 1], 0.0);
        match rule {
            _ if point < rule.lookback() => 0,
            RunRule::BeyondLimits => side_beyond(deviation, 3.0 * sigma),
            RunRule::RunOnOneSide => side_beyond(deviation, 0.0),
            RunRule::Trend => direction(point),
            RunRule::Oscillation => i8::from(direction(point) * direction(point - 1) < 0),
            RunRule::TwoOfThree => side_beyond(deviation, 2.0 * sigma),
            RunRule::FourOfFive => side_beyond(deviation, sigma),
            RunRule::Stratification => i8::from(deviation.abs() < sigma),
            RunRule::Mixture => side_beyond(deviation, sigma).abs(),
        }
    }
}
