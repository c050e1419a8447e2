//! Compares the fast path with the exact judge: the statistics must be the same with and without
//! it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use hextag_ledger::{ModelFile, Numbering};
use hextag_measurement::{
    Inspection, MeasuredItem, MeasurementDetails, ReportedMeasurement, ReportedResults,
    ReportedStatus, Verdict,
};
use hextag_model::{
    Annotation, CharacteristicKind, Control, Decimal, DecisionRule, DecisionRuleKind,
    DeviceUncertainty, Dimension, DimensionRole, Feature, FeatureType, MaterialSide,
    MeasurementSite, Model, Modifier, Quantity, Requirement, StatedUncertainty, Tolerance,
    ToleranceZone, Unit, ZoneShape,
};
use hextag_store::{Importer, ResultsFile, SqliteStore};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;

const CASE_COUNT: u32 = 320;
const DEVICE_NAME: &str = "CMM-1";
const MAX_PARTS_PER_CASE: usize = 24;
/// The index of each requirement in a ledger, and of its item in a file.
const SIZE_INDEX: usize = 0;
const ZONE_INDEX: usize = 1;

/// One feature with a size and a geometric tolerance. Lengths are in thousandths of `unit`.
#[derive(Debug, Clone)]
struct Design {
    unit: &'static str,
    nominal: i64,
    lower_deviation: Option<i64>,
    upper_deviation: Option<i64>,
    size_role: DimensionRole,
    side: Option<MaterialSide>,
    zone_kind: CharacteristicKind,
    zone_size: i64,
    condition: Option<Modifier>,
    max_bonus: Option<i64>,
    rule: RuleRecipe,
}

/// The decision rule. Its uncertainties are in thousandths of the design's unit.
#[derive(Debug, Clone, Copy)]
enum RuleRecipe {
    Simple,
    Rounding,
    /// Every second part is measured with the device.
    GuardBand {
        for_part: Option<i64>,
        for_device: Option<i64>,
    },
}

/// A value relative to its limits.
#[derive(Debug, Clone)]
struct ValueRecipe {
    /// 0 is the lower limit and 100 the upper, each moved inward by any guard band.
    percent: i64,
    /// A small step from there, as digits and decimal places.
    nudge: (i64, u32),
    variation: MeasurementVariant,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum MeasurementVariant {
    Plain,
    NoUnit,
    OtherUnit,
    Reported(ReportedStatus),
    WithExtremes,
    WithFeatureSize,
    WithBonus,
    Excluded,
    MeasuredTwice,
    Unmeasured,
}

fn thousandths(count: i64) -> Decimal {
    Decimal::new(count, 3)
}

fn any_design() -> impl Strategy<Value = Design> {
    let size = (
        select(vec!["mm", "in"]),
        1_000..900_000_i64,
        prop::option::weighted(0.9, -300..=0_i64),
        prop::option::weighted(0.9, 1..=300_i64),
        prop_oneof![9 => Just(DimensionRole::Required), 1 => Just(DimensionRole::Basic)],
    );
    let zone = (
        prop::option::weighted(0.9, select(vec![MaterialSide::Internal, MaterialSide::External])),
        select(vec![
            CharacteristicKind::Position,
            CharacteristicKind::Position,
            CharacteristicKind::Flatness,
            CharacteristicKind::SurfaceProfile,
        ]),
        prop_oneof![1 => Just(0), 9 => 1..500_i64],
        prop::option::weighted(
            0.7,
            select(vec![Modifier::MaximumMaterial, Modifier::LeastMaterial]),
        ),
        prop::option::weighted(0.2, 0..200_i64),
    );
    let uncertainty = |probability| prop::option::weighted(probability, 1..30_i64);
    let guard_band = (uncertainty(0.85), uncertainty(0.4))
        .prop_map(|(for_part, for_device)| RuleRecipe::GuardBand { for_part, for_device });
    let rule = prop_oneof![3 => Just(RuleRecipe::Simple), 2 => Just(RuleRecipe::Rounding), 3 => guard_band];
    (size, zone, rule).prop_map(|(size, zone, rule)| {
        let (unit, nominal, lower_deviation, upper_deviation, size_role) = size;
        let (side, zone_kind, zone_size, condition, max_bonus) = zone;
        Design {
            unit,
            nominal,
            lower_deviation,
            upper_deviation,
            size_role,
            side,
            zone_kind,
            zone_size,
            condition,
            max_bonus,
            rule,
        }
    })
}

fn any_value() -> impl Strategy<Value = ValueRecipe> {
    let percent = prop_oneof![5 => 1..100_i64, 2 => Just(0), 2 => Just(100), 1 => -50..200_i64];
    // The steps lie on both sides of the fast path's margin, and of the 18 places that it can hold.
    let nudge = (-2..=2_i64, select(vec![3, 6, 8, 9, 10, 15, 18, 20]));
    let unusual_variant = select(vec![
        MeasurementVariant::NoUnit,
        MeasurementVariant::OtherUnit,
        MeasurementVariant::Reported(ReportedStatus::Pass),
        MeasurementVariant::Reported(ReportedStatus::Fail),
        MeasurementVariant::Reported(ReportedStatus::SystemError),
        MeasurementVariant::WithExtremes,
        MeasurementVariant::WithFeatureSize,
        MeasurementVariant::WithBonus,
        MeasurementVariant::Excluded,
        MeasurementVariant::MeasuredTwice,
        MeasurementVariant::Unmeasured,
    ]);
    let variation = prop_oneof![3 => Just(MeasurementVariant::Plain), 1 => unusual_variant];
    (percent, nudge, variation).prop_map(|(percent, nudge, variation)| ValueRecipe {
        percent,
        nudge,
        variation,
    })
}

impl ValueRecipe {
    fn plain(percent: i64, nudge: (i64, u32)) -> Self {
        Self { percent, nudge, variation: MeasurementVariant::Plain }
    }

    /// Whether it is on a limit, or so near one that only exact arithmetic can tell the side.
    fn is_borderline(&self) -> bool {
        let (digits, places) = self.nudge;
        self.variation == MeasurementVariant::Plain
            && matches!(self.percent, 0 | 100)
            && (digits == 0 || places >= 10)
    }

    fn is_well_inside(&self) -> bool {
        self.variation == MeasurementVariant::Plain && (5..=95).contains(&self.percent)
    }

    fn value_between(&self, lower: &Decimal, upper: &Decimal) -> Decimal {
        let from_lower = &(upper - lower) * &Decimal::new(self.percent, 2);
        let (digits, places) = self.nudge;
        (&(lower + &from_lower) + &Decimal::new(digits, places)).without_trailing_zeros()
    }
}

impl Design {
    /// A hole of 10 ±0.1 with a position of 0.05.
    fn hole(condition: Option<Modifier>) -> Self {
        Self {
            unit: "mm",
            nominal: 10_000,
            lower_deviation: Some(-100),
            upper_deviation: Some(100),
            size_role: DimensionRole::Required,
            side: Some(MaterialSide::Internal),
            zone_kind: CharacteristicKind::Position,
            zone_size: 50,
            condition,
            max_bonus: None,
            rule: RuleRecipe::Simple,
        }
    }

    fn unit(&self) -> Unit {
        Unit::from_name(self.unit).unwrap()
    }

    fn ledger(&self) -> Ledger {
        let tolerance = Tolerance::Deviations {
            lower: self.lower_deviation.map(thousandths),
            upper: self.upper_deviation.map(thousandths),
        };
        let mut dimension =
            Dimension::new(self.unit(), Some(thousandths(self.nominal)), Some(tolerance));
        dimension.role = self.size_role;
        let size =
            Requirement::new(CharacteristicKind::Diameter, Control::Dimension(Box::new(dimension)));

        let length = |count| Quantity { value: thousandths(count), unit: self.unit() };
        let mut zone = ToleranceZone::new(length(self.zone_size), ZoneShape::Width, [].into());
        zone.max_size = self.max_bonus.map(|bonus| length(self.zone_size + bonus));
        let mut geometric_tolerance =
            Requirement::new(self.zone_kind, Control::Zone(Box::new(zone)));
        geometric_tolerance.modifiers.extend(self.condition.clone());

        let feature = Arc::new(Feature {
            id: "1".to_owned(),
            feature_type: FeatureType::Cylinder,
            material_side: self.side,
            ..Feature::default()
        });
        let mut model = Model::default();
        for (name, requirement) in [("size", size), ("zone", geometric_tolerance)] {
            let sites = vec![MeasurementSite::from_features(vec![feature.clone()])];
            let mut annotation = Annotation::new(name.to_owned(), 1, vec![requirement], sites);
            annotation.name = Some(name.to_owned());
            model.annotations.push(annotation);
        }
        let mut ledger = Ledger::from_model(model, ModelFile::default(), Numbering::default());
        ledger.decision_rule = self.decision_rule();
        ledger
    }

    fn decision_rule(&self) -> DecisionRule {
        let (kind, for_part, for_device) = match self.rule {
            RuleRecipe::Simple => (DecisionRuleKind::Simple, None, None),
            RuleRecipe::Rounding => (DecisionRuleKind::Rounding, None, None),
            RuleRecipe::GuardBand { for_part, for_device } => {
                (DecisionRuleKind::GuardBand, for_part, for_device)
            }
        };
        let stated = for_part.map(|count| StatedUncertainty {
            characteristic_uuid: None,
            uncertainty: Quantity { value: thousandths(count), unit: self.unit() },
        });
        let millimeter = Unit::from_name("mm").unwrap();
        let device = for_device.map(|count| DeviceUncertainty {
            name: DEVICE_NAME.to_owned(),
            serial_number: None,
            base_mm: self.unit().convert(&thousandths(count), &millimeter).unwrap(),
            per_length: Decimal::default(),
            max_mm: None,
        });
        DecisionRule {
            kind,
            stated_uncertainties: Vec::from_iter(stated),
            equipment_file: None,
            devices: Vec::from_iter(device),
        }
    }

    /// The distance from each limit at which the part's uncertainty changes a verdict.
    fn guard_band(&self) -> Decimal {
        match self.rule {
            RuleRecipe::GuardBand { for_part: Some(count), .. } => thousandths(count),
            _ => Decimal::default(),
        }
    }

    /// The size and the zone's value. The zone's upper limit includes the bonus for that size.
    fn values(&self, recipes: &[ValueRecipe; 2]) -> [Decimal; 2] {
        let lower = thousandths(self.nominal + self.lower_deviation.unwrap_or(-100));
        let upper = thousandths(self.nominal + self.upper_deviation.unwrap_or(100));
        let guard_band = self.guard_band();
        let size =
            recipes[SIZE_INDEX].value_between(&(&lower + &guard_band), &(&upper - &guard_band));
        let is_hole = self.side == Some(MaterialSide::Internal);
        let bonus = match &self.condition {
            None => Decimal::default(),
            Some(_) if self.zone_kind == CharacteristicKind::SurfaceProfile => Decimal::default(),
            Some(condition) if is_hole == (*condition == Modifier::MaximumMaterial) => {
                &size - &lower
            }
            Some(_) => &upper - &size,
        };
        let max_bonus = self.max_bonus.map(thousandths).into_iter().fold(&upper - &lower, Ord::min);
        let allowed_zone =
            &thousandths(self.zone_size) + &bonus.clamp(Decimal::default(), max_bonus);
        [
            size,
            recipes[ZONE_INDEX].value_between(&Decimal::default(), &(&allowed_zone - &guard_band)),
        ]
    }

    fn readings(&self, recipes: &[ValueRecipe; 2]) -> Vec<ReportedMeasurement> {
        let values = self.values(recipes);
        let mut measurements = Vec::new();
        for item in [SIZE_INDEX, ZONE_INDEX] {
            let value = &values[item];
            let mut measurement = self.reading(item, value.clone());
            let details = |details| Some(Box::new(details));
            match recipes[item].variation {
                MeasurementVariant::Plain => {}
                MeasurementVariant::NoUnit => measurement.unit = None,
                MeasurementVariant::OtherUnit => {
                    let micrometer = Unit::from_name("um").unwrap();
                    measurement.value = self.unit().convert(value, &micrometer);
                    measurement.unit = Some(micrometer);
                }
                MeasurementVariant::Reported(status) => measurement.reported_status = Some(status),
                MeasurementVariant::WithExtremes => {
                    let max = Some(value + &thousandths(20));
                    measurement.details = details(MeasurementDetails {
                        min: Some(value.clone()),
                        max,
                        ..MeasurementDetails::default()
                    });
                }
                MeasurementVariant::WithFeatureSize => {
                    measurement.details = details(MeasurementDetails {
                        feature_size: Some(thousandths(self.nominal)),
                        ..MeasurementDetails::default()
                    });
                }
                MeasurementVariant::WithBonus => {
                    measurement.details = details(MeasurementDetails {
                        bonus: Some(thousandths(10)),
                        ..MeasurementDetails::default()
                    });
                }
                MeasurementVariant::Excluded => {
                    measurement.details = details(MeasurementDetails {
                        exclusion_reason: Some("dirt".to_owned()),
                        ..MeasurementDetails::default()
                    });
                }
                MeasurementVariant::MeasuredTwice => {
                    measurements.push(self.reading(item, value + &thousandths(5)))
                }
                MeasurementVariant::Unmeasured => continue,
            }
            measurements.push(measurement);
        }
        measurements
    }

    fn reading(&self, item: usize, value: Decimal) -> ReportedMeasurement {
        ReportedMeasurement {
            item_index: item,
            value: Some(value),
            unit: Some(self.unit()),
            ..ReportedMeasurement::default()
        }
    }
}

/// Stores one part for each list of measurements, and runs a query with and without the fast path.
fn run_both_ways(ledger: &Ledger, parts: Vec<Vec<ReportedMeasurement>>) -> [QueryOutput; 2] {
    let item =
        |name: &str| MeasuredItem { names: vec![name.to_owned()], ..MeasuredItem::default() };
    let mut results =
        ReportedResults { items: vec![item("size"), item("zone")], ..ReportedResults::default() };
    for (index, measurements) in parts.into_iter().enumerate() {
        let serial = Some(index.to_string());
        let mut inspection = Inspection { serial, measurements, ..Inspection::default() };
        inspection.traceability.device = (index % 2 == 0).then(|| DEVICE_NAME.to_owned());
        results.inspections.push(inspection);
    }
    let file = ResultsFile {
        path: "a.csv".to_owned(),
        sha256: "00".to_owned(),
        file_stem: "a".to_owned(),
        results,
        ..ResultsFile::default()
    };
    let store = SqliteStore::in_memory().unwrap();
    let outcomes = Importer::new(&store, ledger).unwrap().import(&[file]).unwrap();
    assert_eq!(outcomes[0].unmatched_count, 0);
    [QueryPaths::FastWherePossible, QueryPaths::ExactOnly]
        .map(|paths| SpcQuery::default().run_with(paths, &store, ledger).unwrap())
}

/// Everything must be identical, but for the zone with bonus and what is calculated from it. The
/// fast path adds the bonus in floating point, so those agree only to within rounding.
fn assert_same_statistics(fast: &ProcessStatistics, exact: &ProcessStatistics) {
    assert_eq!(fast.parts, exact.parts);
    assert_eq!(fast.decision_rules, exact.decision_rules);
    assert_eq!(fast.series.len(), exact.series.len());
    for (fast, exact) in fast.series.iter().zip(&exact.series) {
        let mut fast = fast.clone();
        assert_eq!(fast.observations.len(), exact.observations.len());
        for (a, b) in fast.observations.iter_mut().zip(&exact.observations) {
            if let (Some(fast_zone), Some(exact_zone)) = (a.allowed_tolerance, b.allowed_tolerance)
            {
                assert!((fast_zone - exact_zone).abs() < 1e-12, "{a:?} and {b:?}");
                a.allowed_tolerance = b.allowed_tolerance;
            }
        }
        assert_eq!(fast.observations, exact.observations);
        if exact.uses_tolerance_fraction {
            assert_eq!(fast.analysis.input.specification, exact.analysis.input.specification);
            let fractions = fast
                .analysis
                .input
                .values_less_origin
                .iter()
                .zip(&exact.analysis.input.values_less_origin);
            for ((a, b), observation) in fractions.zip(exact.numeric_observations()) {
                // Dividing by a small zone magnifies the rounding.
                let zone = observation.allowed_tolerance.unwrap_or(1.0);
                assert!((a - b).abs() * zone <= 1e-12 * b.abs().max(1.0), "{a} and {b}");
            }
            fast.analysis = exact.analysis.clone();
        }
        assert_eq!(format!("{fast:?}"), format!("{exact:?}"));
    }
}

#[test]
fn the_fast_path_gives_the_same_statistics_as_the_judge() {
    let config = Config { cases: CASE_COUNT, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]));
    let any_parts = prop::collection::vec([any_value(), any_value()], 1..=MAX_PARTS_PER_CASE);
    let [
        fast_parts,
        fast_parts_with_bonus,
        fast_parts_with_rounding,
        fast_parts_with_guard_band,
        judged_parts,
        failures,
    ] = [(); 6].map(|()| Cell::new(0));
    // The item, its limit, the side of that limit, and whether the zone has a bonus.
    let borderline_cases = RefCell::new(BTreeSet::new());
    let outcome = runner.run(&(any_design(), any_parts), |(design, recipes)| {
        let parts = recipes.iter().map(|recipes| design.readings(recipes)).collect();
        let [fast, exact] = run_both_ways(&design.ledger(), parts);
        assert_eq!(exact.fast_part_count, 0);
        assert_same_statistics(&fast.statistics, &exact.statistics);

        let series = &exact.statistics.series;
        fast_parts.update(|count| count + fast.fast_part_count);
        judged_parts.update(|count| count + fast.statistics.parts.len() - fast.fast_part_count);
        let has_bonus = series.iter().any(|series| series.uses_tolerance_fraction);
        for [size, zone] in &recipes {
            for (item, value, other_value) in [(SIZE_INDEX, size, zone), (ZONE_INDEX, zone, size)] {
                // Otherwise, the other value would send the part to the judge anyway.
                if value.is_borderline() && other_value.is_well_inside() {
                    let case = (item, value.percent, value.nudge.0.signum(), has_bonus);
                    borderline_cases.borrow_mut().insert(case);
                }
            }
        }
        match design.rule {
            RuleRecipe::Simple => {}
            RuleRecipe::Rounding => {
                fast_parts_with_rounding.update(|count| count + fast.fast_part_count)
            }
            RuleRecipe::GuardBand { .. } => {
                fast_parts_with_guard_band.update(|count| count + fast.fast_part_count)
            }
        }
        if has_bonus {
            fast_parts_with_bonus.update(|count| count + fast.fast_part_count);
        }
        failures.update(|count| {
            count + series.iter().map(|series| series.verdict_count(Verdict::Fail)).sum::<usize>()
        });
        Ok(())
    });
    outcome.unwrap();
    assert_eq!(borderline_cases.borrow().len(), 2 * 2 * 3 * 2, "{borderline_cases:?}");
    for (name, count) in [
        ("parts on the fast path", fast_parts),
        ("parts with bonus on the fast path", fast_parts_with_bonus),
        ("parts with rounding on the fast path", fast_parts_with_rounding),
        ("parts with a guard band on the fast path", fast_parts_with_guard_band),
        ("parts left to the judge", judged_parts),
        ("failed measurements", failures),
    ] {
        assert!(count.get() >= 50, "only {} {name}", count.get());
    }
}

#[test]
fn a_slightly_negative_zone_is_left_to_the_judge() {
    let design = Design::hole(None);
    for (digits, fast_part_count, verdict) in
        [(-1, 0, Verdict::NoVerdict), (0, 1, Verdict::Pass), (1, 1, Verdict::Pass)]
    {
        let parts = vec![vec![design.reading(ZONE_INDEX, Decimal::new(digits, 18))]];
        let [fast, exact] = run_both_ways(&design.ledger(), parts);
        assert_same_statistics(&fast.statistics, &exact.statistics);
        assert_eq!(fast.fast_part_count, fast_part_count);
        assert_eq!(fast.statistics.series[0].observations[0].verdict, verdict);
    }
}

#[test]
fn a_zone_at_its_limit_is_left_to_the_judge_however_large_the_size() {
    for condition in [None, Some(Modifier::MaximumMaterial), Some(Modifier::LeastMaterial)] {
        // Near 10⁹, neighboring doubles are 10⁻⁷ apart, which is more than the usual margin.
        for nominal in [10_000, 987_654_321_123] {
            let design = Design { nominal, ..Design::hole(condition.clone()) };
            let mut parts = Vec::new();
            for size_percent in [7, 33, 50, 91] {
                for digits in [-1, 0, 1] {
                    let size = ValueRecipe::plain(size_percent, (0, 0));
                    parts.push(design.readings(&[size, ValueRecipe::plain(100, (digits, 12))]));
                }
            }
            let [fast, _] = run_both_ways(&design.ledger(), parts);
            assert_eq!(fast.fast_part_count, 0);
            // Limits are inclusive, so one value in three fails.
            let zones = &fast.statistics.series[ZONE_INDEX];
            assert_eq!(
                [Verdict::Pass, Verdict::Fail].map(|verdict| zones.verdict_count(verdict)),
                [8, 4]
            );
        }
    }
}
