//! The signs that a process is out of control, after the AIAG's SPC manual.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RunRule {
    BeyondLimits,
    RunOnOneSide,
    Trend,
    Oscillation,
    TwoOfThree,
    FourOfFive,
    Stratification,
    Mixture,
}

/// The point at which a rule's pattern is complete.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RunRuleSignal {
    pub point_index: usize,
    pub rule: RunRule,
}

/// The rules to apply. `(rule, 2, 3)` signals when 2 out of 3 consecutive points show its pattern.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RunRules(pub Vec<(RunRule, usize, usize)>);

impl Default for RunRules {
    fn default() -> Self {
        use RunRule::*;
        Self(vec![
            (BeyondLimits, 1, 1),
            (RunOnOneSide, 7, 7),
            (Trend, 6, 6),
            (Oscillation, 14, 14),
            (TwoOfThree, 2, 3),
            (FourOfFive, 4, 5),
            (Stratification, 15, 15),
            (Mixture, 8, 8),
        ])
    }
}

impl RunRule {
    pub fn name(self) -> &'static str {
        match self {
            Self::BeyondLimits => "beyond limits",
            Self::RunOnOneSide => "run on one side",
            Self::Trend => "trend",
            Self::Oscillation => "oscillation",
            Self::TwoOfThree => "beyond 2 sigma",
            Self::FourOfFive => "beyond 1 sigma",
            Self::Stratification => "stratification",
            Self::Mixture => "mixture",
        }
    }

    /// How many earlier points are needed to see the pattern at a point.
    pub(crate) fn lookback_count(self) -> usize {
        match self {
            Self::Trend => 1,
            Self::Oscillation => 2,
            _ => 0,
        }
    }
}
