//! How far a device must reach for a requirement, and how accurate it must be.

use hextag_model::equipment::{Device, Situation};
use hextag_model::{Form, Measure};

/// Lets a ratio or a reach that is met exactly survive floating point.
const SLACK: f64 = 1e-9;

/// What is asked of a device. Lengths are in millimetres.
pub(super) struct Demand {
    /// The length that is measured.
    length: Option<f64>,
    /// The least and the most that a good part may measure.
    limits: [Option<f64>; 2],
    /// The width of the tolerance, or why it has none.
    tolerance: Result<f64, &'static str>,
}

/// With no more digits than a message needs.
fn short(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

impl Demand {
    pub fn of(situations: &[Situation]) -> Self {
        let requirement = situations[0].requirement;
        // A circle's length is the way around it.
        let span = |at: &Situation| match at.feature {
            Some(feature) if feature.form == Form::Circle => feature.size,
            _ => at.length,
        };
        let spans = || situations.iter().filter_map(span);
        let longest = spans().reduce(f64::max);
        if let Some(zone) = requirement.zone() {
            // A datum may be anywhere on the part.
            let across = situations[0].part_size.filter(|_| !zone.datums.is_empty());
            let length = across.map(|[x, y, z]| x.hypot(y).hypot(z)).or(longest);
            let size = Some(zone.unit.millimetres(&zone.size)).filter(|size| *size > 0.0);
            return Self {
                length,
                limits: [None; 2],
                tolerance: size.ok_or("its tolerance is all bonus"),
            };
        }
        let Some(dimension) = requirement.dimension() else {
            return Self {
                length: longest,
                limits: [None; 2],
                tolerance: Err("it has no limits in numbers"),
            };
        };
        let (unit, (lower, upper)) = (&dimension.unit, dimension.limits());
        let width = (lower.as_ref().zip(upper.as_ref()))
            .map(|(lower, upper)| (upper - lower).to_f64() * unit.factor().to_f64())
            .ok_or("it does not have two limits");
        match unit.measure() {
            Measure::Length => {
                let size = dimension.nominal.as_ref().or(upper.as_ref()).or(lower.as_ref());
                let length = size.map(|size| unit.millimetres(size).abs()).or(longest);
                Self {
                    length,
                    limits: [lower, upper].map(|limit| Some(unit.millimetres(&limit?).abs())),
                    tolerance: width.map(|metres| metres * 1000.0),
                }
            }
            // An angle's tolerance is the arc that it sweeps at the end of its shorter side.
            Measure::Angle => {
                let arm = spans().reduce(f64::min).ok_or("the length of its sides is not known");
                Self {
                    length: longest,
                    limits: [None; 2],
                    tolerance: width.and_then(|radians| Ok(radians * arm?)),
                }
            }
            _ => Self {
                length: longest,
                limits: [None; 2],
                tolerance: Err("it is no length or angle"),
            },
        }
    }

    pub fn reach(
        &self,
        device: &Device,
        part: Option<[f64; 3]>,
        doubts: &mut Vec<String>,
    ) -> Result<(), String> {
        let name = &device.name;
        let sides = |all: &[f64]| {
            all.iter()
                .map(|it| ((it * 10.0).round() / 10.0).to_string())
                .collect::<Vec<_>>()
                .join(" × ")
        };
        let lengths = || self.limits.into_iter().chain([self.length]).flatten();
        match (&device.reach[..], part, lengths().reduce(f64::max)) {
            // It is made to the size.
            ([], ..) if device.is_of("GAGE") => {}
            ([], ..) => doubts.push(format!("the reach of {name} is not known")),
            (room @ [_, _, _], Some(part), _) => {
                if part.iter().zip(room).any(|(side, room)| *side > room + SLACK) {
                    let (part, room) = (sides(&part), sides(room));
                    return Err(format!("the part, {part} mm, does not fit in its {room} mm"));
                }
            }
            ([most, ..], _, Some(length)) if length > most + SLACK => {
                return Err(format!("it reaches {} mm, not {} mm", short(*most), short(length)));
            }
            ([_, _, _], None, _) => {
                doubts.push(format!("the part's size is not known, so it may not fit in {name}"));
            }
            (_, _, None) => doubts.push(format!("the length that {name} must reach is not known")),
            (_, _, Some(longest)) => {
                let length = lengths().fold(longest, f64::min);
                // A tracker's least is its distance from the part.
                let is_size = !device.is_of("UNIVERSAL_DEVICE");
                if let Some(least) = device.least.filter(|it| is_size && length + SLACK < *it) {
                    return Err(format!(
                        "it starts at {} mm, not {} mm",
                        short(least),
                        short(length)
                    ));
                }
            }
        }
        Ok(())
    }

    /// The tolerance as a multiple of the device's error, if both are known.
    pub fn accuracy(
        &self,
        device: &Device,
        least: f64,
        doubts: &mut Vec<String>,
    ) -> Result<Option<f64>, String> {
        let name = &device.name;
        let tolerance = match self.tolerance {
            Ok(tolerance) => tolerance,
            Err(why) => {
                doubts.push(format!("the accuracy of {name} was not checked: {why}"));
                return Ok(None);
            }
        };
        let test = |error: f64, what: &str| match tolerance / error {
            ratio if ratio + SLACK < least => Err(format!(
                "the tolerance of {} mm is {} times its {what} of {} mm, and {least} is needed",
                short(tolerance),
                ((ratio + SLACK) * 100.0).floor() / 100.0,
                short(error)
            )),
            ratio => Ok(Some(ratio).filter(|it| it.is_finite())),
        };
        // Nothing is more accurate than it can show.
        let shown = device.resolution.map(|step| test(step, "resolution")).transpose()?.flatten();
        let Some(accuracy) = device.accuracy else {
            doubts.push(format!("the accuracy of {name} is not known"));
            return Ok(None);
        };
        if self.length.is_none() && accuracy.share > 0.0 {
            doubts.push(format!("the error of {name} grows with a length that is not known"));
        }
        let ratio = test(accuracy.at(self.length.unwrap_or(0.0)), "error")?;
        Ok(ratio.into_iter().chain(shown).reduce(f64::min))
    }
}
