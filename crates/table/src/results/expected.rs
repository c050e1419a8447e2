//! The figures that a row is expected to have, which show what its other figures are.
//!
//! They are floating-point numbers, since they only choose a role or a hold. No verdict rests on them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_callout};
use hextag_measurement::{KnownRequirements, MeasuredItem, StatedLimits};
use hextag_model::{
    CharacteristicFamily, Decimal, Modifier, QuantityKind, Requirement, Unit,
    is_roughness_parameter,
};
use rustc_hash::FxHashMap;

use super::figures::Figure;
use super::named_scales::hardness_scales_in;

pub(super) const MILLIMETERS_PER_INCH: f64 = 25.4;
/// A result is seldom further outside its limits than this many times their width.
const MAX_WIDTHS_OUTSIDE: f64 = 10.0;
/// In a remark, where any figure may occur, only one this near to the limits is taken for a result.
const MAX_WIDTHS_OUTSIDE_IN_REMARK: f64 = 5.0;
/// The width that is supposed for a one-sided limit, as a fraction of that limit.
const ONE_SIDED_WIDTH_FRACTION: f64 = 0.1;

/// A converted limit is rounded by at most this fraction of the limits' width.
const MAX_ROUNDING_FRACTION: f64 = 0.02;
const USUAL_KEY_BYTES: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Expected {
    pub nominal: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub unit: Option<Unit>,
    pub is_zone: bool,
    pub is_profile: bool,
    may_have_bonus: bool,
    /// The numbers in the text of a requirement that has no limits, such as a thread.
    numbers_in_text: Rc<[f64]>,
    is_thread: bool,
    /// The limits that a note has in its words.
    mentioned_limits: Rc<[Self]>,
    /// The word by which a remark names this kind of requirement, such as `ra` or `flatness`.
    kind_word: Option<Rc<str>>,
}

impl Expected {
    fn from_requirement(requirement: &Requirement) -> Self {
        let dimension = requirement.dimension();
        let (lower, upper) = dimension.map(|dimension| dimension.limits()).unwrap_or_default();
        let zone_size = requirement.zone().map(|zone| &zone.size);
        Self {
            nominal: dimension
                .and_then(|dimension| dimension.nominal.as_ref())
                .map(Decimal::to_f64),
            lower: lower.as_ref().map(Decimal::to_f64),
            upper: upper.as_ref().or(zone_size).map(Decimal::to_f64),
            unit: requirement.unit().cloned(),
            is_zone: zone_size.is_some(),
            numbers_in_text: if dimension.is_none() && zone_size.is_none() {
                numbers_in(&requirement.to_string()).into()
            } else {
                Rc::default()
            },
            mentioned_limits: mentioned_limits(requirement),
            is_thread: requirement.kind.family() == CharacteristicFamily::Thread,
            kind_word: kind_word(requirement),
            is_profile: requirement.kind.family() == CharacteristicFamily::Profile,
            may_have_bonus: [Modifier::MaximumMaterial, Modifier::LeastMaterial]
                .iter()
                .any(|modifier| requirement.has_modifier(modifier)),
        }
    }

    pub fn from_stated_limits(limits: &StatedLimits) -> Self {
        let [nominal, lower, upper] = [&limits.nominal, &limits.lower, &limits.upper]
            .map(|number| number.as_ref().map(Decimal::to_f64));
        Self { nominal, lower, upper, unit: limits.unit.clone(), ..Self::default() }
    }

    pub fn has_limits(&self) -> bool {
        self.lower.is_some() || self.upper.is_some()
    }

    /// Whether the limits are equal, but for the rounding of a conversion.
    pub fn has_same_limits(&self, other: &Self) -> bool {
        let width = self.upper.unwrap_or_default() - self.lower.unwrap_or_default();
        [(self.lower, other.lower), (self.upper, other.upper)].into_iter().all(
            |limits| match limits {
                (Some(limit), Some(other_limit)) => {
                    (limit - other_limit).abs() <= MAX_ROUNDING_FRACTION * width.abs()
                }
                (limit, other_limit) => limit == other_limit,
            },
        )
    }

    /// Whether a text is of another requirement, as `1/4-28 UNF` is beside `1/4-20 UNC`. It may leave
    /// numbers out or add some, but not both.
    pub fn is_contradicted_by(&self, text: &str) -> bool {
        if self.has_limits() {
            let figures = super::figures::figures_in(text);
            let is_restated =
                |expected: &Self| figures.iter().any(|&figure| expected.is_restated_by(figure));
            let has_fraction = figures.iter().any(|figure| figure.decimal_places > 0);
            return has_fraction
                && !is_restated(self)
                && !self.in_other_system().as_ref().is_some_and(is_restated);
        }
        let numbers = numbers_in(text);
        numbers.iter().any(|number| !self.numbers_in_text.contains(number))
            && self.numbers_in_text.iter().any(|number| !numbers.contains(number))
    }

    /// Whether a remark has an amount that fails the requirement, as `17 Nm` fails `20-25 Nm`. An
    /// amount in a unit of sizes may only say where something was measured.
    pub fn is_failed_by_amount_in(&self, remark: &str) -> bool {
        let is_in_unit_of_sizes =
            self.unit.as_ref().is_some_and(|unit| matches!(unit.name(), "mm" | "in" | "deg"));
        if is_in_unit_of_sizes {
            return false;
        }
        super::figures::amounts_in(remark).into_iter().any(|(figure, unit)| {
            let in_same_unit = || {
                let all_limits = std::iter::once(self).chain(self.mentioned_limits.iter());
                all_limits.filter(|limits| limits.unit.as_ref() == Some(&unit))
            };
            in_same_unit().next().is_some()
                && in_same_unit()
                    .all(|limits| limits.is_outside(figure.value) && !limits.is_restated_by(figure))
        })
    }

    /// Whether a result names another parameter of roughness, as `Ra 3.2` does for `Rz 6.3`.
    pub fn is_other_roughness_named_in(&self, text: &str) -> bool {
        let Some(own) = self.kind_word.as_deref().filter(|own| is_roughness_parameter(own)) else {
            return false;
        };
        let mut words = text.split(|c: char| !c.is_alphabetic());
        words.any(|word| is_roughness_parameter(word) && !word.eq_ignore_ascii_case(own))
    }

    /// Whether it is a hardness or a roughness, whose number means nothing without its scale.
    pub fn has_scale(&self) -> bool {
        self.unit.as_ref().is_some_and(Unit::is_hardness_scale)
            || self.kind_word.as_deref().is_some_and(is_roughness_parameter)
    }

    /// Whether a text names only other scales, as `Rockwell B` does beside `58-62 HRC`.
    pub fn is_other_scale_named_in(&self, text: &str) -> bool {
        let Some(own) = self.unit.as_ref().filter(|unit| unit.is_hardness_scale()) else {
            return self.is_other_roughness_named_in(text);
        };
        let scales = hardness_scales_in(text);
        !scales.is_empty() && !scales.iter().any(|scale| scale.is_comparable(own))
    }

    /// Whether a text names another thread, as the gage `M8x1 plug` does beside `M8x1.25`.
    pub fn is_other_thread_named_in(&self, text: &str) -> bool {
        if !self.is_thread {
            return false;
        }
        let text = text.to_uppercase().replace('×', "X").replace(" X ", "X");
        let words: Vec<_> = text.split([' ', '(', ')', ';']).collect();
        words.iter().enumerate().any(|(index, word)| {
            let is_followed_by = |starts: &[&str]| {
                let next_word = words.get(index + 1).unwrap_or(&"");
                starts.iter().any(|start| next_word.starts_with(start))
            };
            let is_gage = is_followed_by(&["PLUG", "RING", "GO", "THREAD"]);
            // `M12` alone may be the number of a micrometer.
            let is_metric = word.strip_prefix('M').is_some_and(|size| {
                size.starts_with(|c: char| c.is_ascii_digit()) && (size.contains('X') || is_gage)
            });
            let is_unified = word.starts_with(|c: char| c.is_ascii_digit() || c == '#')
                && word.contains('-')
                && (is_followed_by(&["UN", "NPT"]) || word.contains('/') && is_gage);
            (is_metric || is_unified) && self.is_contradicted_by(word)
        })
    }

    pub fn is_length(&self) -> bool {
        self.unit.as_ref().is_some_and(|unit| unit.quantity_kind() == QuantityKind::Length)
    }

    /// Whether a value shows its own unit, because it would be far from the limits in any other.
    pub fn is_size(&self) -> bool {
        self.lower.is_some_and(|lower| lower > 0.0) && self.upper.is_some()
    }

    /// The same figures in another unit, if they can be converted to it.
    pub fn in_unit(&self, unit: &Unit) -> Self {
        let Some(own_unit) = &self.unit else { return self.clone() };
        let factor = own_unit.convert_difference(&Decimal::new(1, 0), unit);
        let Some((factor, offset)) = factor.zip(own_unit.convert(&Decimal::default(), unit)) else {
            return self.clone();
        };
        let (factor, offset) = (factor.to_f64(), offset.to_f64());
        let [nominal, lower, upper] =
            [self.nominal, self.lower, self.upper].map(|number| Some(number? * factor + offset));
        Self { nominal, lower, upper, unit: Some(unit.clone()), ..self.clone() }
    }

    /// The same figures in inches if they are in millimeters, and the reverse.
    pub fn in_other_system(&self) -> Option<Self> {
        let other_name = match self.unit.as_ref()?.name() {
            "mm" => "in",
            "in" => "mm",
            _ => return None,
        };
        Some(self.in_unit(&Unit::from_name(other_name)?))
    }

    /// The figures in the unit that a row states, or else in the one that its value suggests.
    pub fn in_unit_of_row(&self, unit: Option<&Unit>, value: Option<f64>) -> Self {
        if let Some(unit) = unit {
            return self.in_unit(unit);
        }
        match value.filter(|&value| self.is_size() && !self.is_near(value)) {
            Some(value) => self.in_other_system().filter(|other| other.is_near(value)),
            None => None,
        }
        .unwrap_or_else(|| self.clone())
    }

    /// How many times the limits' width a number is outside them. It is 0 inside.
    fn widths_outside(&self, number: f64) -> Option<f64> {
        let (excess, width) = match (self.lower, self.upper) {
            (Some(lower), Some(upper)) => ((lower - number).max(number - upper), upper - lower),
            (None, Some(upper)) if self.is_zone => (number.abs() - upper, upper),
            (None, Some(upper)) => (number - upper, upper.abs()),
            (Some(lower), None) => (lower - number, ONE_SIDED_WIDTH_FRACTION * lower.abs()),
            (None, None) => return None,
        };
        let is_inside = excess <= 1e-9 * number.abs().max(1.0);
        Some(if is_inside { 0.0 } else { excess / width.max(f64::MIN_POSITIVE) })
    }

    pub fn is_outside(&self, number: f64) -> bool {
        self.widths_outside(number).is_some_and(|widths| widths > 0.0)
    }

    /// Whether a value fails, whatever its bonus.
    pub fn surely_fails(&self, number: f64) -> bool {
        !self.may_have_bonus && self.is_outside(number)
    }

    pub fn is_near(&self, number: f64) -> bool {
        self.widths_outside(number).is_some_and(|widths| widths <= MAX_WIDTHS_OUTSIDE)
    }

    pub fn is_just_outside(&self, number: f64) -> bool {
        self.widths_outside(number)
            .is_some_and(|widths| widths > 0.0 && widths <= MAX_WIDTHS_OUTSIDE_IN_REMARK)
    }

    /// The nominal, or 0 for a zone.
    pub fn origin(&self) -> Option<f64> {
        if self.is_zone { Some(0.0) } else { self.nominal }
    }

    pub fn middle(&self) -> Option<f64> {
        Some(self.lower?.midpoint(self.upper?))
    }

    /// Whether a figure only repeats the requirement: its nominal, a limit or a tolerance.
    pub fn is_restated_by(&self, figure: Figure) -> bool {
        let deviation = |limit: Option<f64>| Some(limit? - self.origin()?);
        let half_zone = self.upper.filter(|_| self.is_profile).map(|size| size / 2.0);
        let has_zero = self.is_zone || self.lower.is_none();
        let restatements = [
            self.nominal,
            self.lower,
            self.upper,
            self.middle(),
            deviation(self.upper),
            deviation(self.lower),
            deviation(self.lower).map(f64::abs),
            half_zone,
            half_zone.map(|half| -half),
            has_zero.then_some(0.0),
        ];
        restatements.into_iter().flatten().any(|number| figure.equals(number))
    }
}

fn mentioned_limits(requirement: &Requirement) -> Rc<[Expected]> {
    let hextag_model::Control::Text(text) = &requirement.control else { return Rc::default() };
    let to_expected = |mention: hextag_callout::MentionedLimits| Expected {
        lower: mention.limits.lower.as_ref().map(Decimal::to_f64),
        upper: mention.limits.upper.as_ref().map(Decimal::to_f64),
        unit: mention.unit,
        ..Expected::default()
    };
    hextag_callout::find_mentioned_limits(text).into_iter().map(to_expected).collect()
}

/// Only a requirement with one limit needs it, since a size shows itself by its figure.
fn kind_word(requirement: &Requirement) -> Option<Rc<str>> {
    let name = match requirement.dimension() {
        Some(dimension) => dimension.label.as_deref()?,
        None => requirement.zone().and(requirement.kind.name().rsplit('_').next())?,
    };
    Some(name.to_lowercase().into())
}

/// Every number, even inside a name such as `M8x1.25`. A leading count such as `4X` is left out.
fn numbers_in(text: &str) -> Vec<f64> {
    let is_count = |word: &str| {
        word.strip_suffix(['X', 'x']).is_some_and(|count| count.parse::<u16>().is_ok())
    };
    let text = text
        .split_once(' ')
        .filter(|(first_word, _)| is_count(first_word))
        .map_or(text, |(_, rest)| rest);
    let runs = text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',');
    runs.filter_map(|run| run.trim_end_matches(['.', ',']).replace(',', ".").parse().ok()).collect()
}

/// Looks up what the ledger expects for the names in a table, once for each name.
pub(super) struct Expectations<'a> {
    requirements: &'a dyn KnownRequirements,
    expected_by_names: RefCell<FxHashMap<String, Option<Rc<Expected>>>>,
    expected_by_callout: RefCell<FxHashMap<String, Option<Rc<Expected>>>>,
    sizes: OnceCell<Vec<Expected>>,
}

impl<'a> Expectations<'a> {
    pub fn new(requirements: &'a dyn KnownRequirements) -> Self {
        Self {
            requirements,
            expected_by_names: RefCell::default(),
            expected_by_callout: RefCell::default(),
            sizes: OnceCell::new(),
        }
    }

    pub fn for_item(&self, item: &MeasuredItem) -> Option<Rc<Expected>> {
        let names = [&item.uuids, &item.balloon_labels, &item.names]
            .map(|names| names.iter().map(String::as_str));
        self.for_names(names)
    }

    /// `names` has an item's UUIDs, its balloon labels and its names.
    pub fn for_names<'n>(
        &self,
        names: [impl Iterator<Item = &'n str> + Clone; 3],
    ) -> Option<Rc<Expected>> {
        let mut key = String::with_capacity(USUAL_KEY_BYTES);
        for names_of_kind in names.clone() {
            key.extend(names_of_kind.flat_map(|name| [name, "\n"]).chain(["\t"]));
        }
        let look_up = || {
            let [uuids, balloon_labels, names] =
                names.map(|names| names.map(String::from).collect());
            let item = MeasuredItem { uuids, balloon_labels, names, ..MeasuredItem::default() };
            self.requirements.named_by(&item).map(Expected::from_requirement).map(Rc::new)
        };
        self.expected_by_names.borrow_mut().entry(key).or_insert_with(look_up).clone()
    }

    /// `label` may be a tag, a balloon number, a UUID or a name.
    pub fn for_label(&self, label: &str) -> Option<Rc<Expected>> {
        self.for_item(&MeasuredItem {
            balloon_labels: vec![label.to_owned()],
            ..MeasuredItem::default()
        })
    }

    /// The limits of a text such as `⌀88 +0.1/0`, as its own figures give them.
    pub fn for_callout(&self, text: &str) -> Option<Rc<Expected>> {
        if let Some(expected) = self.expected_by_callout.borrow().get(text) {
            return expected.clone();
        }
        let defaults = CalloutDefaults {
            unit: &Unit::from_name("mm")?,
            decimal_marks: DecimalMarks::seen_in(text),
        };
        let expected = match parse_callout(text, defaults).map(|callout| callout.facets).as_deref()
        {
            Ok([requirement]) => Some(Expected::from_requirement(requirement))
                .filter(Expected::has_limits)
                .map(Rc::new),
            _ => None,
        };
        self.expected_by_callout.borrow_mut().insert(text.to_owned(), expected.clone());
        expected
    }

    fn all(&self) -> &[Expected] {
        self.sizes.get_or_init(|| {
            self.requirements.all().into_iter().map(Expected::from_requirement).collect()
        })
    }

    /// Whether the ledger has a hardness, and none in any of `scales`. False if there are no scales.
    pub fn are_all_other_scales(&self, scales: &[Unit]) -> bool {
        if scales.is_empty() {
            return false;
        }
        let units = self.all().iter().filter_map(|expected| expected.unit.as_ref());
        let mut required = units.filter(|unit| unit.is_hardness_scale()).peekable();
        required.peek().is_some()
            && required.all(|unit| !scales.iter().any(|scale| scale.is_comparable(unit)))
    }

    pub fn note_texts(&self) -> Vec<&str> {
        let mut texts = Vec::new();
        for requirement in self.requirements.all() {
            if let hextag_model::Control::Text(text) = &requirement.control {
                texts.push(text.as_str());
            }
        }
        texts
    }

    /// Whether a figure that belongs to no row looks like a size that has failed.
    pub fn looks_like_failed_size(&self, figure: Figure) -> bool {
        let sizes = || self.all().iter().filter(|expected| expected.is_size());
        sizes().any(|size| size.is_just_outside(figure.value))
            && sizes().all(|size| size.is_outside(figure.value))
            && !self.is_restated_by(figure)
    }

    /// Whether a figure fails every requirement of a kind that `words` name, as `Ra 2.4` does if
    /// the only roughness is `Ra 1.6`.
    pub fn fails_kind_named_in(&self, words: &[String], figure: Figure) -> bool {
        let is_named = |expected: &&Expected| {
            expected.kind_word.as_ref().is_some_and(|kind| words.iter().any(|word| *word == **kind))
        };
        let named = || self.all().iter().filter(is_named);
        named().any(|expected| expected.is_near(figure.value))
            && named().all(|expected| expected.is_outside(figure.value))
            && !self.is_restated_by(figure)
    }

    pub fn is_restated_by(&self, figure: Figure) -> bool {
        self.all().iter().any(|expected| expected.is_restated_by(figure))
    }
}
