//! The plan for each of NIST's models.

use std::path::Path;

use super::{assert_valid, corpus, files};
use crate::planning::covered;
use crate::results::lines;
use crate::support::*;

/// The code of each error that `check` finds.
fn errors(folder: &Folder, file: &str) -> Vec<String> {
    let mut findings = lines(&folder.done(&["check", file])["findings"], &["severity", "code"]);
    findings.retain(|finding| finding.starts_with("error"));
    findings.sort();
    findings
}

#[test]
#[ignore = "needs the corpus"]
fn each_plan_is_valid_and_covers_each_required_instance_once() {
    let mut models = files(&corpus().join("qif/3.0/NISTmodels"), "qif");
    for folder in ["step/nist", "step/nist-older"] {
        models.extend(files(&corpus().join(folder), "stp"));
    }
    assert_eq!(models.len(), 19);
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let [devices, rules] =
        ["equipment.csv", "rules.qif"].map(|name| examples.join(name).display().to_string());
    let (folder, mut plans) = (Folder::new(), Vec::new());
    for (number, model) in models.iter().enumerate() {
        let name = format!("m{number}.{}", model.extension().unwrap().display());
        folder.write(&name, std::fs::read(model).unwrap());
        let bill = folder.json(&["tag", &name]);
        let ledger = format!("m{number}.hextag.json");
        let source = if folder.path(&ledger).exists() { &ledger } else { &name };
        // Read from the ledger directly: product tags without a role such as basic or reference.
        let mut required = Vec::new();
        if source == &ledger {
            let stored: serde_json::Value = serde_json::from_str(&folder.read(&ledger)).unwrap();
            let stored = stored.get("bill").unwrap_or(&stored);
            for (characteristic, stored_characteristic) in
                list(&bill["characteristics"]).iter().zip(list(&stored["characteristics"]))
            {
                for (instance, stored_instance) in list(&characteristic["instances"])
                    .iter()
                    .zip(list(&stored_characteristic["instances"]))
                {
                    let facet = &stored_characteristic["facets"]
                        [stored_instance["facet"].as_u64().unwrap_or(0) as usize];
                    if characteristic["class"] == "product"
                        && facet["requirement"]["dimension"]["role"].is_null()
                    {
                        required.extend(lines(&[instance.clone()].into(), &["tag", "uuid"]));
                    }
                }
            }
        }
        required.sort();
        let [bare, full] = ["bare", "full"].map(|suffix| format!("m{number}-{suffix}.qif"));
        folder.ok(&["plan", source, "-o", &bare]);
        folder.done(&["plan", source, "-o", &full, "--resources", &devices, "--rules", &rules]);
        folder.ok(&["export", source, "-o", "tagged.qif"]);
        for plan in [&bare, &full] {
            let items = covered(&folder.read(plan)).into_iter();
            let mut planned_items: Vec<_> =
                items.map(|item| format!("{} {}", item.tag, item.uuid)).collect();
            planned_items.sort();
            assert_eq!(planned_items, required, "{}", model.display());
            plans.push(folder.path(plan));
        }
        assert_eq!(errors(&folder, &full), errors(&folder, "tagged.qif"), "{}", model.display());
    }
    assert_valid("3.0", &plans);
}

#[test]
#[ignore = "needs the corpus"]
fn items_in_a_linked_document_are_cited_through_the_link() {
    let samples = corpus().join("qif/3.0/ExternalReferencesAndQPIds");
    let (folder, model) = (Folder::new(), samples.join("Exploded_Results1.QIF"));
    let plan = folder.json(&["plan", model.to_str().unwrap(), "-o", "p.qif"]);
    let text = folder.read("p.qif");
    let (_, actions) = text.split_once("<Plan>").unwrap();
    let linked = actions.split_once("</Plan>").unwrap().0.matches("<Id xId=").count();
    assert!(linked > 0);
    assert_eq!(linked, list(&plan["steps"]).len());
    assert_valid("3.0", &[folder.path("p.qif")]);
}
