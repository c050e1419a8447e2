//! The tolerance of an entry: `±.01`, `+0.2/-0.1`, `±1/64`, `±0°30'` or `JS13`.

use hextag_model::{Decimal, Deviations, QuantityKind, RuleTolerance, Unit};

use super::cursor::Cursor;
use super::vocabulary::{INCHES, MILLIMETERS};

/// As many as a typed callout keeps of a repeating decimal.
const MAX_PLACES: u32 = 12;

#[derive(Debug, Clone)]
pub(super) struct TypedTolerance {
    pub tolerance: RuleTolerance,
    pub is_signed: bool,
}

impl TypedTolerance {
    pub fn unit(&self) -> Option<&Unit> {
        if let RuleTolerance::Deviations(_, unit) = &self.tolerance { unit.as_ref() } else { None }
    }

    pub fn measures(&self, quantity_kind: QuantityKind) -> bool {
        self.unit().is_some_and(|unit| unit.quantity_kind() == quantity_kind)
    }
}

pub(super) fn parse_tolerance(cursor: &mut Cursor) -> Option<TypedTolerance> {
    let signed = cursor
        .try_parse(parse_class)
        .or_else(|| cursor.try_parse(parse_plus_minus))
        .or_else(|| cursor.try_parse(parse_two_deviations));
    let is_signed = signed.is_some();
    let tolerance = signed.or_else(|| cursor.try_parse(parse_symmetric))?;
    // The envelope requirement changes no limit. It stays in the text of the rule.
    cursor.eat(&["Ⓔ", "(E)"]);
    Some(TypedTolerance { tolerance, is_signed })
}

fn parse_plus_minus(cursor: &mut Cursor) -> Option<RuleTolerance> {
    cursor.expect(&["±"])?;
    parse_symmetric(cursor)
}

fn parse_symmetric(cursor: &mut Cursor) -> Option<RuleTolerance> {
    let (value, unit) = parse_amount(cursor).filter(|(value, _)| !value.is_zero())?;
    Some(RuleTolerance::Deviations(Deviations::symmetric(value), unit))
}

/// Only a class that is the same for holes and shafts can be a general tolerance.
fn parse_class(cursor: &mut Cursor) -> Option<RuleTolerance> {
    let is_half_grade = cursor.eat(&["±IT", "± IT"]);
    if !is_half_grade {
        cursor.expect(&["JS"])?;
    }
    let grade = cursor.integer().filter(|grade| (1..=18).contains(grade))?;
    if is_half_grade {
        cursor.expect(&["/2"])?;
    } else {
        cursor.eat(&[&format!("/JS{grade}")]);
    }
    Some(RuleTolerance::Class(format!("js{grade}")))
}

fn parse_two_deviations(cursor: &mut Cursor) -> Option<RuleTolerance> {
    let (first, first_unit) = parse_deviation(cursor)?;
    cursor.eat(&["/"]);
    let (second, second_unit) = parse_deviation(cursor)?;
    let (lower, upper) = if first < second { (first, second) } else { (second, first) };
    let is_around_nominal = lower < upper && lower <= Decimal::default() && !upper.is_negative();
    let have_one_unit = first_unit.is_none() || second_unit.is_none() || first_unit == second_unit;
    (is_around_nominal && have_one_unit)
        .then(|| RuleTolerance::Deviations(Deviations { lower, upper }, first_unit.or(second_unit)))
}

fn parse_deviation(cursor: &mut Cursor) -> Option<(Decimal, Option<Unit>)> {
    let is_negative = cursor.eat(&["-"]);
    let is_signed = is_negative || cursor.eat(&["+"]);
    let (value, unit) = parse_amount(cursor)?;
    (is_signed || value.is_zero()).then(|| (if is_negative { -&value } else { value }, unit))
}

fn parse_amount(cursor: &mut Cursor) -> Option<(Decimal, Option<Unit>)> {
    let value = cursor.try_parse(parse_fraction).or_else(|| cursor.number())?;
    let sixtieth = |value: &Decimal| value.divided_by(&Decimal::new(60, 0));
    let (degrees, minutes) = if cursor.eat(&["°", "DEG", "DEGREE", "DEGREES", "GRAD"]) {
        (value, number_before(cursor, &["'", "MIN"]).unwrap_or_default())
    } else if !cursor.sees(&["''"]) && cursor.eat(&["'", "MINUTES"]) {
        (Decimal::default(), value)
    } else {
        return Some((value, parse_length_unit(cursor)));
    };
    let seconds = number_before(cursor, &["\"", "''"]).unwrap_or_default();
    let fraction = sixtieth(&(&minutes + &sixtieth(&seconds)?))?;
    let fraction = fraction.rounded_to(MAX_PLACES).without_trailing_zeros();
    Some((&degrees + &fraction, Unit::from_name("deg")))
}

fn number_before(cursor: &mut Cursor, marks: &[&str]) -> Option<Decimal> {
    cursor.try_parse(|cursor| {
        let value = cursor.number()?;
        cursor.eat(marks).then_some(value)
    })
}

/// `1/64`, or `1-1/2` and `1 1/2`.
pub(super) fn parse_fraction(cursor: &mut Cursor) -> Option<Decimal> {
    let proper_fraction = |cursor: &mut Cursor| {
        let numerator = cursor.integer().filter(|&numerator| numerator > 0)?;
        cursor.expect(&["/"])?;
        let denominator = cursor.integer().filter(|&denominator| denominator > numerator)?;
        let value =
            Decimal::new(numerator.into(), 0).divided_by(&Decimal::new(denominator.into(), 0))?;
        Some(value.rounded_to(MAX_PLACES).without_trailing_zeros())
    };
    cursor.try_parse(proper_fraction).or_else(|| {
        let whole_number = cursor.integer().filter(|&whole_number| whole_number > 0)?;
        if cursor.rest.starts_with('-') {
            cursor.eat(&["-"]);
        }
        Some(&Decimal::new(whole_number.into(), 0) + &proper_fraction(cursor)?)
    })
}

/// The unit directly after a number. In `±0.1 MM: …` and `±0.1 IN ACCORDANCE`, there is none.
pub(super) fn parse_length_unit(cursor: &mut Cursor) -> Option<Unit> {
    cursor.try_parse(|cursor| {
        let mut name = cursor.choose(&[
            ("mm", MILLIMETERS),
            ("in", INCHES),
            ("in", &["\"", "''"]),
            ("um", &["UM", "MICRONS"]),
        ]);
        if name.is_none() && cursor.eat(&["IN"]) {
            let is_preposition =
                cursor.sees(&["ACCORDANCE"]) || cursor.sees(MILLIMETERS) || cursor.sees(INCHES);
            name = (!is_preposition).then_some("in");
        }
        Unit::from_name(name.filter(|_| !cursor.sees(&[":"]) || cursor.sees(&[": ±", ":±"]))?)
    })
}
