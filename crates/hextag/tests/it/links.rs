//! Documents that refer to each other (QIF 5.13.3).

use hextag_samples::QifSketch;

use crate::support::*;

fn qpid(number: usize) -> String {
    format!("00000000-0000-4000-8000-{number:012}")
}

/// `sketch` as document `number`, with link 900 to document `target` at `uri`.
pub fn linked(sketch: &QifSketch, number: usize, target: usize, uri: &str) -> String {
    let text = sketch.to_qif();
    let (start, end) = (text.find("<QPId>").unwrap(), text.find("</QPId>").unwrap());
    let link = format!(
        r#"<ExternalQIFReferences n="1"><ExternalQIFDocument id="900"><QPId>{}</QPId><URI>{uri}</URI></ExternalQIFDocument></ExternalQIFReferences>"#,
        qpid(target)
    );
    format!("{}<QPId>{}</QPId>{link}{}", &text[..start], qpid(number), &text[end + 7..])
}

/// A plan whose diameter is on two holes of the document behind its link.
pub fn plan(target: usize, uri: &str) -> String {
    let mut sketch = QifSketch::default().diameter(101, &[41, 42], "");
    sketch.characteristic_nominals = sketch
        .characteristic_nominals
        .replace("<Id>41</Id><Id>42</Id>", r#"<Id xId="43">900</Id><Id xId="44">900</Id>"#);
    linked(&sketch, 1, target, uri)
}

#[test]
fn features_are_found_in_a_linked_document_from_any_folder() {
    let folder = Folder::new();
    folder.write("in/plan.qif", plan(2, r".\cad\the%20part.qif"));
    // Its link leads back to the plan, and that cycle must end.
    folder.write("in/cad/the part.qif", linked(&QifSketch::default(), 2, 1, "../plan.qif"));
    assert_eq!(placed(&folder.tag("in/plan.qif")), ["PC001.1 Hole 4", "PC001.2 Hole 3"]);
}

#[test]
fn a_link_that_cannot_be_trusted_leaves_its_characteristic_unread() {
    for (target, uri, cause) in [
        (2, "gone.qif", "gone.qif: "),
        (3, "part.qif", "does not have the QPId that the link names"),
        (2, "https://example.invalid/part.qif", "never followed"),
    ] {
        let folder = Folder::with_model(plan(target, uri));
        folder.write("part.qif", linked(&QifSketch::default(), 2, 1, "m.qif"));
        let bill = folder.json(&["tag", "m.qif"]);
        assert!(texts(&bill["unread"], "reason")[0].contains(cause), "{bill}");
    }
}

#[test]
fn results_take_the_characteristics_of_the_plan_that_they_cite() {
    let extra = r#"<Results><CharacteristicItemId xId="110">900</CharacteristicItemId></Results>"#
        .to_owned();
    let folder = Folder::with_model(linked(
        &QifSketch { trailing_elements: extra, ..QifSketch::default() },
        1,
        2,
        "plan.qif",
    ));
    let plan = linked(
        &QifSketch::default().diameter(101, &[41, 42], "").item(
            "Diameter",
            110,
            101,
            &[42],
            &balloon("D_2", ""),
        ),
        2,
        1,
        "m.qif",
    );
    folder.write("plan.qif", &plan);
    let bill = folder.tag("m.qif");
    assert_eq!(
        (column(&bill, "annotation_id"), placed(&bill)),
        (vec!["900:101"], ["PC001.1 Hole 1", "PC001.2 Hole 2"].map(String::from).into())
    );
    assert_eq!(folder.read("plan.qif"), plan);

    std::fs::remove_file(folder.path("plan.qif")).unwrap();
    assert_eq!(texts(&folder.json(&["boc", "m.tagged.qif"])["unread"], "name"), ["PC001"]);
    assert!(folder.error(&["tag", "m.qif"]).contains("links to are missing"));
}

#[test]
fn links_are_followed_only_to_the_depth_limit() {
    let folder = Folder::new();
    (1..=11).for_each(|n| {
        folder.write(
            &format!("{n}.qif"),
            linked(&QifSketch::default(), n, n + 1, &format!("{}.qif", n + 1)),
        )
    });
    assert!(
        folder
            .ok(&["boc", "1.qif"])
            .err
            .contains("of 9.qif was not read: it is more than 8 links deep")
    );
}
