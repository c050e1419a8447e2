//! Source requirements from tables.

use hextag_ingest::ListedProductRequirement;
use hextag_table::{TableContents, read_table};

const UUID: &str = "3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690";

fn read_requirements(bytes: impl Into<Vec<u8>>) -> Vec<ListedProductRequirement> {
    match read_table(bytes.into(), None).unwrap() {
        TableContents::ProductRequirements(requirements) => requirements,
        other => panic!("{other:?}"),
    }
}

fn requirement(id: &str, text: &str, uuid: &str) -> ListedProductRequirement {
    ListedProductRequirement {
        id: id.into(),
        text: Some(text.into()),
        link: None,
        uuid: uuid.parse().ok(),
    }
}

#[test]
fn a_table_of_requirements_is_read() {
    let table = format!(
        "No.;Req. ID;Requirement;URL;GUID\n;;Sealing;;\n1;REQ-1;No leaks;;{{{UUID}}}\n\
         2;REQ-2;It fits;https://plm.example/2;\nTotal;2;;;\n"
    );
    let link = Some("https://plm.example/2".to_owned());
    let second = ListedProductRequirement { link, ..requirement("REQ-2", "It fits", "") };
    assert_eq!(read_requirements(table), [requirement("REQ-1", "No leaks", UUID), second]);
}

#[test]
fn one_id_for_two_requirements_is_refused() {
    let error = read_table("ID,Text\nR1,This\nR1,That".into(), None).unwrap_err();
    assert_eq!(
        error.message().to_string(),
        "cell A3: `R1` is also the id of another requirement, in A2"
    );
}
