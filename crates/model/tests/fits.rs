//! ISO 286 limits, against published tables and the formulas that the standard was derived from.

use hextag_model::{
    CharacteristicKind, Control, Decimal, Dimension, DimensionRole, Requirement, Tolerance, Unit,
};

const MAIN_RANGES: [u32; 21] = [
    3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500,
    3150,
];
const INTERMEDIATE_RANGES: [u32; 41] = [
    3, 6, 10, 14, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315,
    355, 400, 450, 500, 560, 630, 710, 800, 900, 1000, 1120, 1250, 1400, 1600, 1800, 2000, 2240,
    2500, 2800, 3150,
];

fn dimension(nominal: &str, unit: &str, class: &str) -> Dimension {
    let tolerance = Tolerance::Fit(class.to_owned());
    Dimension::new(Unit::from_name(unit).unwrap(), nominal.parse().ok(), Some(tolerance))
}

fn limits(nominal: &str, unit: &str, class: &str) -> String {
    let (lower, upper) = dimension(nominal, unit, class).limits();
    format!("{} {}", lower.unwrap(), upper.unwrap())
}

fn problem_with(dimension: Dimension) -> Option<&'static str> {
    Requirement::new(CharacteristicKind::Diameter, Control::Dimension(Box::new(dimension)))
        .definition_problem_text()
}

/// The upper and then the lower deviation in micrometers, as tables print them.
fn deviations(size: &str, class: &str) -> Option<[f64; 2]> {
    let (lower, upper) = dimension(size, "mm", class).limits();
    let size: Decimal = size.parse().unwrap();
    Some([upper?, lower?].map(|limit| (&(&limit - &size) * &Decimal::new(1000, 0)).to_f64()))
}

/// Each entry is a size, a class, and its upper and lower deviations.
fn assert_published(entries: &str) {
    for entry in entries.split(',') {
        let words: Vec<&str> = entry.split_whitespace().collect();
        let expected = [words[2], words[3]].map(|word| word.parse().unwrap());
        assert_eq!(deviations(words[0], words[1]), Some(expected), "{entry}");
    }
}

fn tolerance_width(size: u32, grade: &str) -> Option<f64> {
    deviations(&size.to_string(), &format!("H{grade}")).map(|[upper, _]| upper)
}

/// A shaft's fundamental deviation, without its sign.
fn fundamental_deviation(size: u32, letters: &str) -> Option<f64> {
    let [upper, lower] = deviations(&size.to_string(), &format!("{letters}6"))?;
    Some(upper.abs().min(lower.abs()))
}

/// The geometric mean of the range that holds `size`. The first range counts from 1.
fn range_mean(ranges: &[u32], size: u32) -> f64 {
    let row = ranges.partition_point(|&end| end < size);
    f64::from(ranges[row] * row.checked_sub(1).map_or(1, |above| ranges[above])).sqrt()
}

/// From DME's catalog "Mold Bases & Plates", Technical Reference, Tables 6 and 8.
#[test]
fn holes_match_a_published_table() {
    assert_published(
        "3 A11 330 270, 40 A11 470 310, 50 A11 480 320, 65 B8 236 190, 80 C11 340 150,
        10 D10 98 40, 18 E9 75 32, 30 F8 53 20, 6 G7 16 4, 1 H7 10 0, 50 H7 25 0, 250 H13 720 0,
        3 J6 2 -4, 10 J6 5 -4, 30 J7 12 -9, 180 J8 41 -22, 30 JS7 10.5 -10.5, 120 JS9 43.5 -43.5,
        3 K7 0 -10, 6 K6 2 -6, 10 K7 5 -10, 80 K8 14 -32, 250 K6 5 -24,
        3 M8 -2 -16, 6 M6 -1 -9, 50 M7 0 -25, 250 M6 -8 -37, 250 M8 9 -63,
        3 N8 -4 -18, 6 N8 -2 -20, 30 N7 -7 -28, 180 N6 -20 -45,
        3 R7 -10 -20, 65 R7 -30 -60, 80 R7 -32 -62, 225 R7 -63 -109,
        3 S7 -14 -24, 100 S7 -58 -93, 500 S7 -229 -292,
        20 U7 -33 -54, 25 U7 -40 -61, 300 U7 -330 -382, 500 U7 -517 -580",
    );
}

/// From the tables of the Python package `isofits` 1.0.
#[test]
fn shafts_and_the_special_case_of_m6_match_a_published_table() {
    assert_published(
        "6 a12 -270 -390, 400 a12 -1350 -1920, 30 d6 -65 -78, 50 e13 -50 -440, 18 f7 -16 -34,
        30 g6 -7 -20, 10 h4 0 -4, 120 h9 0 -87, 10 j5 4 -2, 80 j6 12 -7, 400 j7 29 -28,
        10 js6 4.5 -4.5, 50 k6 18 2, 250 k7 50 4, 120 m6 35 13, 18 n6 23 12, 30 p6 35 22,
        140 r6 88 63, 160 r6 90 65, 30 P7 -14 -35, 30 P8 -22 -55,
        280 M6 -9 -41, 315 M6 -9 -41, 355 M6 -10 -46",
    );
}

/// Technical Corrigendum 1 to ISO 286-2:1988 corrects one deviation of each of these classes.
#[test]
fn misprinted_cells_have_their_corrected_values() {
    assert_eq!(deviations("355", "A13").unwrap()[0], 2090.0);
    assert_eq!(deviations("120", "E8").unwrap()[0], 126.0);
    assert_eq!(deviations("30", "R10").unwrap()[0], -28.0);
    assert_eq!(deviations("315", "f9").unwrap()[1], -186.0);
}

/// From Table 5 of DME's catalog.
#[test]
fn over_500_mm_a_hole_mirrors_its_shaft() {
    for (size, published_deviations) in [
        ("560", [0, 26, 44, 78, 150, 280, 400, 600]),
        ("1120", [0, 40, 66, 120, 250, 520, 780, 1150]),
        ("3150", [0, 76, 135, 240, 580, 1400, 2100, 3200]),
    ] {
        for (letter, expected) in "kmnprstu".chars().zip(published_deviations.map(f64::from)) {
            for grade in 6..=8 {
                let shaft = format!("{letter}{grade}");
                assert_eq!(deviations(size, &shaft).unwrap()[1], expected, "{size} {shaft}");
                assert_eq!(deviations(size, &shaft.to_uppercase()).unwrap()[0], -expected);
            }
        }
    }
}

/// Worked from the deviations and tolerances in public transcriptions of ISO 286-1 and of GB/T 1800,
/// which adopts it.
#[test]
fn rare_classes_follow_the_rules_under_the_tables() {
    assert_published(
        "3 h01 0 -0.3, 3 js01 0.15 -0.15, 500 H0 6 0, 6 h16 0 -750, 3150 H18 33000 0,
        3 j8 8 -6, 30 k3 4 0, 30 k4 8 2, 30 k8 33 0, 30 K3 -0.5 -4.5, 3 K9 0 -25, 30 M9 -8 -60,
        3 N9 -4 -29, 30 N9 0 -52, 630 N9 -44 -219, 10 cd9 -56 -92, 6 EF8 32 14,
        500 zc9 2755 2600, 500 ZC7 -2577 -2640, 500 ZC8 -2600 -2697",
    );
}

/// This catches a mistyped digit. The smallest published values are far from their formulas.
#[test]
fn every_tolerance_is_near_its_formula() {
    let factors = [7, 10, 16, 25, 40, 64, 100, 160, 250, 400, 640, 1000, 1600, 2500].map(f64::from);
    for size in MAIN_RANGES {
        let mean_size = range_mean(&MAIN_RANGES, size);
        let mut expected = vec![];
        let tolerance_factor = if size <= 500 {
            0.45 * mean_size.cbrt() + 0.001 * mean_size
        } else {
            0.004 * mean_size + 2.1
        };
        if size <= 500 {
            let it1 = 0.8 + 0.02 * mean_size;
            expected.extend([0.3 + 0.008 * mean_size, 0.5 + 0.012 * mean_size]);
            expected.extend(
                (0..4).map(|n| it1 * (7.0 * tolerance_factor / it1).powf(f64::from(n) / 4.0)),
            );
        } else {
            expected.extend([2.0, 2.7, 3.7, 5.0].map(|factor| factor * tolerance_factor));
        }
        expected.extend(factors.map(|factor| factor * tolerance_factor));
        let grades = ["01".to_owned()].into_iter().chain((0..=18).map(|grade| grade.to_string()));
        for (grade, expected) in grades.skip(20 - expected.len()).zip(expected) {
            let allowed_error = if size == 3 || expected < 17.0 { 0.3 } else { 0.07 };
            let actual = tolerance_width(size, &grade).unwrap();
            assert!(
                (actual / expected - 1.0).abs() < allowed_error,
                "{size} IT{grade}: {actual} {expected}"
            );
        }
    }
}

/// Where a formula adds a choice of 0 to 5 µm or of 1 to 4 µm, this takes the middle.
fn deviation_by_formula(size: u32, letters: &str) -> f64 {
    let (main_mean_size, mean_size) =
        (range_mean(&MAIN_RANGES, size), range_mean(&INTERMEDIATE_RANGES, size));
    let it_grade = |grade| tolerance_width(size, grade).unwrap();
    let geometric_mean = |a, b| {
        (fundamental_deviation(size, a).unwrap() * fundamental_deviation(size, b).unwrap()).sqrt()
    };
    match (letters, size) {
        ("a", ..=120) => 265.0 + 1.3 * mean_size,
        ("a", _) => 3.5 * mean_size,
        ("b", ..=160) => 140.0 + 0.85 * mean_size,
        ("b", _) => 1.8 * mean_size,
        ("c", ..=40) => 52.0 * mean_size.powf(0.2),
        ("c", _) => 95.0 + 0.8 * mean_size,
        ("cd", _) => geometric_mean("c", "d"),
        ("d", _) => 16.0 * main_mean_size.powf(0.44),
        ("e", _) => 11.0 * main_mean_size.powf(0.41),
        ("ef", _) => geometric_mean("e", "f"),
        ("f", _) => 5.5 * main_mean_size.powf(0.41),
        ("fg", _) => geometric_mean("f", "g"),
        ("g", _) => 2.5 * main_mean_size.powf(0.34),
        ("k", ..=500) => 0.6 * main_mean_size.cbrt(),
        ("k", _) => 0.0,
        ("m", ..=500) => it_grade("7") - it_grade("6"),
        ("m", _) => 0.024 * main_mean_size + 12.6,
        ("n", ..=500) => 5.0 * main_mean_size.powf(0.34),
        ("n", _) => 0.04 * main_mean_size + 21.0,
        ("p", ..=500) => it_grade("7") + 2.5,
        ("p", _) => 0.072 * main_mean_size + 37.8,
        ("r", _) => geometric_mean("p", "s"),
        ("s", ..=50) => it_grade("8") + 2.5,
        ("s", _) => it_grade("7") + 0.4 * mean_size,
        ("t", _) => it_grade("7") + 0.63 * mean_size,
        ("u", _) => it_grade("7") + mean_size,
        ("v", _) => it_grade("7") + 1.25 * mean_size,
        ("x", _) => it_grade("7") + 1.6 * mean_size,
        ("y", _) => it_grade("7") + 2.0 * mean_size,
        ("z", _) => it_grade("7") + 2.5 * mean_size,
        ("za", _) => it_grade("8") + 3.15 * mean_size,
        ("zb", _) => it_grade("9") + 4.0 * mean_size,
        _ => it_grade("10") + 5.0 * mean_size,
    }
}

#[test]
fn every_fundamental_deviation_is_near_its_formula_and_in_order() {
    for letter_sequence in ["g fg f ef e d cd c b a", "k m n p r s t u v x y z za zb zc"] {
        for size in INTERMEDIATE_RANGES {
            let row = letter_sequence
                .split(' ')
                .filter_map(|letters| fundamental_deviation(size, letters));
            assert!(row.is_sorted_by(|a, b| a < b), "{size}");
        }
        for letters in letter_sequence.split(' ') {
            let cell = |&size| Some((size, fundamental_deviation(size, letters)?));
            let column: Vec<_> = INTERMEDIATE_RANGES.iter().filter_map(cell).collect();
            assert!(letters == "k" || column.is_sorted_by_key(|cell| cell.1), "{letters}");
            for (size, actual) in column {
                let expected = deviation_by_formula(size, letters);
                let is_small = size <= 18 || (letters == "c" && size <= 40);
                let allowed_error = 2.5 + expected * if is_small { 0.65 } else { 0.05 };
                assert!(
                    (actual - expected).abs() <= allowed_error,
                    "{size} {letters}: {actual} {expected}"
                );
            }
        }
    }
}

#[test]
fn a_range_includes_its_end_and_not_its_start() {
    assert_eq!(limits("30", "mm", "H7"), "30.000 30.021");
    assert_eq!(limits("30.001", "mm", "H7"), "30.001 30.026");
    assert_eq!(limits("30", "mm", "Js7"), "29.9895 30.0105");
    assert_eq!(deviations("30.000000000000004", "H7"), Some([21.0, 0.0]));
}

#[test]
fn limits_are_in_the_unit_of_the_nominal() {
    // 25.4 mm: 21 µm is 0.00082677… in, 7 µm 0.00027559… in and 20 µm 0.00078740… in.
    assert_eq!(limits("1.000", "in", "H7"), "1.000000 1.000827");
    assert_eq!(limits("1", "in", "g6"), "0.999213 0.999724");
    assert_eq!(limits("0.03", "m", "js7"), "0.0299895 0.0300105");
    assert_eq!(limits("30000", "um", "H7"), "30000 30021");
}

#[test]
fn a_class_that_the_standard_omits_has_no_limits_and_is_reported() {
    let undefined_classes =
        "0 H7, -5 H7, 3150.001 H7, 1 a11, 1 B11, 1 h14, 1 N9, 501 H01, 501 h0, 501 c11,
        501 V7, 501 zc9, 501 j6, 501 J7, 51 cd9, 51 EF8, 51 fg6, 24 t6, 14 v6, 18 Y7, 4 j8, 20 j4,
        20 J5, 20 J9, 4 K9, 600 K9, 20 K2, 20 P1, 20 H19, 20 H07, 20 H+7, 20 H, 20 7, 20 I7, 20 w6,
        20 Za7, 20 H7/g6, 20 Ĥ7";
    let cases = undefined_classes.split(',').filter_map(|entry| entry.trim().split_once(' '));
    let angle = dimension("30", "deg", "H7");
    for dimension in cases.map(|(size, class)| dimension(size, "mm", class)).chain([angle]) {
        assert_eq!(dimension.limits(), (None, None), "{dimension:?}");
        assert_eq!(
            problem_with(dimension),
            Some("ISO 286 gives no limits for this class at this size")
        );
    }
    assert!(problem_with(dimension("", "mm", "H7")).unwrap().contains("no nominal"));
    assert_eq!(problem_with(dimension("20", "mm", "H7")), None);
}

#[test]
fn a_reference_dimension_has_no_limits() {
    let reference = Dimension { role: DimensionRole::Reference, ..dimension("20", "mm", "H7") };
    assert_eq!(reference.limits(), (None, None));
    assert_eq!(problem_with(reference), None);
}
