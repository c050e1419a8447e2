//! The limit deviations of a tolerance class such as `H7`, by ISO 286-1:2010.
//!
//! The values come from the standard's tables, because no single rounding rule reproduces them from
//! its formulas.

use crate::decimal::Decimal;
use crate::unit::Unit;

/// A deviation in hundredths of a micrometer. In this unit, half of the finest tolerance is still
/// an integer.
type Deviation = i32;

const MICROMETER: Deviation = 100;
/// A [`Deviation`] is a number of millimeters with this many decimal places.
const DEVIATION_PLACES: u32 = 5;
/// The decimal places kept when a deviation has no exact value in the designer's unit.
const ROUNDED_PLACES: u32 = 6;

/// The lower and upper deviations in `unit`, or `None` where the standard defines none.
pub(crate) fn deviations(
    tolerance_class: &str,
    nominal: &Decimal,
    unit: &Unit,
) -> Option<(Decimal, Decimal)> {
    let millimeter = Unit::from_name("mm")?;
    // Round to the nanometer, so that an exported 30.000000000000004 stays in the range that ends
    // at 30.
    let size = NominalSize(unit.convert(nominal, &millimeter)?.rounded_to(6));
    let (lower, upper) = ToleranceClass::parse(tolerance_class)?.deviations(&size)?;
    let to_unit = |deviation: Deviation| {
        let millimeter_value =
            Decimal::new(deviation.into(), DEVIATION_PLACES).without_trailing_zeros().padded_to(3);
        let converted_value = millimeter.convert_difference(&millimeter_value, unit)?;
        let is_exact =
            &converted_value * unit.si_factor() == &millimeter_value * millimeter.si_factor();
        Some(if is_exact { converted_value } else { converted_value.rounded_to(ROUNDED_PLACES) })
    };
    let (lower, upper) = (to_unit(lower)?, to_unit(upper)?);
    let places = lower.decimal_places().max(upper.decimal_places());
    Some((lower.padded_to(places), upper.padded_to(places)))
}

/// A nominal size in millimeters.
struct NominalSize(Decimal);

impl NominalSize {
    /// Whether the size is at most `millimeters`.
    fn is_up_to(&self, millimeters: u16) -> bool {
        self.0 <= Decimal::new(millimeters.into(), 0)
    }
}

/// The number of an IT grade. IT01 is -1.
type Grade = i8;

struct ToleranceClass {
    is_hole: bool,
    /// The letters in lower case, even for a hole.
    letters: String,
    grade: Grade,
}

impl ToleranceClass {
    fn parse(text: &str) -> Option<Self> {
        let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
        let grade = match digits {
            "01" => -1,
            _ => (0..=18).find(|grade: &Grade| grade.to_string() == digits)?,
        };
        // `Js` is an older spelling of `JS`. Any other mixture of cases is neither hole nor shaft.
        let is_hole = letters == "Js" || letters.bytes().all(|byte| byte.is_ascii_uppercase());
        let lower_case = letters.to_ascii_lowercase();
        (is_hole || letters == lower_case).then_some(Self { is_hole, letters: lower_case, grade })
    }

    fn deviations(&self, size: &NominalSize) -> Option<(Deviation, Deviation)> {
        if size.is_up_to(0) || (size.is_up_to(1) && self.is_excluded_up_to_1_mm()) {
            return None;
        }
        let width = standard_tolerance(self.grade, size)?;
        let from_lower = |lower| (lower, lower + width);
        let from_upper = |upper| (upper - width, upper);
        let j_deviation =
            |letter| J_CLASS_DEVIATIONS.look_up(&format!("{letter}{}", self.grade), size);
        let letters = self.letters.as_str();
        Some(match (letters, self.is_hole) {
            // The two halves of the tolerance are not rounded. The 1988 edition allowed an odd IT7
            // to IT11 to be rounded down first.
            ("js", _) => from_lower(-width / 2),
            ("j", false) => from_lower(-j_deviation('j')? * MICROMETER),
            ("j", true) => from_upper(j_deviation('J')? * MICROMETER),
            (_, false) if letters <= "h" => from_upper(-fundamental_deviation(letters, size)?),
            (_, true) if letters <= "h" => from_lower(fundamental_deviation(letters, size)?),
            ("k", false) if !(4..=7).contains(&self.grade) => from_lower(0),
            (_, false) => from_lower(fundamental_deviation(letters, size)?),
            (_, true) => from_upper(self.hole_upper_deviation(size)?),
        })
    }

    /// Whether the footnotes to the tables exclude this class for sizes up to 1 mm.
    fn is_excluded_up_to_1_mm(&self) -> bool {
        self.grade >= 14
            || matches!(self.letters.as_str(), "a" | "b")
            || (self.is_hole && self.letters == "n" && self.grade > 8)
    }

    /// The upper deviation of a hole from K to ZC (ISO 286-1 Tables 2 and 3).
    fn hole_upper_deviation(&self, size: &NominalSize) -> Option<Deviation> {
        let letters = self.letters.as_str();
        let mirrored_deviation = -fundamental_deviation(letters, size)?;
        let last_grade_with_delta = if matches!(letters, "k" | "m" | "n") { 8 } else { 7 };
        match (letters, self.grade) {
            ("k", 9..) => size.is_up_to(3).then_some(0),
            _ if !size.is_up_to(500) => Some(mirrored_deviation),
            ("n", 9..) if !size.is_up_to(3) => Some(0),
            // A footnote to the table makes this a special case. The rule would give -11 µm.
            ("m", 6) if !size.is_up_to(250) && size.is_up_to(315) => Some(-9 * MICROMETER),
            (_, grade) if grade <= last_grade_with_delta => {
                Some(mirrored_deviation + hole_correction_delta(grade, size)?)
            }
            _ => Some(mirrored_deviation),
        }
    }
}

fn standard_tolerance(grade: Grade, size: &NominalSize) -> Option<Deviation> {
    let tolerance_in_column =
        |column: &str| Some(STANDARD_TOLERANCES.look_up(column, size)? * MICROMETER / 10);
    match grade {
        -1 => tolerance_in_column("01"),
        ..=11 => tolerance_in_column(&grade.to_string()),
        // ISO 286-1 Table 1 grows tenfold at every fifth grade from IT7 on.
        _ => Some(10 * standard_tolerance(grade - 5, size)?),
    }
}

/// Δ, which makes P7/h6 the same fit as H7/p6. ISO 286-1 Table 3 gives none for grades finer than
/// IT3.
fn hole_correction_delta(grade: Grade, size: &NominalSize) -> Option<Deviation> {
    match grade {
        ..3 => None,
        _ if size.is_up_to(3) => Some(0),
        _ => Some(standard_tolerance(grade, size)? - standard_tolerance(grade - 1, size)?),
    }
}

/// The distance from the nominal to the nearer limit of a shaft.
fn fundamental_deviation(letters: &str, size: &NominalSize) -> Option<Deviation> {
    if letters == "h" {
        return Some(0);
    }
    let micrometers = DEVIATIONS_BY_MAIN_RANGE
        .look_up(letters, size)
        .or(DEVIATIONS_BY_INTERMEDIATE_RANGE.look_up(letters, size));
    Some(micrometers? * MICROMETER)
}

/// A table of ISO 286-1, given as its column headings and its rows. A row applies to sizes above
/// the previous row's size, up to and including its own.
struct SizeRangeTable<const N: usize>([&'static str; N], &'static [(u16, [i16; N])]);

/// Not applicable: a cell that the standard leaves blank.
const NA: i16 = i16::MIN;

impl<const N: usize> SizeRangeTable<N> {
    fn look_up(&self, heading: &str, size: &NominalSize) -> Option<i32> {
        let Self(headings, rows) = self;
        let column = headings.iter().position(|&other| other == heading)?;
        let (_, cells) = rows.iter().find(|(end, _)| size.is_up_to(*end))?;
        (cells[column] != NA).then(|| cells[column].into())
    }
}

/// Standard tolerances (ISO 286-1 Table 1), in tenths of a micrometer.
#[rustfmt::skip]
const STANDARD_TOLERANCES: SizeRangeTable<13> = SizeRangeTable(
           ["01", "0", "1", "2", "3", "4", "5",  "6",  "7",  "8",  "9", "10",  "11"], &[
    (   3, [   3,   5,   8,  12,  20,  30,  40,   60,  100,  140,  250,  400,   600]),
    (   6, [   4,   6,  10,  15,  25,  40,  50,   80,  120,  180,  300,  480,   750]),
    (  10, [   4,   6,  10,  15,  25,  40,  60,   90,  150,  220,  360,  580,   900]),
    (  18, [   5,   8,  12,  20,  30,  50,  80,  110,  180,  270,  430,  700,  1100]),
    (  30, [   6,  10,  15,  25,  40,  60,  90,  130,  210,  330,  520,  840,  1300]),
    (  50, [   6,  10,  15,  25,  40,  70, 110,  160,  250,  390,  620, 1000,  1600]),
    (  80, [   8,  12,  20,  30,  50,  80, 130,  190,  300,  460,  740, 1200,  1900]),
    ( 120, [  10,  15,  25,  40,  60, 100, 150,  220,  350,  540,  870, 1400,  2200]),
    ( 180, [  12,  20,  35,  50,  80, 120, 180,  250,  400,  630, 1000, 1600,  2500]),
    ( 250, [  20,  30,  45,  70, 100, 140, 200,  290,  460,  720, 1150, 1850,  2900]),
    ( 315, [  25,  40,  60,  80, 120, 160, 230,  320,  520,  810, 1300, 2100,  3200]),
    ( 400, [  30,  50,  70,  90, 130, 180, 250,  360,  570,  890, 1400, 2300,  3600]),
    ( 500, [  40,  60,  80, 100, 150, 200, 270,  400,  630,  970, 1550, 2500,  4000]),
    ( 630, [  NA,  NA,  90, 110, 160, 220, 320,  440,  700, 1100, 1750, 2800,  4400]),
    ( 800, [  NA,  NA, 100, 130, 180, 250, 360,  500,  800, 1250, 2000, 3200,  5000]),
    (1000, [  NA,  NA, 110, 150, 210, 280, 400,  560,  900, 1400, 2300, 3600,  5600]),
    (1250, [  NA,  NA, 130, 180, 240, 330, 470,  660, 1050, 1650, 2600, 4200,  6600]),
    (1600, [  NA,  NA, 150, 210, 290, 390, 550,  780, 1250, 1950, 3100, 5000,  7800]),
    (2000, [  NA,  NA, 180, 250, 350, 460, 650,  920, 1500, 2300, 3700, 6000,  9200]),
    (2500, [  NA,  NA, 220, 300, 410, 550, 780, 1100, 1750, 2800, 4400, 7000, 11000]),
    (3150, [  NA,  NA, 260, 360, 500, 680, 960, 1350, 2100, 3300, 5400, 8600, 13500]),
]);

/// Fundamental deviations (ISO 286-1 Tables 2 to 5), in micrometers and without their signs.
///
/// The column `k` applies to IT4 to IT7. For sizes over 18 up to 30 mm, `ef` is 28, the geometric
/// mean of `e` and `f`, though some printings have 25.
#[rustfmt::skip]
const DEVIATIONS_BY_MAIN_RANGE: SizeRangeTable<11> = SizeRangeTable(
           ["cd", "d", "e", "ef", "f", "fg", "g", "k", "m", "n", "p"], &[
    (   3, [  34,  20,  14,   10,   6,    4,   2,   0,   2,   4,   6]),
    (   6, [  46,  30,  20,   14,  10,    6,   4,   1,   4,   8,  12]),
    (  10, [  56,  40,  25,   18,  13,    8,   5,   1,   6,  10,  15]),
    (  18, [  70,  50,  32,   23,  16,   10,   6,   1,   7,  12,  18]),
    (  30, [  85,  65,  40,   28,  20,   12,   7,   2,   8,  15,  22]),
    (  50, [ 100,  80,  50,   35,  25,   15,   9,   2,   9,  17,  26]),
    (  80, [  NA, 100,  60,   NA,  30,   NA,  10,   2,  11,  20,  32]),
    ( 120, [  NA, 120,  72,   NA,  36,   NA,  12,   3,  13,  23,  37]),
    ( 180, [  NA, 145,  85,   NA,  43,   NA,  14,   3,  15,  27,  43]),
    ( 250, [  NA, 170, 100,   NA,  50,   NA,  15,   4,  17,  31,  50]),
    ( 315, [  NA, 190, 110,   NA,  56,   NA,  17,   4,  20,  34,  56]),
    ( 400, [  NA, 210, 125,   NA,  62,   NA,  18,   4,  21,  37,  62]),
    ( 500, [  NA, 230, 135,   NA,  68,   NA,  20,   5,  23,  40,  68]),
    ( 630, [  NA, 260, 145,   NA,  76,   NA,  22,   0,  26,  44,  78]),
    ( 800, [  NA, 290, 160,   NA,  80,   NA,  24,   0,  30,  50,  88]),
    (1000, [  NA, 320, 170,   NA,  86,   NA,  26,   0,  34,  56, 100]),
    (1250, [  NA, 350, 195,   NA,  98,   NA,  28,   0,  40,  66, 120]),
    (1600, [  NA, 390, 220,   NA, 110,   NA,  30,   0,  48,  78, 140]),
    (2000, [  NA, 430, 240,   NA, 120,   NA,  32,   0,  58,  92, 170]),
    (2500, [  NA, 480, 260,   NA, 130,   NA,  34,   0,  68, 110, 195]),
    (3150, [  NA, 520, 290,   NA, 145,   NA,  38,   0,  76, 135, 240]),
]);

/// Fundamental deviations for the letters whose values change within a main range.
#[rustfmt::skip]
const DEVIATIONS_BY_INTERMEDIATE_RANGE: SizeRangeTable<14> = SizeRangeTable(
           [ "a", "b", "c", "r",  "s",  "t",  "u", "v", "x",  "y",  "z", "za", "zb", "zc"], &[
    (   3, [ 270, 140,  60,  10,   14,   NA,   18,  NA,  20,   NA,   26,   32,   40,   60]),
    (   6, [ 270, 140,  70,  15,   19,   NA,   23,  NA,  28,   NA,   35,   42,   50,   80]),
    (  10, [ 280, 150,  80,  19,   23,   NA,   28,  NA,  34,   NA,   42,   52,   67,   97]),
    (  14, [ 290, 150,  95,  23,   28,   NA,   33,  NA,  40,   NA,   50,   64,   90,  130]),
    (  18, [ 290, 150,  95,  23,   28,   NA,   33,  39,  45,   NA,   60,   77,  108,  150]),
    (  24, [ 300, 160, 110,  28,   35,   NA,   41,  47,  54,   63,   73,   98,  136,  188]),
    (  30, [ 300, 160, 110,  28,   35,   41,   48,  55,  64,   75,   88,  118,  160,  218]),
    (  40, [ 310, 170, 120,  34,   43,   48,   60,  68,  80,   94,  112,  148,  200,  274]),
    (  50, [ 320, 180, 130,  34,   43,   54,   70,  81,  97,  114,  136,  180,  242,  325]),
    (  65, [ 340, 190, 140,  41,   53,   66,   87, 102, 122,  144,  172,  226,  300,  405]),
    (  80, [ 360, 200, 150,  43,   59,   75,  102, 120, 146,  174,  210,  274,  360,  480]),
    ( 100, [ 380, 220, 170,  51,   71,   91,  124, 146, 178,  214,  258,  335,  445,  585]),
    ( 120, [ 410, 240, 180,  54,   79,  104,  144, 172, 210,  254,  310,  400,  525,  690]),
    ( 140, [ 460, 260, 200,  63,   92,  122,  170, 202, 248,  300,  365,  470,  620,  800]),
    ( 160, [ 520, 280, 210,  65,  100,  134,  190, 228, 280,  340,  415,  535,  700,  900]),
    ( 180, [ 580, 310, 230,  68,  108,  146,  210, 252, 310,  380,  465,  600,  780, 1000]),
    ( 200, [ 660, 340, 240,  77,  122,  166,  236, 284, 350,  425,  520,  670,  880, 1150]),
    ( 225, [ 740, 380, 260,  80,  130,  180,  258, 310, 385,  470,  575,  740,  960, 1250]),
    ( 250, [ 820, 420, 280,  84,  140,  196,  284, 340, 425,  520,  640,  820, 1050, 1350]),
    ( 280, [ 920, 480, 300,  94,  158,  218,  315, 385, 475,  580,  710,  920, 1200, 1550]),
    ( 315, [1050, 540, 330,  98,  170,  240,  350, 425, 525,  650,  790, 1000, 1300, 1700]),
    ( 355, [1200, 600, 360, 108,  190,  268,  390, 475, 590,  730,  900, 1150, 1500, 1900]),
    ( 400, [1350, 680, 400, 114,  208,  294,  435, 530, 660,  820, 1000, 1300, 1650, 2100]),
    ( 450, [1500, 760, 440, 126,  232,  330,  490, 595, 740,  920, 1100, 1450, 1850, 2400]),
    ( 500, [1650, 840, 480, 132,  252,  360,  540, 660, 820, 1000, 1250, 1600, 2100, 2600]),
    ( 560, [  NA,  NA,  NA, 150,  280,  400,  600,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    ( 630, [  NA,  NA,  NA, 155,  310,  450,  660,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    ( 710, [  NA,  NA,  NA, 175,  340,  500,  740,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    ( 800, [  NA,  NA,  NA, 185,  380,  560,  840,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    ( 900, [  NA,  NA,  NA, 210,  430,  620,  940,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (1000, [  NA,  NA,  NA, 220,  470,  680, 1050,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (1120, [  NA,  NA,  NA, 250,  520,  780, 1150,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (1250, [  NA,  NA,  NA, 260,  580,  840, 1300,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (1400, [  NA,  NA,  NA, 300,  640,  960, 1450,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (1600, [  NA,  NA,  NA, 330,  720, 1050, 1600,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (1800, [  NA,  NA,  NA, 370,  820, 1200, 1850,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (2000, [  NA,  NA,  NA, 400,  920, 1350, 2000,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (2240, [  NA,  NA,  NA, 440, 1000, 1500, 2300,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (2500, [  NA,  NA,  NA, 460, 1100, 1650, 2500,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (2800, [  NA,  NA,  NA, 550, 1250, 1900, 2900,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
    (3150, [  NA,  NA,  NA, 580, 1400, 2100, 3200,  NA,  NA,   NA,   NA,   NA,   NA,   NA]),
]);

/// How far a `j` shaft reaches below the nominal and a `J` hole above it, in micrometers.
#[rustfmt::skip]
const J_CLASS_DEVIATIONS: SizeRangeTable<7> = SizeRangeTable(
           ["j5", "j6", "j7", "j8", "J6", "J7", "J8"], &[
    (   3, [   2,    2,    4,    6,    2,    4,    6]),
    (   6, [   2,    2,    4,   NA,    5,    6,   10]),
    (  10, [   2,    2,    5,   NA,    5,    8,   12]),
    (  18, [   3,    3,    6,   NA,    6,   10,   15]),
    (  30, [   4,    4,    8,   NA,    8,   12,   20]),
    (  50, [   5,    5,   10,   NA,   10,   14,   24]),
    (  80, [   7,    7,   12,   NA,   13,   18,   28]),
    ( 120, [   9,    9,   15,   NA,   16,   22,   34]),
    ( 180, [  11,   11,   18,   NA,   18,   26,   41]),
    ( 250, [  13,   13,   21,   NA,   22,   30,   47]),
    ( 315, [  16,   16,   26,   NA,   25,   36,   55]),
    ( 400, [  18,   18,   28,   NA,   29,   39,   60]),
    ( 500, [  20,   20,   32,   NA,   33,   43,   66]),
]);
