//! Works out the unit and the decimal mark of a drawing.

use hextag_callout::{DecimalMarks, leading_digits};
use hextag_model::Unit;
use hextag_sheet::Sheet;

use crate::drawn_scale::{SCALE_TOLERANCE, ViewScale};
use crate::ignored_text::IgnoredTextReason;
use crate::layout::{SheetLayout, parse_scale};
use crate::sheet_item::ItemContent;
use crate::words::{Words, is_decimal_number};

#[rustfmt::skip]
const MILLIMETER_WORDS: &[&str] = &[
    "MM", "MILLIMET*", "MILIMET*", "METRIC", "METRISCH", "ММ", "毫米",
];
const INCH_WORDS: &[&str] =
    &["INCH*", "ZOLL", "POUCE*", "PULGADA*", "POLLICI", "POLEGADA*", "IMPERIAL"];
#[rustfmt::skip]
const SUBJECT_WORDS: &[&str] = &[
    "DIM", "DIMS", "DIMENSION*", "DIMENSOES", "UNIT*", "UNIDAD*", "MEASUREMENTS", "SIZES", "MASSE",
    "BEMASSUNG*", "ABMESSUNGEN", "EINHEIT*", "COTES", "COTAS", "MEDIDAS", "QUOTE", "MISURE", "ROZMERY", "MATEN",
    "WYMIARY", "РАЗМЕРЫ", "单位", "單位", "単位",
];
/// The scales of ISO 5455 and those that are usual beside them. Each also has its inverse.
const USUAL_SCALES: [f64; 9] = [1.0, 2.0, 3.0, 4.0, 5.0, 8.0, 10.0, 20.0, 50.0];
/// The short sides of the sizes A4 to A0 (ISO 5457), in points.
const ISO_SHEET_WIDTHS: [f64; 5] = [595.3, 841.9, 1190.6, 1683.8, 2383.9];

/// How much more must speak for one unit than for the other.
const SURE_MARGIN: i32 = 3;
const SIGN_COUNT: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum LengthUnit {
    Millimeter,
    Inch,
    /// These two count only where the drawing states them.
    Centimeter,
    Meter,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SheetUnit {
    pub unit: Unit,
    pub doubt: Option<UnitDoubt>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnitDoubt {
    NotStated,
    /// A template often states a unit that its user did not draw in.
    Contradicted,
}

/// What one sheet shows of its unit.
pub(crate) struct UnitEvidence {
    stated: Vec<LengthUnit>,
    /// The unit in which the views are at the scale that the sheet states.
    to_scale: Option<LengthUnit>,
    /// Each kind of sign is positive if it speaks for millimeters, and negative for inches.
    signs: [i32; SIGN_COUNT],
    point_count: usize,
    comma_count: usize,
}

impl UnitEvidence {
    pub fn new(layout: &SheetLayout, view_scales: &[ViewScale], sheet: &Sheet) -> Self {
        let sheet_size = sheet.size;
        let mut stated = Vec::from_iter(layout.title_facts.unit().and_then(unit_of_field));
        let (mut point_count, mut comma_count, mut bare_point_count) = (0, 0, 0);
        let (mut thread_sign, mut tolerance_sign) = (0, 0);
        for item in &layout.items {
            if item.is_callout() {
                let is_in_number = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
                for number in item.text.split(|c| !is_in_number(c)).filter(|n| is_decimal_number(n))
                {
                    comma_count += usize::from(number.contains(',') && !number.starts_with(','));
                    point_count += usize::from(number.contains('.'));
                    bare_point_count += usize::from(number.starts_with('.'));
                }
                thread_sign += thread_sign_of(&item.text);
            } else if item.content != ItemContent::Ignored(IgnoredTextReason::RevisionTable) {
                let is_title_cell =
                    item.content == ItemContent::Ignored(IgnoredTextReason::TitleBlock);
                stated.extend(item.text.lines().filter_map(unit_of_statement));
                stated.extend(
                    unit_of_word(&Words::new(&item.text))
                        .filter(|_| is_title_cell && !item.text.contains(' ')),
                );
                if item.content == ItemContent::GeneralTolerances
                    && (item.text.contains("2768") || item.text.contains("mm"))
                {
                    tolerance_sign = 3;
                }
            }
        }
        let is_iso_sheet = ISO_SHEET_WIDTHS.iter().any(|width| {
            (sheet_size.min_side() - width).abs() < 3.0
                && (sheet_size.max_side() - width * 2f64.sqrt()).abs() < 3.0
        });
        let sheet_scale = layout.title_facts.scale().and_then(parse_scale);
        let to_scale = unit_by_scale(view_scales, |view| {
            Vec::from_iter(layout.views[view].scale.or(sheet_scale))
        });
        let usual_scales =
            |_| USUAL_SCALES.iter().flat_map(|&scale| [scale, 1.0 / scale]).collect();
        let scale_sign = match (to_scale, unit_by_scale(view_scales, usual_scales)) {
            (Some(unit), _) => 4 * unit.sign(),
            (None, unit) => 2 * unit.map_or(0, LengthUnit::sign),
        };
        // ASME Y14.5 leaves out the zero before the point of an inch value, and of no other.
        let style_sign =
            if bare_point_count >= 2 { -3 } else { 2 * i32::from(comma_count > point_count) };
        let signs = [
            scale_sign,
            style_sign,
            thread_sign.signum(),
            tolerance_sign,
            sign_of_tolerance_sizes(layout),
            i32::from(is_iso_sheet),
            -i32::from(bare_point_count == 1),
            sheet
                .is_in_inches
                .map_or(0, |is_in_inches| if is_in_inches { -SURE_MARGIN } else { SURE_MARGIN }),
        ];
        Self { stated, to_scale, signs, point_count, comma_count }
    }
}

impl LengthUnit {
    fn sign(self) -> i32 {
        match self {
            Self::Millimeter => 1,
            Self::Inch => -1,
            Self::Centimeter | Self::Meter => 0,
        }
    }

    fn to_unit(self) -> Unit {
        let name = match self {
            Self::Millimeter => "mm",
            Self::Inch => "in",
            Self::Centimeter => "cm",
            Self::Meter => "m",
        };
        Unit::from_name(name).unwrap_or_else(Unit::millimeter)
    }
}

/// The unit of each sheet. A sheet that states none has that of the others.
pub(crate) fn choose_units(sheets: &[UnitEvidence]) -> Vec<SheetUnit> {
    let all_stated: Vec<LengthUnit> =
        sheets.iter().flat_map(|sheet| sheet.stated.iter().copied()).collect();
    let common_statement = only_unit(&all_stated);
    let strongest = |kind: usize| {
        let signs = sheets.iter().map(|sheet| sheet.signs[kind]);
        signs.clone().max().unwrap_or(0).max(0) + signs.min().unwrap_or(0).min(0)
    };
    let balance: i32 = (0..SIGN_COUNT).map(strongest).sum();
    let likely = if balance < 0 { LengthUnit::Inch } else { LengthUnit::Millimeter };
    let mut units = Vec::new();
    for sheet in sheets {
        let (unit, doubt) = match (only_unit(&sheet.stated).or(common_statement), sheet.to_scale) {
            (Some(stated), Some(drawn)) if stated != drawn => {
                (drawn, Some(UnitDoubt::Contradicted))
            }
            (Some(stated), None)
                if sheet.signs.iter().sum::<i32>() * stated.sign() <= -SURE_MARGIN =>
            {
                (stated, Some(UnitDoubt::Contradicted))
            }
            (Some(stated), _) => (stated, None),
            (None, drawn) => {
                let unit = drawn.unwrap_or(likely);
                // Statements that differ leave a doubt, unless the scale settles it.
                let is_sure = balance * unit.sign() >= SURE_MARGIN
                    && (drawn.is_some() || all_stated.is_empty());
                (unit, (!is_sure).then_some(UnitDoubt::NotStated))
            }
        };
        units.push(SheetUnit { unit: unit.to_unit(), doubt });
    }
    units
}

/// Dimensions have no thousands separators, so `1,250` is 1.25 on a drawing with decimal commas.
pub(crate) fn choose_decimal_marks(sheets: &[UnitEvidence]) -> DecimalMarks {
    let point_count: usize = sheets.iter().map(|sheet| sheet.point_count).sum();
    let has_comma = sheets.iter().map(|sheet| sheet.comma_count).sum::<usize>() > point_count;
    DecimalMarks { has_point: !has_comma, has_comma }
}

fn only_unit(units: &[LengthUnit]) -> Option<LengthUnit> {
    units.first().copied().filter(|first| units.iter().all(|unit| unit == first))
}

fn unit_of_word(words: &Words) -> Option<LengthUnit> {
    if words.starts_with_any(MILLIMETER_WORDS) {
        Some(LengthUnit::Millimeter)
    } else if words.starts_with_any(&["CM", "CENTIMET*", "ZENTIMET*"]) {
        Some(LengthUnit::Centimeter)
    } else if words.starts_with_any(&["METERS", "METRES", "METERN", "METROS"]) {
        Some(LengthUnit::Meter)
    } else {
        words.starts_with_any(INCH_WORDS).then_some(LengthUnit::Inch)
    }
}

fn unit_of_field(value: &str) -> Option<LengthUnit> {
    let words = Words::new(value);
    unit_of_word(&words).or(words.starts_with_any(&["IN"]).then_some(LengthUnit::Inch))
}

/// The first unit of `DIMENSIONS ARE IN INCHES [MM]`.
fn unit_of_statement(text: &str) -> Option<LengthUnit> {
    let words = Words::new(text);
    if !words.has_any(SUBJECT_WORDS) {
        return None;
    }
    let all: Vec<&str> = words.iter().collect();
    let (index, unit) = all
        .iter()
        .enumerate()
        .find_map(|(index, word)| Some((index, unit_of_word(&Words::new(word))?)))?;
    // `5 MM` is a value, and what is in brackets is the second unit.
    let follows_number = index > 0 && all[index - 1].ends_with(|c: char| c.is_ascii_digit());
    let is_for_brackets = all[..index]
        .iter()
        .any(|word| word.starts_with("BRACKET") || word.starts_with("KLAMMER"))
        || text.split_once('[').is_some_and(|(before, after)| {
            after.trim_start().starts_with([']', 'X']) && Words::new(before).iter().count() <= index
        });
    (!follows_number && !is_for_brackets).then_some(unit)
}

/// Tolerances are mostly tenths of a millimeter, or thousandths of an inch.
fn sign_of_tolerance_sizes(layout: &SheetLayout) -> i32 {
    let mut sizes = Vec::new();
    for item in layout.items.iter().filter(|item| item.is_callout() && !item.text.contains('°')) {
        if let Some((_, after)) = item.text.split_once(['±', '|']) {
            let digits = leading_digits(after.trim_start_matches([' ', '⌀']));
            sizes.extend(digits.replace(',', ".").parse::<f64>().ok().filter(|size| *size > 0.0));
        }
    }
    sizes.sort_by(f64::total_cmp);
    match sizes.get(sizes.len() / 2).filter(|_| sizes.len() >= 3) {
        Some(0.15..) => 3,
        Some(0.05..) => 1,
        Some(..=0.005) => -2,
        _ => 0,
    }
}

fn thread_sign_of(text: &str) -> i32 {
    let is_metric = text.split([' ', 'X', 'x']).any(|word| {
        word.strip_prefix('M').is_some_and(|size| size.starts_with(|c: char| c.is_ascii_digit()))
    });
    i32::from(is_metric) - i32::from(text.contains("UNC") || text.contains("UNF"))
}

/// The unit in which most dimensions are drawn at one of the scales that their view may have.
fn unit_by_scale(
    view_scales: &[ViewScale],
    scales_of_view: impl Fn(usize) -> Vec<f64>,
) -> Option<LengthUnit> {
    let mut balance = 0;
    for view in view_scales {
        let scales = scales_of_view(view.view_index);
        for (unit, millimeters) in [(LengthUnit::Millimeter, 1.0), (LengthUnit::Inch, 25.4)] {
            let is_drawn_at = |scale: &f64| {
                (view.millimeters_per_unit / (scale * millimeters) - 1.0).abs()
                    < SCALE_TOLERANCE / 2.0
            };
            if scales.iter().any(is_drawn_at) {
                balance += view.agreeing_count as i32 * unit.sign();
            }
        }
    }
    match balance {
        2.. => Some(LengthUnit::Millimeter),
        ..=-2 => Some(LengthUnit::Inch),
        _ => None,
    }
}
