//! Bills whose augmentations were edited in a spreadsheet.

use hextag_diagnostic::Diagnostic;
use hextag_table::{AugmentationEdit, TableContents, read_table};

const HEADER: &str = "PC Tag (Base),Tag (Ext),PC UUID (Base),Description,Class,\
    Requirement association,Criticality,Verification plan,Data reporting\n";
const UUID: &str = "3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690";

/// Each row is a tag and its four cells.
fn read_edits(rows: &[(&str, &str)]) -> Result<Vec<AugmentationEdit>, Diagnostic> {
    let rows =
        rows.iter().map(|(tag, cells)| format!("{tag},.1,{UUID},'-5 ±0.1,product,{cells}\n"));
    match read_table(format!("{HEADER}{}", rows.collect::<String>()).into(), None)? {
        TableContents::AugmentationEdits(edits) => Ok(edits),
        other => panic!("{other:?}"),
    }
}

#[test]
fn brackets_are_optional_and_rows_may_be_in_any_order() {
    let edits = read_edits(&[
        ("PC002", "REQ-1 REQ-2,cr:s; Major,CMM:100%,"),
        ("PC001", "<REQ-1< <REQ-2<,>CR:S> >MJ>,,"),
        ("PC003", ",,,"),
        ("PC001", ",>CR:S> >MJ>,/CMM:100%/,"),
    ])
    .unwrap();
    let designators: Vec<_> =
        edits.iter().map(|edit| edit.augmentations.designator_for(&edit.tag)).collect();
    let designator = |tag| format!("<REQ-1< <REQ-2< <{tag}> >CR:S> >MJ> /CMM:100%/");
    assert_eq!(designators, [designator("PC001"), designator("PC002"), "<PC003>".into()]);
    assert_eq!(
        (&*edits[0].cell_address, edits[0].line_number, edits[0].uuid),
        ("A3", 3, UUID.parse().ok())
    );
    assert!(edits.iter().all(|edit| edit.conflicting_rows.is_empty()));
}

#[test]
fn rows_that_disagree_are_left_to_the_caller() {
    let rows = [("PC001", ",MN,CMM,"), ("PC001", ",CR,,"), ("PC001", ",>CR>,CMM,")];
    let edit = read_edits(&rows).unwrap().remove(0);
    assert_eq!((&*edit.cell_address, &*edit.augmentations.to_string()), ("G2", ">MN> /CMM/"));
    let alternatives: Vec<_> = edit
        .conflicting_rows
        .iter()
        .map(|(cell, augmentations)| format!("{cell} {augmentations}"))
        .collect();
    assert_eq!(alternatives, ["G3 >CR> /CMM/"]);
}

#[test]
fn a_mistake_is_refused_with_its_cell() {
    for (row, start) in [
        (("PC001", ",,CMN,"), "cell H2: `CMN` cannot be read: `CMN` is not a verification method"),
        (("PC001", ",/CMM/,,"), "cell G2: `/CMM/` has a symbol that belongs in another column"),
        (("P C", ",CR,,"), "cell A2: `P C` is not a tag"),
    ] {
        let message = read_edits(&[row]).unwrap_err().message().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_deleted_column_is_not_a_blank_one() {
    let error = read_table(HEADER.replace(",Criticality", "").into(), None).unwrap_err();
    assert_eq!(error.message().to_string(), "the header in row 1 has no `Criticality` column");
}
