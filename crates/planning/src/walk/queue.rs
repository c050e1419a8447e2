//! Hands out each item's measurements, in order, to the steps that ask for them.

use hextag_plan::outline::{
    ItemMeasurement, PartMeasurements, PlanProgram, StepAction, UnplannedMeasurement,
};

/// How far the walk has got through one item's measurements.
#[derive(Clone, Default)]
struct QueuePosition {
    /// How many measurements steps have asked for, whether or not the results have them.
    requested_count: usize,
    /// The loop pass in which the last measurement was asked for. Passes count from 1.
    last_request_pass: u64,
    /// Whether a step asked for that measurement by naming the item, and not as a side effect.
    was_requested_directly: bool,
    /// Whether an undecided step may ask for more measurements.
    may_be_requested_again: bool,
    /// Whether an undecided step may have asked for another measurement since the last request.
    may_have_newer_measurement: bool,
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

    fn measurements(&self, item_index: usize) -> &'a [ItemMeasurement] {
        self.part_measurements
            .map_or(&[], |part_measurements| &part_measurements.by_item[item_index])
    }

    /// Whether a step with this action needs a measurement that no other step has used. A datum
    /// feature is shared, since its one measurement serves many frames.
    fn needs_own_measurement(&self, item_index: usize, action: StepAction) -> bool {
        match action {
            StepAction::MeasureAll => false,
            StepAction::MeasureMeasurands => !self.program.items[item_index].is_feature,
            StepAction::Measure | StepAction::Evaluate | StepAction::MeasureFeatures => true,
        }
    }

    /// The number of the measurement that a step would get, counted from 1.
    fn next_measurement_number(&self, item_index: usize, needs_own: bool) -> usize {
        let position = &self.positions[item_index];
        position.requested_count
            + usize::from(
                position.last_request_pass < self.pass_start
                    || needs_own && position.was_requested_directly,
            )
    }

    /// Whether the results have the measurement that a step would get.
    pub fn has_next(&self, item_index: usize, action: StepAction) -> bool {
        self.next_measurement_number(item_index, self.needs_own_measurement(item_index, action))
            <= self.measurements(item_index).len()
    }

    /// Uses up the next measurement, and returns whether it is in the results.
    pub fn take_next(&mut self, item_index: usize, action: StepAction) -> bool {
        let is_available = self.has_next(item_index, action);
        self.advance(item_index, self.needs_own_measurement(item_index, action));
        if action != StepAction::Evaluate {
            for &feature_index in &self.program.items[item_index].feature_indexes {
                self.advance(feature_index, false);
            }
        }
        is_available
    }

    fn advance(&mut self, item_index: usize, needs_own: bool) {
        let requested_count = self.next_measurement_number(item_index, needs_own);
        let position = &mut self.positions[item_index];
        position.was_requested_directly = needs_own
            || position.was_requested_directly && requested_count == position.requested_count;
        position.requested_count = requested_count;
        position.last_request_pass = self.pass_counter;
        position.may_have_newer_measurement = false;
    }

    /// Notes that an undecided step may ask for the item.
    pub fn mark_uncertain(&mut self, item_index: usize) {
        let position = &mut self.positions[item_index];
        position.may_be_requested_again = true;
        position.may_have_newer_measurement = true;
    }

    /// The measurement that the item's `VirtualMeasurement` means at this point of the walk. Before
    /// any step asks for the item, that is its first measurement.
    pub fn latest_measurement(&self, item_index: usize) -> Option<&'a ItemMeasurement> {
        let position = &self.positions[item_index];
        if position.may_have_newer_measurement {
            return None;
        }
        self.measurements(item_index).get(position.requested_count.saturating_sub(1))
    }

    /// Returns how many measurements of each item were used, and the unplanned measurements.
    pub fn finish(self) -> (Vec<usize>, Vec<UnplannedMeasurement>) {
        let mut unplanned_measurements = self
            .part_measurements
            .map(|part_measurements| part_measurements.unplanned.clone())
            .unwrap_or_default();
        let mut used_counts = Vec::new();
        for (index, (item, position)) in self.program.items.iter().zip(&self.positions).enumerate()
        {
            used_counts.push(position.requested_count.min(self.measurements(index).len()));
            if item.is_feature || position.may_be_requested_again {
                continue;
            }
            unplanned_measurements.extend(
                self.measurements(index).iter().skip(position.requested_count).map(|measurement| {
                    UnplannedMeasurement {
                        name: item.name.clone(),
                        source_location: measurement.source_location.clone(),
                        reason: match position.requested_count {
                            0 => "no step that the plan reaches requires it".to_owned(),
                            requested_count => format!("the plan requires only {requested_count}"),
                        },
                    }
                }),
            );
        }
        (used_counts, unplanned_measurements)
    }
}
