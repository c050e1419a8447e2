//! Each expected verdict is derived from the limits beside it.

use hextag_samples::QifSketch;

use super::*;

/// Each case is one part: its measurements as `TAG=VALUE`, and the expected verdict of the last.
fn assert_verdicts(folder: &Folder, cases: &[(&str, &str)]) -> Vec<Value> {
    let rows = cases.iter().enumerate().flat_map(|(serial, (measurements_text, _))| {
        measurements_text.split(';').map(move |measurement_text| {
            format!("{serial},{}\n", measurement_text.replace('=', ","))
        })
    });
    folder.add_rows(&rows.collect::<String>());
    let results = folder.results();
    assert_eq!(list(&results["unmatched"]).len(), 0, "{}", results["unmatched"]);
    let check_case = |(serial, (measurements_text, verdict)): (usize, &(&str, &str))| {
        let measurement = list(&results["measurements"])
            .iter()
            .rfind(|row| row["serial"] == serial.to_string().as_str())
            .unwrap();
        assert_eq!(measurement["verdict"], *verdict, "{measurements_text}: {measurement:#}");
        measurement.clone()
    };
    cases.iter().enumerate().map(check_case).collect()
}

/// A ledger in which `requirements` are PC001, PC002 and so on.
fn folder_with_requirements(requirements: &[&str]) -> Folder {
    let folder =
        Folder::tagged(QifSketch::default().flatness(61, &[31], &balloon("PC099", "")).to_qif());
    for (number, requirement) in (1..).zip(requirements) {
        folder.ok(&["add", LEDGER, requirement, "--tag", &format!("PC00{number}")]);
    }
    folder
}

#[test]
fn limits_are_inclusive_and_exact() {
    // In doubles, 0.7 + 0.1 is less than 0.8.
    let folder = folder_with_requirements(&[
        "0.7 ±0.1",
        "R2 MAX",
        "5 MIN",
        "⌀.250 +.003/-.000 in",
        "30° ±0.5°",
        "REMOVE BURRS",
        "25.399999999999999 MAX",
    ]);
    let measurements = assert_verdicts(
        &folder,
        &[
            ("PC001=0.8", "pass"),
            ("PC001=0.6", "pass"),
            ("PC001=0.80000000000000001", "fail"),
            ("PC001=0.5999", "fail"),
            ("PC002=2", "pass"),
            ("PC002=2.001", "fail"),
            ("PC003=5000", "pass"),
            ("PC003=4.999", "fail"),
            // .253 in is 6.4262 mm.
            ("PC004=6.4262 mm", "pass"),
            ("PC004=6.42621 mm", "fail"),
            ("PC004=.2499", "fail"),
            // 30.5° is 0.532325 rad.
            ("PC005=0.5323 rad", "pass"),
            ("PC005=0.5324 rad", "fail"),
            ("PC005=30 mm", "none"),
            ("PC006=OK", "pass"),
            ("PC006=NOK", "fail"),
            ("PC006=3", "none"),
            ("PC001=OK", "pass"),
            ("PC001=0.65 to 0.81", "fail"),
            ("PC099=-0.01", "none"),
            ("PC007=25.4", "pass"),
        ],
    );
    assert_eq!(
        [2, 8, 9].map(|index| &measurements[index]["result"]),
        ["0.80000000000000001", "0.253", "0.2530004"]
    );
}

/// The limits are those of the `isofits` package: 20 H7 is +21/0 µm, and 50 g6 is -9/-25 µm.
#[test]
fn a_fit_has_the_limits_of_iso_286() {
    assert_verdicts(
        &folder_with_requirements(&["⌀20 H7", "⌀50 g6"]),
        &[
            ("PC001=20", "pass"),
            ("PC001=20.021", "pass"),
            ("PC001=20.0211", "fail"),
            ("PC001=19.9999", "fail"),
            ("PC002=49.975", "pass"),
            ("PC002=49.991", "pass"),
            ("PC002=49.992", "fail"),
            ("PC002=49.974", "fail"),
        ],
    );
}

/// PC001 is ⌀8 ±0.1, and PC002 a position of ⌀0.2 on the same feature.
fn folder_with_position(internal_or_external: &str, condition: &str, extra_xml: &str) -> Folder {
    let zone = format!(
        "<ToleranceValue>0.2</ToleranceValue><DatumReferenceFrameId>22</DatumReferenceFrameId><MaterialCondition>{condition}</MaterialCondition><ZoneShape><DiametricalZone/></ZoneShape>{extra_xml}"
    );
    let mut sketch =
        QifSketch::default().diameter(61, &[43], "").add("Position", 63, &zone, &[43], "");
    sketch.feature_definitions =
        sketch.feature_definitions.replace("INTERNAL", internal_or_external);
    Folder::tagged(sketch.to_qif())
}

#[test]
fn bonus_is_the_departure_from_the_stated_condition() {
    // At ⌀8.06, a hole is 0.16 from its MMC of 7.9 and 0.04 from its LMC of 8.1. A pin is the reverse.
    for (side, condition, bonus, allowed) in [
        ("INTERNAL", "MAXIMUM", "0.16", "0.36"),
        ("INTERNAL", "LEAST", "0.04", "0.24"),
        ("EXTERNAL", "MAXIMUM", "0.04", "0.24"),
        ("EXTERNAL", "LEAST", "0.16", "0.36"),
    ] {
        let [at_limit, over_limit] =
            ["", "01"].map(|suffix| format!("PC001=8.06;PC002={allowed}{suffix}"));
        let measurements = assert_verdicts(
            &folder_with_position(side, condition, ""),
            &[(&at_limit, "pass"), (&over_limit, "fail")],
        );
        assert_eq!([&measurements[0]["bonus"], &measurements[0]["upper"]], [bonus, allowed]);
    }
}

#[test]
fn bonus_has_bounds_and_is_never_guessed() {
    let measurements = assert_verdicts(
        &folder_with_position("INTERNAL", "MAXIMUM", ""),
        &[
            ("PC002=0.3", "none"),
            ("PC002=0.2", "pass"),
            // The size tolerance of 0.2 is the most that there can be.
            ("PC002=0.41", "fail"),
            ("PC001=8.5;PC002=0.4", "pass"),
            ("PC001=8.5;PC002=0.41", "fail"),
            ("PC001=7.8;PC002=0.2", "pass"),
            ("PC001=7.8;PC002=0.21", "fail"),
            // The smallest of a hole's local sizes; .315 in is 8.001 mm; a gage gives no size.
            ("PC001=7.95 to 8.05;PC002=0.26", "fail"),
            ("PC001=.315 in;PC002=0.301", "pass"),
            ("PC001=OK;PC002=0.3", "none"),
        ],
    );
    assert_eq!(
        measurements[0]["reason"],
        "needs bonus tolerance, but its size PC001 was not measured"
    );
    assert_verdicts(
        &folder_with_position("INTERNAL", "REGARDLESS", ""),
        &[("PC001=8.1;PC002=0.21", "fail")],
    );
    let capped = folder_with_position(
        "INTERNAL",
        "MAXIMUM",
        "<MaximumToleranceValue>0.3</MaximumToleranceValue>",
    );
    assert_verdicts(
        &capped,
        &[
            ("PC001=8.06;PC002=0.3", "pass"),
            ("PC001=8.06;PC002=0.31", "fail"),
            ("PC002=0.31", "fail"),
        ],
    );
    // The side is unknown, so the bonus is either 0.04 or 0.16.
    assert_verdicts(
        &folder_with_position("NOT_APPLICABLE", "MAXIMUM", ""),
        &[
            ("PC001=8.06;PC002=0.24", "pass"),
            ("PC001=8.06;PC002=0.3", "none"),
            ("PC001=8.06;PC002=0.37", "fail"),
        ],
    );
}

#[test]
fn each_hole_has_its_own_bonus_and_datum_shift_is_not_guessed() {
    // ⌀1.4 Ⓜ on holes of at least 15.9. The bore, B Ⓜ, has 0.15 of size and 0.05 of perpendicularity to slide in.
    assert_verdicts(
        &flange(),
        &[
            ("PC004.1=15.9;PC004.2=16.2;PC005.2=1.7", "pass"),
            ("PC004.1=15.9;PC004.2=16.2;PC005.1=1.7", "fail"),
            ("PC004.1=15.9;PC005.1=1.6", "none"),
            ("PC004.1=15.9;PC005.1=1.601", "fail"),
        ],
    );
}

#[test]
fn a_profile_is_judged_against_each_zone_boundary() {
    // The second runs from -0.1 to +0.4.
    let profiles = || folder_with_requirements(&["⌓ | 0.5 | A", "⌓ | 0.5 Ⓤ 0.4 | A"]);
    let widths = [
        ("PC001=0.5", "pass"),
        ("PC001=0.51", "fail"),
        ("PC002=0.2", "pass"),
        ("PC002=0.4", "none"),
        ("PC002=0.81", "fail"),
    ];
    assert_verdicts(&profiles(), &widths);
    assert_verdicts(
        &profiles(),
        &[
            ("PC001=-0.25", "pass"),
            ("PC001=-0.26", "fail"),
            ("PC001=0.26", "fail"),
            ("PC001=-0.25 to 0.25", "pass"),
            ("PC001=0.1 to 0.26", "fail"),
            ("PC002=-0.1 to 0.4", "pass"),
            ("PC002=-0.11 to 0.2", "fail"),
            ("PC002=0 to 0.41", "fail"),
            ("PC002=-0.2", "fail"),
        ],
    );
}

#[test]
fn only_a_complete_part_passes_and_the_files_verdict_is_also_shown() {
    let folder = flange();
    folder.add_rows(
        &(passing_rows("1") + &passing_rows("2").replace("2,PC005.4,0.4\n", "") + "3,PC001,0.2\n"),
    );
    assert_eq!(
        lines(&folder.results()["parts"], &["serial", "verdict", "passed"]),
        ["1 pass 11", "2 incomplete 10", "3 fail 0"]
    );
    assert_eq!(
        ["1", "2", "3"]
            .map(|serial| folder.run(&["results", "list", LEDGER, "--serial", serial]).code),
        [0, 1, 1]
    );

    folder.add_file("said.csv", "serial,tag,value,status\n4,PC001,0.13,OK\n4,PC002,88.1,OK\n", &[]);
    let results = folder.done(&["results", "list", LEDGER, "--serial", "4"]);
    assert_eq!(
        lines(&results["measurements"], &["verdict", "reported", "differs"]),
        ["fail pass true", "pass pass false"]
    );
    assert!(folder.run(&["results", "list", LEDGER]).out.contains("the results file says pass"));
}

#[test]
fn a_table_with_two_sided_limits_gives_a_profiles_deviation() {
    let folder = folder_with_requirements(&["⌓ | 0.5 | A"]);
    folder.add_file(
        "a.csv",
        "serial,tag,LSL,USL,value\n1,PC001,-0.25,0.25,0.4\n2,PC001,-0.25,0.25,0.25\n",
        &[],
    );
    folder.add_file("b.csv", "serial,tag,value,status\n3,PC001,0.4,NOK\n", &[]);
    assert_eq!(lines(&folder.results()["measurements"], &["verdict"]), ["fail", "pass", "none"]);
}
