use std::path::Path;

use hextag_check::{CheckSettings, CheckedFile, QifCheckSettings};
use hextag_samples::{QifSketch, flange};

use crate::support::*;

const QPID: &str = "3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690";
const OTHER_QPID: &str = "11111111-2222-4333-8444-555555555555";

fn flatness_qif() -> String {
    single_characteristic_qif("Flatness", &zone_definition("0.05", None, ""), &[31], "")
}

fn with_product(product: String) -> String {
    QifSketch { product, ..QifSketch::default() }.to_qif()
}

fn with_geometry(name: &str, content: &str) -> String {
    with_product(format!(
        "<GeometrySet><Set><{name} id=\"70\"><{name}Core>{content}</{name}Core></{name}></Set></GeometrySet>"
    ))
}

/// The findings in a file that links to `plan.qif`, which has a flatness nominal 101.
fn findings_with_link(uri: &str, qpid: &str, item: &str, depth: usize) -> Vec<Finding> {
    let link = format!(
        "</QPId><ExternalQIFReferences n=\"1\"><ExternalQIFDocument id=\"2\"><QPId>{qpid}</QPId><URI>{uri}</URI></ExternalQIFDocument></ExternalQIFReferences>"
    );
    let model = replace_first(
        &QifSketch { characteristic_items: item.to_owned(), ..QifSketch::default() }
            .to_qif()
            .replace(QPID, OTHER_QPID),
        "</QPId>",
        &link,
    );
    let load = |path: &Path| {
        if path.ends_with("plan.qif") {
            Ok(flatness_qif().into_bytes())
        } else {
            Err(std::io::ErrorKind::NotFound.into())
        }
    };
    let source =
        hextag_qif::QifSource::open_with_loader(Path::new("m.qif"), model.into(), &load).unwrap();
    let qif = QifCheckSettings { max_recursion_level: 1, ..QifCheckSettings::default() };
    findings_in(
        CheckedFile::Qif(&source),
        &CheckSettings { selected_codes: vec!["qif/".into()], qif, ..CheckSettings::default() },
        depth,
    )
}

#[test]
fn links_and_what_they_lead_to() {
    let item = |kind: &str, id: u32| {
        format!(
            "<{kind}CharacteristicItem id=\"60\"><CharacteristicNominalId xId=\"{id}\">2</CharacteristicNominalId></{kind}CharacteristicItem>"
        )
    };
    let good = item("Flatness", 101);
    for (reported_findings, codes) in [
        (findings_with_link("plan.qif", QPID, &good, 0), &[][..]),
        (findings_with_link("plan.qif", QPID, &good, 1), &["qif/link-depth"]),
        (findings_with_link("lost.qif", QPID, &good, 0), &["qif/link-missing"]),
        (findings_with_link("plan.qif", OTHER_QPID, &good, 0), &["qif/link-qpid"]),
        (
            findings_with_link("https://example.invalid/plan.qif", QPID, &good, 0),
            &["qif/link-remote"],
        ),
        (
            findings_with_link("plan.qif", QPID, &item("Flatness", 999), 0),
            &["qif/external-missing"],
        ),
        (findings_with_link("plan.qif", QPID, &item("Flatness", 100), 0), &["qif/external-type"]),
        (findings_with_link("plan.qif", QPID, &item("Diameter", 101), 0), &["qif/external-type"]),
    ] {
        assert_eq!(reported_findings.iter().map(|finding| finding.code).collect::<Vec<_>>(), codes);
        reported_findings.iter().for_each(crate::snapshot::record);
    }
}

#[test]
fn counts_and_ids() {
    let good = flatness_qif();
    let qif_with_low_count =
        replace_first(&good, "<DatumDefinitions n=\"3\"", "<DatumDefinitions n=\"2\"");
    assert_eq!(
        expect_finding("qif/list-count", &qif_with_low_count, &good).message,
        "<DatumDefinitions> says that it has 2 members, but it has 3"
    );
    assert_eq!(
        expect_finding(
            "qif/id-max",
            &replace_first(&good, "idMax=\"101\"", "idMax=\"100\""),
            &good
        )
        .advice,
        "set idMax to 101"
    );
    let qif_with_duplicate_id = replace_first(&good, "id=\"44\"", "id=\"13\"");
    expect_finding("qif/duplicate-id", &qif_with_duplicate_id, &good);
    expect_finding(
        "qif/duplicate-id",
        &qif_with_duplicate_id,
        &replace_first(&qif_with_duplicate_id, "3.0.0", "2.0.0"),
    );
    let with_uuid =
        |uuid: &str| replace_first(&good, "<Name>Top</Name>", &format!("<UUID>{uuid}</UUID>"));
    expect_finding("qif/duplicate-qpid", &with_uuid(&QPID.to_uppercase()), &with_uuid(OTHER_QPID));
}

#[test]
fn a_list_is_counted_by_its_members_alone() {
    let list = |n: usize, content: &str| with_product(format!("<List n=\"{n}\">{content}</List>"));
    for content in [
        "<Ids>11 12</Ids>",
        "<Datum/><Datum/><ReducedDatum/>",
        "<Anything/><BaseFeature/><BaseFeature/>",
    ] {
        expect_finding("qif/list-count", &list(3, content), &list(2, content));
    }
}

#[test]
fn references_must_lead_to_the_right_thing() {
    let good = flatness_qif();
    let redirect = |reference: &str, id: u32| {
        replace_first(
            &good,
            reference,
            &format!("{}{id}<", &reference[..=reference.find('>').unwrap()]),
        )
    };
    expect_finding("qif/dangling-reference", &redirect("<DatumDefinitionId>11<", 99), &good);
    expect_finding("qif/reference-type", &redirect("<DatumDefinitionId>11<", 21), &good);
    expect_finding("qif/reference-type", &redirect("<Id>31<", 30), &good);
    let finding =
        expect_finding("qif/reference-type", &redirect("<FeatureDefinitionId>30<", 40), &good);
    assert!(
        finding
            .message
            .ends_with("which is a <CylinderFeatureDefinition> and not a <PlaneFeatureDefinition>")
    );
    let qif_with_foreign_xml = with_product("<UserDataXML><x id=\"11\"><OrderId>77</OrderId></x></UserDataXML><EmployeeId>78</EmployeeId>".into());
    assert_eq!(findings(&qif_with_foreign_xml, "qif/"), []);
}

#[test]
fn nurbs_must_add_up_and_be_of_low_degree() {
    let curve = |order: u32, points: u32| {
        with_geometry(
            "Nurbs13",
            &format!("<Order>{order}</Order><Knots count=\"24\"/><CPsBinary count=\"{points}\"/>"),
        )
    };
    expect_finding("qif/nurbs-curve", &curve(4, 21), &curve(4, 20));
    assert_eq!(
        expect_finding("qif/high-degree", &curve(10, 14), &curve(9, 15)).value.unwrap(),
        "9"
    );
    let surface = |points: u32| {
        with_geometry(
            "Nurbs23",
            &format!(
                "<OrderU>4</OrderU><OrderV>3</OrderV><KnotsU count=\"8\"/><KnotsV count=\"8\"/><CPs count=\"{points}\"/>"
            ),
        )
    };
    expect_finding("qif/nurbs-surface", &surface(16), &surface(20));
    let polyline =
        |points: u32| with_geometry("Polyline12", &format!("<Points count=\"{points}\"/>"));
    expect_finding("qif/fragmented-curve", &polyline(202), &polyline(201));
}

#[test]
fn an_edge_of_a_shell_has_two_faces() {
    let model = |uses: usize, shell: &str| {
        let coedges = "<CoEdge><EdgeOriented><Id>70</Id></EdgeOriented></CoEdge>".repeat(uses);
        with_product(format!(
            "<TopologySet><EdgeSet><Edge id=\"70\"/></EdgeSet><LoopSet><Loop id=\"71\"><CoEdges>{coedges}</CoEdges></Loop></LoopSet>\
             <FaceSet><Face id=\"72\"><LoopIds><Id>71</Id></LoopIds></Face><Face id=\"73\"/></FaceSet>\
             <ShellSet><Shell id=\"74\"><FaceIds><Id>{shell}</Id></FaceIds></Shell></ShellSet></TopologySet>"
        ))
    };
    expect_finding("qif/free-edge", &model(1, "72"), &model(2, "72"));
    expect_finding("qif/free-edge", &model(1, "72"), &model(1, "73"));
    expect_finding("qif/overused-edge", &model(3, "72"), &model(2, "72"));
}

#[test]
fn semantic_checks_and_unit_vectors() {
    let position = |condition: &str| {
        single_characteristic_qif(
            "Position",
            &zone_definition(
                "0.000",
                Some(22),
                &format!("<MaterialCondition>{condition}</MaterialCondition>"),
            ),
            &[43],
            "",
        )
    };
    expect_finding("qif/zero-position", &position("REGARDLESS"), &position("MAXIMUM"));
    let normal = |vector: &str| {
        replace_first(&flatness_qif(), "<Normal>0 0 1<", &format!("<Normal>{vector}<"))
    };
    expect_finding("qif/unit-vector", &normal("0 0 1.0000001"), &normal("0 0.6 0.8"));
    expect_finding(
        "qif/unit-vector",
        &normal("0 0.707 0.707"),
        &normal("0 0.707106781 0.707106781"),
    );

    let qif = QifCheckSettings { check_feature_topology: true, ..QifCheckSettings::default() };
    let settings = CheckSettings {
        selected_codes: vec!["qif/feature-without-topology".into()],
        qif,
        ..CheckSettings::default()
    };
    assert_eq!(
        (
            findings_with_settings(&flatness_qif(), &settings).len(),
            findings_with_settings(&flange(), &settings).len()
        ),
        (6, 0)
    );
    crate::snapshot::record(&findings_with_settings(&flatness_qif(), &settings)[0]);
    assert_eq!(findings(&flatness_qif(), "qif/"), []);
}

#[test]
fn validation_counts_must_agree_and_be_whole() {
    let with_counts = |features: &str| {
        let counts = format!(
            "</QPId><ValidationCounts><DatumDefinitionsCount>3</DatumDefinitionsCount><DatumReferenceFramesCount>2</DatumReferenceFramesCount>\
             <FeatureDefinitionsCount>2</FeatureDefinitionsCount>{features}<SignaturePresent>false</SignaturePresent></ValidationCounts>"
        );
        replace_first(&QifSketch::default().to_qif(), "</QPId>", &counts)
    };
    let good = with_counts("<FeatureNominalsCount>6</FeatureNominalsCount>");
    expect_finding("qif/validation-count", &good.replace("Count>6<", "Count>7<"), &good);
    expect_finding("qif/validation-count", &good.replace("Present>false", "Present>true"), &good);
    assert_eq!(
        expect_finding("qif/uncounted-list", &with_counts(""), &good).value.unwrap(),
        "FeatureNominalsCount"
    );
}

#[test]
fn each_group_of_checks_can_be_switched_off() {
    let bad = replace_first(
        &with_geometry("Polyline13", "<Points count=\"300\"/>"),
        "<Normal>0 0 1<",
        "<Normal>0 0 2<",
    );
    let codes = |qif| {
        findings_with_settings(
            &bad,
            &CheckSettings { selected_codes: vec!["qif/".into()], qif, ..CheckSettings::default() },
        )
        .iter()
        .map(|finding| finding.code)
        .collect::<Vec<_>>()
    };
    assert_eq!(
        codes(QifCheckSettings { check_format: false, ..QifCheckSettings::default() }),
        ["qif/fragmented-curve"]
    );
    assert_eq!(
        codes(QifCheckSettings { check_quality: false, ..QifCheckSettings::default() }),
        ["qif/unit-vector"]
    );
    assert_eq!(
        codes(QifCheckSettings {
            max_segments: 299,
            unit_vector_length_limits: [1.0, 2.0],
            ..QifCheckSettings::default()
        }),
        [""; 0]
    );
}

#[test]
fn findings_match_the_snapshot() {
    crate::snapshot::assert_family_snapshot(
        "qif",
        &[
            links_and_what_they_lead_to,
            counts_and_ids,
            a_list_is_counted_by_its_members_alone,
            references_must_lead_to_the_right_thing,
            nurbs_must_add_up_and_be_of_low_degree,
            an_edge_of_a_shell_has_two_faces,
            semantic_checks_and_unit_vectors,
            validation_counts_must_agree_and_be_whole,
        ],
    );
}
