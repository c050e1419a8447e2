//! STEP files in different encodings, layouts and archives, and malformed files.

use std::io::{Cursor, Write};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn two_requirements() -> String {
    file(&(diameter(31) + &tolerance("FLATNESS", 20, "")))
}

fn zipped(names: &[&str], content: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for name in names {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn any_way_of_saving_gives_the_same_bill() {
    let plain = two_requirements().replace("'Top'", "'Fläche'");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(plain.as_bytes()).unwrap();
    let flat: Vec<_> = plain.replace('\n', "").chars().collect();
    let wrapped: Vec<String> = flat.chunks(17).map(|line| line.iter().collect()).collect();
    let variants = [
        plain.replace('\n', "\r\n").into_bytes(),
        plain.replace('\n', "\r").into_bytes(),
        plain.replace('\n', "").into_bytes(),
        wrapped.join("\r\n").into_bytes(),
        format!("\u{FEFF}/* It's a banner; #1=X(); */\n{plain}").into_bytes(),
        plain
            .replace('=', " = /* ';( */ ")
            .replace("(#", "( #")
            .replace("SI_UNIT(", "si_unit (")
            .into_bytes(),
        plain.replace('ä', r"\X\E4").into_bytes(),
        plain.chars().map(|c| c as u8).collect(),
        format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain.replace("#200=", "ENDSEC;\nDATA('more',('AP242'));\n#200=").into_bytes(),
        zipped(&["folder/plate.stp"], &plain),
        gzip.finish().unwrap(),
    ];
    let bill = |bytes| without(&Folder::with_model(bytes).json(&["boc", "m.qif"]), &["uuid"]);
    let expected = bill(plain.into_bytes());
    assert_eq!(placed(&expected), ["PC001 Fläche", "PC002 Hole 1"]);
    for (i, variant) in variants.into_iter().enumerate() {
        assert_eq!(bill(variant), expected, "variant {i}");
    }
}

#[test]
fn a_broken_record_is_listed_with_its_line_and_its_dependents_are_not_guessed() {
    let valid = "#103=PLUS_MINUS_TOLERANCE(#104,#100);";
    for broken in [
        "#103=PLUS_MINUS_TOLERANCE(#104,#100;",
        "#103=PLUS_MINUS_TOLERANCE(#104,#100)",
        "#103=PLUS_MINUS_TOLERANCE('#104,#100);",
        "#103=PLUS_MINUS_TOLERANCE(#104 #100);",
        "#103=PLUS_MINUS_TOLERANCE(#104,,#100);",
        "#103 PLUS_MINUS_TOLERANCE(#104,#100);",
        "#103=(#104,#100);",
        "#103=PLUS_MINUS_TOLERANCE(#104,#100);#103=DATUM('',$,#11,.F.,'Z');",
    ] {
        let model = two_requirements().replace(valid, broken);
        let bill = Folder::with_model(&model).tag("m.qif");
        assert_eq!(column(&bill, "requirement"), ["⏥ | 0.5"], "{broken}");
        assert_eq!(bill["unread"][0]["annotation_id"], "#100");
        let reason = bill["unread"][0]["reason"].as_str().unwrap();
        assert!(reason.contains(&format!("line {}", line_of(&model, "#103"))), "{reason}");
    }
}

#[test]
fn an_unreadable_entity_affects_only_its_annotation() {
    let deep = format!(
        "#50=COMPOSITE_SHAPE_ASPECT('','',#11,{}{});",
        "(".repeat(100_000),
        ")".repeat(100_000)
    );
    let chain: String = (50..200).map(|id| group(id + 450, "COMPOSITE", "", &[id + 451])).collect();
    let cases = [
        (
            diameter(50) + &group(50, "COMPOSITE", "", &[51]) + &group(51, "COMPOSITE", "", &[50]),
            "contains itself",
        ),
        (diameter(500) + &chain, "more than 64 features deep"),
        (diameter(50) + &deep, "more than 64 deep"),
        (diameter(50), "#50 is not in the file"),
        (
            diameter(31).replace("(8.),#1", "(8.),#60")
                + "#60=(CONVERSION_BASED_UNIT('X',#110)LENGTH_UNIT());",
            "defined by itself",
        ),
        (
            diameter(31).replace("(8.),#1", "(8.),#60")
                + "#60=(CONVERSION_BASED_UNIT('INCH',#201)LENGTH_UNIT());",
            "is called INCH, but is 0.5 mm",
        ),
        (diameter(31).replace("(8.),#1", "(8.),$"), "has no unit"),
        (diameter(31).replace("(8.),#1", "(8.),#4"), "mixes lengths and angles"),
        ("#100=DIMENSIONAL_SIZE(#31,'diameter');".to_owned(), "has no value"),
        ("#100=GEOMETRIC_TOLERANCE('','',#201,#20);".to_owned(), "exactly one kind of tolerance"),
    ];
    for (records, cause) in cases {
        let bill = read(&(records + &tolerance("FLATNESS", 20, "")));
        assert_eq!(column(&bill, "requirement"), ["⏥ | 0.5"]);
        let reason = bill["unread"][0]["reason"].as_str().unwrap();
        assert!(reason.contains(cause), "{reason}");
    }
}

#[test]
fn a_truncated_or_unusable_file_is_refused_and_nothing_is_written() {
    let complete = two_requirements();
    let cycle = "#300=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#9,#9,$);";
    let cases = [
        (
            complete.as_bytes()[..complete.find("#200").unwrap() + 9].to_vec(),
            format!("m.qif:{}", line_of(&complete, "#200")),
        ),
        (complete.as_bytes()[..30].to_vec(), "cut off".to_owned()),
        (file(cycle).into_bytes(), "an assembly contains itself".to_owned()),
        (zipped(&["a.stp", "b.stp"], &complete), "several STEP files".to_owned()),
        (zipped(&["a.txt"], "text"), "no STEP model".to_owned()),
        (zipped(&["a.stp"], &complete)[..200].to_vec(), "the archive cannot be read".to_owned()),
    ];
    for (bytes, cause) in cases {
        let folder = Folder::with_model(bytes);
        let error = folder.error(&["tag", "m.qif"]);
        assert!(error.contains(&cause), "{error}");
        assert_eq!(folder.files(), ["m.qif"]);
    }
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_mutation_panics_or_gives_a_tagged_file_with_another_bill(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, "[#0-9(),;'=$.*/\\\\XE-]{0,2}"), 1..6),
    ) {
        let mut model = hextag_samples::flange_step();
        // The PMI comes after the solid, and has the most ways to fail.
        let start = model.find("SHAPE_ASPECT").unwrap() / 2;
        for (position, length, text) in edits {
            let position = start + position.index(model.len() - start - 3);
            model.replace_range(position..position + length, &text);
        }
        let folder = Folder::with_model(model);
        if let Ok(tagged) = hextag::tag(folder.path("m.qif"), &hextag::TagOptions::new().out_dir(folder.path(""))) {
            let callouts = |bill: &hextag::Bill| bill.characteristics().map(|c| (c.tag(), c.requirement())).collect::<Vec<_>>();
            let again = tagged.tagged_qif().map(|path| hextag::Bill::open(path).unwrap());
            prop_assert_eq!(again.as_ref().map_or(Vec::new(), callouts), callouts(tagged.bill()));
        }
    }
}
