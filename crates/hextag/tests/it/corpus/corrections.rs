//! Corrects the requirements of real models, and reads them back from the tagged file.

use hextag::{CorrectedRequirement, Correction, Project, TagOptions};
use serde_json::Value;

use super::{assert_valid, corpus, files};
use crate::support::*;

/// Another value, and for every third row another kind, count or unit too.
fn corrected_text(row: &Value, index: usize) -> String {
    let requirement = row["requirement"].as_str().unwrap();
    match (index % 12, requirement.rfind(|c: char| ('1'..='8').contains(&c))) {
        (2, _) => "⌀7 ±.002 in".into(),
        (5, _) => "3X ⌖ | ⌀0.4 Ⓜ | B | Q".into(),
        (8, _) => "1X [25]".into(),
        (_, Some(end)) if index % 12 != 11 => {
            format!("{}9{}", &requirement[..=end], &requirement[end + 1..])
        }
        _ => "2X 30° ±1°".into(),
    }
}

#[test]
#[ignore = "needs the corpus"]
fn corrected_models_stay_valid_and_give_their_corrections_back() {
    let mut models = files(&corpus().join("qif/3.0/NISTmodels"), "qif");
    models.extend(files(&corpus().join("step/nist"), "stp").into_iter().take(2));
    let folder = Folder::new();
    let project = Project::in_folder(folder.path(".")).unwrap();
    let read_bill_json = |name: &str| -> Value {
        serde_json::from_str(&project.open_bill(name).unwrap().to_json()).unwrap()
    };
    let (mut outputs, mut corrected_count) = (Vec::new(), 0);
    for (number, model) in models.iter().enumerate() {
        let name = format!("{number}.{}", model.extension().unwrap().display());
        std::fs::copy(model, folder.path(&name)).unwrap();
        project.tag(&name, &TagOptions::new()).unwrap();
        let (ledger, output) = (format!("{number}.hextag.json"), format!("{number}.out.qif"));
        for (index, row) in list(&read_bill_json(&ledger)["characteristics"]).iter().enumerate() {
            let correction =
                Correction::Requirement(CorrectedRequirement::new(corrected_text(row, index)));
            corrected_count += usize::from(
                project.correct(&ledger, row["tag"].as_str().unwrap(), &correction, "test").is_ok(),
            );
        }
        project.export(&ledger, &output, &Default::default()).unwrap();
        let summary = |row: &Value| {
            format!(
                "{} {} {} {:?}",
                row["tag"],
                row["requirement"],
                row["corrected"],
                texts(&row["instances"], "tag")
            )
        };
        let [expected, read_back] = [&ledger, &output].map(|name| {
            list(&read_bill_json(name)["characteristics"]).iter().map(summary).collect::<Vec<_>>()
        });
        let differences: Vec<_> = expected.iter().zip(&read_back).filter(|(a, b)| a != b).collect();
        assert!(
            differences.is_empty() && expected.len() == read_back.len(),
            "{}: {differences:#?}",
            model.display()
        );
        outputs.push(folder.path(&output));
    }
    assert!(corrected_count > 100);
    assert_valid("3.0", &outputs);
}
