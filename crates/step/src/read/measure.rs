//! Values, each in its own unit and with its stated places.

use hextag_model::{Decimal, Measure, Quantity, Unit};

use super::Reader;
use super::schema::*;
use crate::error::Read;
use crate::part21::{Entity, Id, Value};

/// How many conversions may lie between a unit and an SI one.
const MAX_CONVERSIONS: usize = 8;
/// Units that are already known can form a chain of any length, and each adds its factor's digits.
const MAX_SIZE_DIGITS: usize = 300;
/// More stated places than this are not believed.
const MAX_PLACES: u32 = 15;
/// A change this small is what a binary number leaves, and no rounding.
const NOISE: f64 = 1e-9;

/// A measure as the file has it.
#[derive(Clone)]
pub(super) struct Stated {
    pub quantity: Quantity,
    /// How many decimals its callout shows.
    pub places: Option<u32>,
    /// Such as `maximum` and `basic`.
    pub qualifiers: Vec<String>,
}

impl Stated {
    /// The value that the callout shows, unless that is further than `slack` from the file's own.
    /// Without a `slack` it may be a twentieth of the value.
    pub fn shown(&self, slack: Option<f64>, doubts: &mut Vec<String>) -> Quantity {
        let Quantity { value, unit } = self.quantity.clone();
        let Some(places) = self.places else { return Quantity { value, unit } };
        let rounded = value.rounded(places);
        let change = (&rounded - &value).to_f64().abs();
        // The places of an angle are those of the degrees that its callout shows.
        let slack = if unit.name() == "rad" { Some(0.0) } else { slack };
        if change > slack.map_or(value.to_f64().abs() / 20.0, |slack| slack.max(NOISE)) {
            doubts.push(format!(
                "its value {value} is to be shown as {rounded}, which differs too much, so \
                 it was kept whole"
            ));
            return Quantity { value, unit };
        } else if change > NOISE {
            doubts.push(format!(
                "its value {value} was rounded to {rounded}, the places that its callout shows"
            ));
        }
        Quantity { value: rounded, unit }
    }

    /// The value in SI units, and what rounding would add to it.
    fn with_shift(&self) -> (f64, f64) {
        let Quantity { value, unit } = &self.quantity;
        let shift = self.places.map_or(0.0, |places| (&value.rounded(places) - value).to_f64());
        (value.to_f64() * unit.factor().to_f64(), shift * unit.factor().to_f64())
    }
}

/// How a dimension states its tolerance.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bounds {
    Limits,
    Deviations,
    Fit,
}

/// A nominal and its two bounds as their callout shows them. All are kept whole if rounding would
/// move the nominal or a limit by a quarter of the tolerance's width.
pub(super) fn shown_together(
    [nominal, lower, upper]: [Option<Stated>; 3],
    bounds: Bounds,
    doubts: &mut Vec<String>,
) -> [Option<Quantity>; 3] {
    let slack =
        match lower.as_ref().map(Stated::with_shift).zip(upper.as_ref().map(Stated::with_shift)) {
            _ if bounds == Bounds::Fit => Some(0.0),
            None => None,
            Some(((low, lower), (high, upper))) => {
                let own = nominal.as_ref().map_or(0.0, |nominal| nominal.with_shift().1);
                let carried = if bounds == Bounds::Deviations { own } else { 0.0 };
                let quarter = (high - low).abs() / 4.0 * (1.0 - NOISE);
                let is_safe = [own, carried + lower, carried + upper]
                    .iter()
                    .all(|shift| shift.abs() < quarter);
                Some(if is_safe { f64::INFINITY } else { 0.0 })
            }
        };
    // A deviation is a tolerance, and like any other may move by only a twentieth of itself.
    let of_bounds = slack.filter(|&slack| bounds != Bounds::Deviations || slack == 0.0);
    [(nominal, slack), (lower, of_bounds), (upper, of_bounds)]
        .map(|(stated, slack)| Some(stated?.shown(slack, doubts)))
}

impl Reader<'_> {
    pub(super) fn measure(&self, id: Id) -> Read<Stated> {
        let entity = self.file.get(id)?;
        let (value, unit) = self.value_and_unit(&entity, 0)?;
        let mut stated =
            Stated { quantity: tidy(value, unit), places: None, qualifiers: Vec::new() };
        let mut qualifiers = if entity.is("QUALIFIED_REPRESENTATION_ITEM") {
            entity.references(QUALIFIERS)
        } else {
            Vec::new()
        };
        for qualification in self.file.users("MEASURE_QUALIFICATION", at(2, "measure"), id)? {
            qualifiers.extend(qualification.references(at(3, "qualifiers")));
        }
        for qualifier in qualifiers {
            let qualifier = self.file.get(qualifier)?;
            let first = at(0, "value");
            match qualifier.parts[0].0.as_str() {
                "TYPE_QUALIFIER" => stated.qualifiers.push(qualifier.choice(first)),
                "VALUE_FORMAT_TYPE_QUALIFIER" => stated.places = places(qualifier.text(first)),
                "PRECISION_QUALIFIER" => {
                    stated.places =
                        qualifier.value(first).and_then(|value| value.digits()?.parse().ok())
                }
                _ => {}
            }
        }
        stated.places = stated.places.filter(|&places| places <= MAX_PLACES);
        Ok(stated)
    }

    /// A measure that must be of one kind, as its callout shows it.
    pub(super) fn quantity(
        &self,
        owner: &Entity,
        attribute: crate::part21::Attribute,
        of: Option<Measure>,
        doubts: &mut Vec<String>,
    ) -> Read<Quantity> {
        let measure = self.file.follow(owner, attribute)?;
        let quantity = self.measure(measure.id)?.shown(None, doubts);
        if of.is_some_and(|of| of != quantity.unit.measure()) {
            return Err(measure
                .fault(format_args!("is in {}, which is the wrong kind of unit", quantity.unit)));
        }
        Ok(quantity)
    }

    fn value_and_unit(&self, measure: &Entity, depth: usize) -> Read<(Decimal, Unit)> {
        // As a simple instance, a measure item has its name before them.
        let [value, unit] = match &measure.parts[..] {
            [(name, _)] if name == "MEASURE_REPRESENTATION_ITEM" => [at(1, "value"), at(2, "unit")],
            _ => [VALUE, UNIT],
        };
        let digits = measure
            .value(value)
            .and_then(Value::digits)
            .ok_or_else(|| measure.fault("has no value"))?;
        let value =
            digits.parse().map_err(|error| measure.fault(format_args!("is wrong: {error}")))?;
        Ok((value, self.unit(&self.file.follow(measure, unit)?, depth)?))
    }

    fn unit(&self, entity: &Entity, depth: usize) -> Read<Unit> {
        if let Some(known) = self.units.borrow().get(&entity.id) {
            return Ok(known.clone());
        }
        let unit = if entity.is("SI_UNIT") {
            si_unit(entity)?
        } else if !entity.is("CONVERSION_BASED_UNIT") {
            return Err(entity.fault("is no unit of length or angle"));
        } else if depth == MAX_CONVERSIONS {
            return Err(entity.fault("is a unit that is defined by itself"));
        } else {
            let (factor, base) =
                self.value_and_unit(&self.file.follow(entity, FACTOR)?, depth + 1)?;
            let (name, size) = (entity.text(UNIT_NAME), &factor * base.factor());
            if size.is_zero() || size.is_negative() {
                return Err(entity.fault("is a unit with no size"));
            } else if size.to_string().len() > MAX_SIZE_DIGITS {
                return Err(entity.fault(format_args!(
                    "is a unit whose size has more than {MAX_SIZE_DIGITS} digits"
                )));
            }
            let unit = Unit::sized(&name.to_lowercase(), base.measure(), size, Decimal::default());
            match Unit::named(name) {
                // Exporters give the degree to as few as four figures.
                Some(named)
                    if (named.factor().to_f64() / unit.factor().to_f64() - 1.0).abs() < 1e-3 =>
                {
                    named
                }
                Some(_) => {
                    return Err(
                        entity.fault(format_args!("is called {name}, but is {factor} {base}"))
                    );
                }
                None => unit,
            }
        };
        let unit = self.named_apart(unit);
        self.units.borrow_mut().insert(entity.id, unit.clone());
        Ok(unit)
    }

    /// A bill and a QIF file know a unit by its name, so one with none of its own is named for its size.
    fn named_apart(&self, unit: Unit) -> Unit {
        let name = unit.name().split_whitespace().collect::<Vec<_>>().join(" ");
        let called = |name: &str| {
            Unit::sized(name.trim(), unit.measure(), unit.factor().clone(), Decimal::default())
        };
        let mut names = self.unit_names.borrow_mut();
        let plain = called(&name);
        if !name.is_empty() && *names.entry(name.clone()).or_insert_with(|| plain.clone()) == plain
        {
            return plain;
        }
        called(&match unit.measure() {
            Measure::Length => format!("{name} ×{} mm", unit.factor() * &Decimal::new(1000, 0)),
            _ => format!("{name} ×{} rad", unit.factor()),
        })
    }

    /// The millimetres in a length of `representation`, and the degrees in an angle.
    pub(super) fn scale(&self, representation: Id) -> Option<(f64, f64)> {
        let read = || {
            let context = self.file.follow(&self.file.get(representation).ok()?, CONTEXT).ok()?;
            let units: Vec<_> = (context.references(UNITS).into_iter())
                .filter_map(|id| self.unit(&self.file.get(id).ok()?, 0).ok())
                .collect();
            let factor =
                |of| Some(units.iter().find(|unit| unit.measure() == of)?.factor().to_f64());
            Some((
                factor(Measure::Length)? * 1000.0,
                factor(Measure::Angle).unwrap_or(1.0).to_degrees(),
            ))
        };
        *self.scales.borrow_mut().entry(representation).or_insert_with(read)
    }
}

fn si_unit(entity: &Entity) -> Read<Unit> {
    let word = |attribute| entity.value(attribute).and_then(Value::word).unwrap_or_default();
    let measure = match word(SI_NAME) {
        "METRE" | "METER" => Measure::Length,
        "RADIAN" => Measure::Angle,
        other => {
            return Err(
                entity.fault(format_args!("is `{other}`, which is no unit of length or angle"))
            );
        }
    };
    let factor = match word(PREFIX) {
        "KILO" => Decimal::new(1000, 0),
        prefix => {
            let prefixes =
                [("", 0), ("DECI", 1), ("CENTI", 2), ("MILLI", 3), ("MICRO", 6), ("NANO", 9)];
            let known = prefixes.iter().find(|(known, _)| *known == prefix);
            Decimal::new(
                1,
                known.ok_or_else(|| entity.fault(format_args!("has the prefix `{prefix}`")))?.1,
            )
        }
    };
    let name = format!("{}{}", word(PREFIX), word(SI_NAME)).to_lowercase();
    Ok(Unit::sized(&name, measure, factor, Decimal::default()))
}

/// The 3 of `NR2 1.3` or `NR2S..3.3` (ISO 6093). `NR1` is a whole number.
fn places(format: &str) -> Option<u32> {
    if format.starts_with("NR1") {
        return Some(0);
    }
    format.strip_prefix("NR2")?.rsplit_once('.')?.1.trim().parse().ok()
}

/// Without what a conversion leaves, as in `0.750000000002999`; and in degrees, if that is what was typed.
fn tidy(value: Decimal, unit: Unit) -> Quantity {
    let short = |value: &Decimal| {
        Some(value.rounded(8).trimmed()).filter(|short| {
            short.places() <= 6
                && (short - value).to_f64().abs() <= 1e-9 * value.to_f64().abs().max(0.01)
        })
    };
    if let Some(degree) = Unit::named("deg").filter(|_| unit.name() == "rad")
        && let Some(value) = unit.convert(&value, &degree).as_ref().and_then(short)
    {
        return Quantity { value, unit: degree };
    }
    Quantity { value: short(&value).unwrap_or_else(|| value.trimmed()), unit }
}
