//! Tags, UUIDs and criticalities that a file already has.

use hextag_samples::QifSketch;
use serde_json::json;

use crate::support::*;

const FIRST_UUID: &str = "DA8612FE-B1E4-423b-8191-B746E224C595";
const SECOND_UUID: &str = "bca322ea-a95c-4eea-822b-98d061019619";

fn balloon_with_uuid(label: &str, uuid: &str) -> String {
    balloon(label, &format!("<UUID>{uuid}</UUID>"))
}

#[test]
fn tags_and_uuids_are_kept_and_new_tags_come_after_them() {
    let sketch = QifSketch::default()
        .flatness(101, &[31], &balloon_with_uuid("14", FIRST_UUID))
        .flatness(103, &[32], "");
    let bill = bill(&sketch.diameter(105, &[41], &balloon("&lt;PC0003&gt; &gt;CR:S&gt;", "")));
    assert_eq!(column(&bill, "designator"), ["<PC0003> >CR:S>", "<14>", "<PC015>"]);
    assert_eq!(column(&bill, "uuid")[1], FIRST_UUID);
}

#[test]
fn an_only_item_gives_its_characteristic_its_tag_and_uuid() {
    let bill = bill(&QifSketch::default().diameter(101, &[], "").item(
        "Diameter",
        110,
        101,
        &[41],
        &balloon_with_uuid("113", FIRST_UUID),
    ));
    assert_eq!(
        (placed(&bill), column(&bill, "uuid")),
        (vec!["113 Hole 1".to_owned()], vec![FIRST_UUID])
    );
}

#[test]
fn item_balloons_belong_to_their_nominals_tag() {
    let sketch = (QifSketch::default().diameter(101, &[41, 42, 43], ""))
        .item("Diameter", 110, 101, &[41], &balloon_with_uuid("19B", FIRST_UUID))
        .item("Diameter", 111, 101, &[42], &balloon("19A", ""));
    let folder = Folder::with_model(sketch.to_qif());
    let bill = folder.tag("m.qif");
    assert_eq!(placed(&bill), ["19.1 Hole 2", "19.2 Hole 1", "19.3 Hole 3"]);
    assert_eq!(bill["characteristics"][0]["aliases"], json!(["19A", "19B"]));
    for name in ["19B", FIRST_UUID] {
        assert_eq!(folder.json(&["query", "m.hextag.json", name])["instance"], "19.2");
    }
    assert!(folder.read("m.tagged.qif").contains(&format!("<UUID>{FIRST_UUID}</UUID>")));
}

#[test]
fn an_item_that_covers_several_holes_is_not_taken_for_one() {
    for features in [&[41, 42][..], &[]] {
        let sketch = QifSketch::default().diameter(101, &[41, 42], "").item(
            "Diameter",
            110,
            101,
            features,
            &balloon("8", ""),
        );
        assert_eq!(placed(&bill(&sketch)), ["8.1 Hole 1", "8.2 Hole 2"]);
    }
}

#[test]
fn names_that_count_each_kind_become_aliases() {
    let sketch = QifSketch::default().flatness(101, &[32], &balloon("FLATNESS1", "")).diameter(
        103,
        &[41],
        &balloon("DIAMETER1", ""),
    );
    let folder = Folder::with_model(
        sketch
            .diameter(105, &[42], &balloon("DIAMETER2", ""))
            .flatness(107, &[31], &balloon("W1RF", ""))
            .to_qif(),
    );
    let bill = folder.tag("m.qif");
    assert_eq!(column(&bill, "tag"), ["PC003", "PC004", "PC005", "PC006"]);
    let aliases: Vec<_> = list(&bill["characteristics"]).iter().map(|c| &c["aliases"][0]).collect();
    assert_eq!(aliases, ["FLATNESS1", "DIAMETER1", "DIAMETER2", "W1RF"]);
    assert_eq!(folder.json(&["query", "m.hextag.json", "DIAMETER1"])["tag"], "PC004");
}

#[test]
fn a_duplicate_number_or_uuid_is_never_assigned_by_guessing() {
    let twice = bill(&QifSketch::default().flatness(101, &[32], &balloon("7", "")).diameter(
        103,
        &[41],
        &balloon("7", ""),
    ));
    assert_eq!(column(&twice, "tag"), ["PC008", "PC009"]);
    assert!(texts(&twice["warnings"], "message")[0].contains("number 7 is on 2 unrelated"));

    let other_prefix =
        bill(&QifSketch::default().flatness(101, &[32], &balloon("RT7", "")).diameter(
            103,
            &[41],
            &balloon("PC007", ""),
        ));
    assert_eq!(placed(&other_prefix), ["PC007 Hole 1", "PC008 Bottom"]);

    let copied =
        bill(
            &QifSketch::default()
                .flatness(101, &[32], &balloon_with_uuid("1", SECOND_UUID))
                .flatness(103, &[31], &balloon_with_uuid("2", SECOND_UUID)),
        );
    assert!(!column(&copied, "uuid").contains(&SECOND_UUID));
}

#[test]
fn one_balloon_on_a_holes_size_and_depth_makes_facets() {
    for (size, depth) in [("71", "71"), ("71a", "71b")] {
        let nominal = format!("{}<TargetValue>20</TargetValue>", balloon(depth, ""));
        let sketch =
            QifSketch::default().add("Depth", 101, &offsets("0.5", "-0.5"), &[41, 42], &nominal);
        let bill = bill(&sketch.diameter(103, &[41, 42], &balloon(size, "")));
        assert_eq!(placed(&bill), ["71a.1 Hole 1", "71b.1 Hole 1", "71a.2 Hole 2", "71b.2 Hole 2"]);
        assert_eq!(column(&bill, "requirement"), ["2X ⌀8 ±0.1; ↧20 ±0.5"]);
    }
}

#[test]
fn nominals_that_share_a_definition_keep_their_own_tags() {
    let row = "<ToleranceValue>0.5</ToleranceValue><SecondCompositeSegmentProfileDefinition><ToleranceValue>0.1</ToleranceValue>\
        </SecondCompositeSegmentProfileDefinition>";
    let mut sketch = QifSketch::default().add("SurfaceProfile", 101, row, &[32], "");
    sketch.characteristic_nominals +=
        &sketch.characteristic_nominals.replace("101", "102").replace(">32<", ">31<");
    let bill = bill(&sketch);
    assert_eq!(placed(&bill), ["PC001 Bottom", "PC002 Bottom", "PC003 Top", "PC004 Top"]);
    assert_eq!(column(&bill, "annotation_id"), ["101", "101/2", "102", "102/2"]);
}

#[test]
fn vendor_balloons_on_segments_and_datums_are_respected() {
    let attribute = |name, value| {
        format!(
            r#"<Attributes n="1"><AttributeStr name="_3dv.{name}" value="{value}"/></Attributes>"#
        )
    };
    let row = attribute("KeySegmentDesignator", "0:4")
        + "<ToleranceValue>0.5</ToleranceValue><SecondCompositeSegmentProfileDefinition><ToleranceValue>0.1</ToleranceValue>\
           </SecondCompositeSegmentProfileDefinition>";
    let mut sketch = QifSketch::default()
        .add("SurfaceProfile", 101, &row, &[31], &balloon("3", ""))
        .flatness(103, &[32], "");
    sketch.datums = sketch.datums.replacen(
        "<DatumLabel>",
        &(attribute("KeyDesignator", "9") + "<DatumLabel>"),
        1,
    );
    assert_eq!(column(&bill(&sketch), "tag"), ["3", "4", "PC010"]);
}

#[test]
fn qif_criticality_maps_by_annex_j() {
    for (element, designator) in [
        ("<LevelEnum>CRITICAL</LevelEnum><AreaEnum>SAFETY</AreaEnum>", "<1> >CR:S>"),
        ("<LevelEnum>UNDEFINED</LevelEnum><AreaEnum>APPEARANCE</AreaEnum>", "<1> >C>"),
        ("<LevelEnum>KEY</LevelEnum><AreaEnum>MISSION</AreaEnum>", "<1> >KY:U:MISSION>"),
        ("<OtherLevel>Class 2</OtherLevel>", "<1> >UD:\"Class 2\">"),
        ("<LevelEnum>UNDEFINED</LevelEnum>", "<1>"),
    ] {
        let sketch = QifSketch::default().flatness(
            101,
            &[31],
            &balloon("1", &format!("<Criticality>{element}</Criticality>")),
        );
        assert_eq!(column(&bill(&sketch), "designator"), [designator]);
    }
}

#[test]
fn a_criticality_that_was_removed_does_not_come_back_from_an_item() {
    let critical = balloon("1", "<Criticality><LevelEnum>CRITICAL</LevelEnum></Criticality>");
    let folder = Folder::with_model(
        QifSketch::default()
            .diameter(101, &[], "")
            .item("Diameter", 110, 101, &[41], &critical)
            .to_qif(),
    );
    assert_eq!(column(&folder.tag("m.qif"), "designator"), ["<1> >CR>"]);
    folder.ok(&["set", "m.hextag.json", "<1>"]);
    folder.ok(&["export", "m.hextag.json", "-o", "out.qif"]);
    assert_eq!(column(&folder.json(&["boc", "out.qif"]), "designator"), ["<1>"]);
}

#[test]
fn annex_d_attributes_from_another_writer_are_read() {
    let pairs = [
        ("PC_TAG", "PC041"),
        ("PC_UUID", SECOND_UUID),
        ("CC_LEVEL", "MJ"),
        ("CC_CATEGORY", "Fit"),
        ("VPR_METHOD", "CMM"),
        ("PRA_DESIGNATION", "REQ 4"),
    ];
    let attributes: String = pairs
        .iter()
        .map(|(name, value)| format!(r#"<AttributeStr name="MBC_{name}" value="{value}"/>"#))
        .collect();
    let mut sketch = QifSketch::default().flatness(101, &[31], "");
    sketch.characteristic_nominals = sketch.characteristic_nominals.replacen(
        '>',
        &format!(r#"><Attributes n="6">{attributes}</Attributes>"#),
        1,
    );
    let bill = bill(&sketch);
    assert_eq!(
        (column(&bill, "designator"), column(&bill, "uuid")),
        (vec!["<\"REQ 4\"< <PC041> >MJ:F> /CMM/"], vec![SECOND_UUID])
    );
}
