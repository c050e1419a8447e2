//! Hands out each item's measurements, in order, to the steps that ask for them.

use hextag_plan::outline::{
    ItemMeasurement, PartMeasurements, PlanProgram, StepAction, UnplannedMeasurement,
};

/// How far the walk has got through one item's measurements.
#[derive(Clone, Default)]
struct QueuePosition {
    /// How many measurements steps have asked for, whether or not the results have them.
    asked: usize,
    /// The loop pass in which the last measurement was asked for. Passes count from 1.
    pass: u64,
    /// Whether a step asked for that measurement by naming the item, and not as a side effect.
    is_claimed: bool,
    /// Whether an undecided step may ask for more.
    is_uncertain: bool,
    /// Whether an undecided step may have asked for more since the last measurement was asked for.
    is_stale: bool,
}

pub(super) struct MeasurementQueue<'a> {
    program: &'a PlanProgram,
    part_measurements: Option<&'a PartMeasurements>,
    positions: Vec<QueuePosition>,
    /// Counts the passes of all loops.
    pass_counter: u64,
    /// The value of `pass_counter` when the current pass of the innermost loop began.
    pub pass_start: u64,
}

impl<'a> MeasurementQueue<'a> {
    pub fn new(program: &'a PlanProgram, part_measurements: Option<&'a PartMeasurements>) -> Self {
        let positions = vec![QueuePosition::default(); program.items.len()];
        Self { program, part_measurements, positions, pass_counter: 1, pass_start: 1 }
    }

    pub fn begin_pass(&mut self) {
        self.pass_counter += 1;
        self.pass_start = self.pass_counter;
    }

    fn measurements(&self, item: usize) -> &'a [ItemMeasurement] {
        self.part_measurements.map_or(&[], |part_measurements| &part_measurements.by_item[item])
    }

    /// Whether a step with this action needs a measurement that no other step has used. It does not for
    /// a datum feature, whose one measurement serves many frames.
    fn needs_own_measurement(&self, item: usize, action: StepAction) -> bool {
        match action {
            StepAction::MeasureAll => false,
            StepAction::MeasureMeasurands => !self.program.items[item].is_feature,
            StepAction::Measure | StepAction::Evaluate | StepAction::MeasureFeatures => true,
        }
    }

    /// The number of the measurement that a step would get, counted from 1.
    fn ordinal(&self, item: usize, needs_own: bool) -> usize {
        let position = &self.positions[item];
        position.asked
            + usize::from(position.pass < self.pass_start || needs_own && position.is_claimed)
    }

    /// Whether the results have the measurement that a step would get.
    pub fn has_next(&self, item: usize, action: StepAction) -> bool {
        self.ordinal(item, self.needs_own_measurement(item, action))
            <= self.measurements(item).len()
    }

    /// Uses up the next measurement, and returns whether the results have it.
    pub fn take_next(&mut self, item: usize, action: StepAction) -> bool {
        let is_available = self.has_next(item, action);
        self.advance(item, self.needs_own_measurement(item, action));
        if action != StepAction::Evaluate {
            for &feature in &self.program.items[item].feature_indexes {
                self.advance(feature, false);
            }
        }
        is_available
    }

    fn advance(&mut self, item: usize, needs_own: bool) {
        let asked = self.ordinal(item, needs_own);
        let position = &mut self.positions[item];
        position.is_claimed = needs_own || position.is_claimed && asked == position.asked;
        position.asked = asked;
        position.pass = self.pass_counter;
        position.is_stale = false;
    }

    /// Notes that an undecided step may ask for the item.
    pub fn mark_uncertain(&mut self, item: usize) {
        let position = &mut self.positions[item];
        position.is_uncertain = true;
        position.is_stale = true;
    }

    /// What the item's `VirtualMeasurement` refers to now. Before any step asks, it is the first.
    pub fn latest(&self, item: usize) -> Option<&'a ItemMeasurement> {
        let position = &self.positions[item];
        if position.is_stale {
            return None;
        }
        self.measurements(item).get(position.asked.saturating_sub(1))
    }

    /// Returns how many measurements of each item were used, and the ones that no step asked for.
    pub fn finish(self) -> (Vec<usize>, Vec<UnplannedMeasurement>) {
        let mut unrequested = self
            .part_measurements
            .map(|part_measurements| part_measurements.unplanned.clone())
            .unwrap_or_default();
        let mut used_counts = Vec::new();
        for (index, (item, position)) in self.program.items.iter().zip(&self.positions).enumerate()
        {
            used_counts.push(position.asked.min(self.measurements(index).len()));
            if item.is_feature || position.is_uncertain {
                continue;
            }
            unrequested.extend(self.measurements(index).iter().skip(position.asked).map(
                |measurement| UnplannedMeasurement {
                    name: item.name.clone(),
                    source_location: measurement.source_location.clone(),
                    reason: match position.asked {
                        0 => "no step that the plan reaches requires it".to_owned(),
                        asked => format!("the plan requires only {asked}"),
                    },
                },
            ));
        }
        (used_counts, unrequested)
    }
}
