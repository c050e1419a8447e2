//! A part's requirements, and parts that are known to be good or bad. Lengths are in millimeters.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Size,
    Zone,
    Angle,
}

pub struct Characteristic {
    pub balloon: &'static str,
    pub name: &'static str,
    pub callout: &'static str,
    pub kind: Kind,
    pub nominal: f64,
    pub lower: f64,
    pub upper: f64,
}

const fn characteristic(
    balloon: &'static str,
    name: &'static str,
    callout: &'static str,
    kind: Kind,
    [nominal, lower, upper]: [f64; 3],
) -> Characteristic {
    Characteristic { balloon, name, callout, kind, nominal, lower, upper }
}

pub const CHARACTERISTICS: [Characteristic; 6] = [
    characteristic("1", "Bore", "Ø10 ±0.1", Kind::Size, [10.0, 9.9, 10.1]),
    characteristic("2", "Flatness", "⏥ 0.05", Kind::Zone, [0.0, 0.0, 0.05]),
    characteristic("3", "Width", "42.5 +0.05/-0.02", Kind::Size, [42.5, 42.48, 42.55]),
    characteristic("4", "Chamfer", "30° ±0.5°", Kind::Angle, [30.0, 29.5, 30.5]),
    characteristic("5", "Pin", "Ø6 +0.035/+0.022", Kind::Size, [6.0, 6.022, 6.035]),
    characteristic("6", "Position", "⌖ ⌀0.2 A B", Kind::Zone, [0.0, 0.0, 0.2]),
];

pub fn balloon_list() -> String {
    let rows = CHARACTERISTICS.iter().map(|item| format!("{},{}\n", item.balloon, item.callout));
    format!("Balloon,Requirement\n{}", rows.collect::<String>())
}

pub struct Part {
    pub serial: String,
    pub is_good: bool,
    /// The readings of each characteristic.
    pub readings: Vec<Vec<f64>>,
}

impl Characteristic {
    pub fn accepts(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }

    /// Values keep a tenth of the width from each limit, so that rounding cannot change their side.
    fn random_value(&self, is_good: bool, rng: &mut Rng) -> f64 {
        let width = self.upper - self.lower;
        let excess = width * (0.1 + rng.f64().powi(3) * 3.0);
        let value = match is_good {
            true => self.lower + width * (0.1 + 0.8 * rng.f64()),
            false if self.kind == Kind::Zone || rng.bool() => self.upper + excess,
            false => self.lower - excess,
        };
        (value * 1000.0).round() / 1000.0
    }
}

impl Part {
    /// A bad part has one bad reading, which is the hardest to find.
    pub fn random(serial: String, is_good: bool, reading_count: usize, rng: &mut Rng) -> Self {
        let bad_reading = (rng.usize(..CHARACTERISTICS.len()), rng.usize(..reading_count));
        let mut readings = Vec::new();
        for (index, item) in CHARACTERISTICS.iter().enumerate() {
            let values = (0..reading_count)
                .map(|reading| item.random_value(is_good || (index, reading) != bad_reading, rng));
            readings.push(values.collect());
        }
        Self { serial, is_good, readings }
    }
}
