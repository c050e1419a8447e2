//! `hextag sample`.

use serde_json::Value;

use crate::results::lines;
use crate::support::*;

fn plans(plan: &str, lot_size: &str, inspection: &str) -> Value {
    let args = ["sample", plan, "--lot-size", lot_size, "--inspection", inspection];
    Folder::new().done(&args)["plans"].clone()
}

fn numbers(plans: &Value) -> String {
    lines(plans, &["code_letter", "plan_letter", "sample_size", "accept", "reject"]).join("; ")
}

#[test]
fn plans_are_those_of_z1_4_with_its_arrows_followed() {
    for (plan, lot_size, inspection, expected) in [
        ("AQL:GII,MD:2.5", "500", "normal", "H H 50 3 4"),
        ("AQL:GII,MD:2.5", "501", "normal", "J J 80 5 6"),
        ("AQL:GII,MD:2.5", "500", "tightened", "H H 50 2 3"),
        ("AQL:GII,MD:2.5", "500", "reduced", "H H 20 1 4"),
        ("AQL:GI,MD:2.5", "500", "normal", "F F 20 1 2"),
        ("AQL:GIII,MD:2.5", "500", "normal", "J J 80 5 6"),
        ("AQL:S3,MD:4.0", "1200", "normal", "E E 13 1 2"),
        ("AQL:GII,MD:0.40", "500", "normal", "H G 32 0 1"),
        ("AQL:GII,MD:0.65", "500", "normal", "H J 80 1 2"),
        ("AQL:GII,MD:0.065", "100", "normal", "F L 100 0 1"),
        ("AQL:GII,CD:0.0;GII,mD:4.0", "500", "reduced", "H H 50 0 1; H H 20 2 5"),
        ("AQL:GII,MD:6.5", "1", "normal", "A A 1 0 1"),
        ("LAS:45,1", "500", "tightened", "null null 45 1 2"),
        ("LAS:45,3", "2", "normal", "null null 2 1 2"),
        ("100%", "4294967295", "reduced", "null null 4294967295 0 1"),
    ] {
        assert_eq!(numbers(&plans(plan, lot_size, inspection)), expected, "{plan} {lot_size}");
    }
}

#[test]
fn a_plan_is_read_with_or_without_its_slashes_method_and_tag() {
    for text in [
        "/CMM: AQL: GII, MD: 2.5/",
        "P:CMM:AQL:GII,MD:2.5",
        " /aql: GII, MD: 2.5/ ",
        "<PC007> >CR:S> /CMM:AQL:GII,MD:2.5/",
    ] {
        assert_eq!(numbers(&plans(text, "500", "normal")), "H H 50 3 4", "{text}");
    }
    for (text, lot_size, cause) in [
        ("AQL:GII,MD:2.4", "500", "did you mean `2.5`"),
        ("60%", "500", "the only percentage that MBC lists is 100%"),
        ("/CMM/", "500", "has no sampling plan"),
        ("<PC007>", "500", "has no sampling plan"),
        ("100%", "0", "whole number of parts"),
    ] {
        let error = Folder::new().error(&["sample", text, "--lot-size", lot_size]);
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_plan_with_no_count_says_what_it_needs() {
    for (text, code, needs) in [
        ("/CMM:RSP:\"T518: Table B1\"/", 1, "a person to look up the plan in \"T518: Table B1\""),
        ("USR:\"Each lot, 60%\"", 1, "a person to apply the plan"),
        ("SCL:\"Cpk >= 1.33\"", 0, "the values of 30 parts"),
        ("SCL:\"AOQL < 2\"", 0, "needs an AQL, LAS or 100% plan"),
    ] {
        let run = Folder::new().run(&["sample", text, "--lot-size", "500"]);
        assert!(run.code == code && run.out.contains(needs), "{}", run.out);
    }
}

/// From SciPy 1.17: `binom.cdf` under `brentq` and `minimize_scalar`, and `hypergeom.cdf`.
#[test]
fn the_curves_agree_with_scipy() {
    for (plan, lot_size, inspection, expected) in [
        ("AQL:GII,MD:2.5", "500", "normal", [2.778767, 12.875642, 3.499351, 2.375846, 0.958267]),
        ("AQL:GII,MD:2.5", "500", "reduced", [7.135388, 30.418681, 9.356242, 6.507474, 0.952241]),
        ("LAS:13,0", "100", "normal", [0.393786, 16.232236, 2.371321, 0.325464, 1.0]),
        ("LAS:1250,21", "600000", "normal", [1.194428, 2.248250, 1.172144, 1.132342, 0.950156]),
    ] {
        let result = &plans(plan, lot_size, inspection)[0];
        let (good, aoq) = (&result["operating_characteristic"][3], &result["aoq"][3]["aoq"]);
        let actual = [
            &good["percent_defective"],
            &result["lql"],
            &result["aoql"],
            aoq,
            &good["lot_acceptance"],
        ];
        for (actual, expected) in actual.into_iter().zip(expected) {
            assert!(
                (actual.as_f64().unwrap() - expected).abs() < 1e-6,
                "{plan}: {actual} {expected}"
            );
        }
    }
    assert_eq!(plans("100%", "40", "normal")[0]["aoql"], 0.0);
}
