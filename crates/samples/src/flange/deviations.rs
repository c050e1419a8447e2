//! Simulated deviations of real flanges. Lengths are in whole micrometers (`um`).

use super::callouts::{Feature, FeatureShape};
use super::solid::Region;

/// The deviations of one feature of one part.
#[derive(Clone, Copy, Default)]
pub struct FeatureDeviations {
    /// A hole's diameter less its nominal.
    pub oversize_um: i64,
    /// How far a hole is from its true position, in X and Y.
    pub shift_um: [i64; 2],
    /// The flatness of a face, or the perpendicularity of a hole's axis.
    pub geometric_error_um: i64,
}

impl FeatureDeviations {
    /// The diameter of the zone about true position that holds the axis.
    pub fn position_um(&self) -> i64 {
        let [x, y] = self.shift_um;
        (2.0 * ((x * x + y * y) as f64).sqrt()).round() as i64
    }
}

/// The deviations of each of `features` on the part with this serial number.
pub fn simulate_part(features: &[Feature], serial: u32) -> Vec<FeatureDeviations> {
    let mut random = RandomGenerator(serial.into());
    let simulate = |feature: &Feature| match (&feature.shape, feature.region) {
        (FeatureShape::Plane { .. }, _) => FeatureDeviations {
            geometric_error_um: random.normal(55, 10).abs(),
            ..FeatureDeviations::default()
        },
        (_, Region::Hole(index)) => {
            let typical_deviations = FeatureDeviations {
                oversize_um: random.normal(100, 40),
                shift_um: [random.normal(40, 150), random.normal(-30, 150)],
                geometric_error_um: 0,
            };
            match (serial, index) {
                (1001, 2) => FeatureDeviations {
                    oversize_um: 150,
                    shift_um: [608, -456],
                    ..typical_deviations
                },
                (1002, 1) => FeatureDeviations { oversize_um: 342, ..typical_deviations },
                _ => typical_deviations,
            }
        }
        _ => FeatureDeviations {
            oversize_um: random.normal(70, 15),
            geometric_error_um: random.normal(24, 6).abs(),
            shift_um: [0; 2],
        },
    };
    features.iter().map(simulate).collect()
}

/// SplitMix64, so that the example is the same on every platform and in every release.
struct RandomGenerator(u64);

impl RandomGenerator {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed_bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed_bits = (mixed_bits ^ (mixed_bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed_bits ^ (mixed_bits >> 31)
    }

    /// The sum of twelve uniform values is close to normal, and has a variance of 1.
    fn normal(&mut self, mean: i64, std_dev: i64) -> i64 {
        let sum: f64 = (0..12).map(|_| (self.next() >> 32) as f64 / f64::from(u32::MAX)).sum();
        mean + ((sum - 6.0) * std_dev as f64).round() as i64
    }
}
