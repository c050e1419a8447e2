//! Every tolerance at Ⓜ or Ⓛ in NIST's models finds its size, and every feature has a label.

use hextag::{Project, TagOptions};
use hextag_ledger::Ledger;
use hextag_model::BonusSizeFinder;

use super::{corpus, files};
use crate::support::Folder;

#[test]
#[ignore = "needs the corpus"]
fn every_tolerance_at_a_material_condition_in_the_nist_models_has_a_size() {
    let mut paths = files(&corpus().join("step/nist"), "stp");
    paths.extend(files(&corpus().join("step/nist-older"), "stp"));
    paths.extend(files(&corpus().join("qif"), "qif"));
    paths.retain(|path| path.file_name().unwrap().to_string_lossy().starts_with("nist_"));
    let (mut count, mut without_size, mut without_label) = (0, Vec::new(), Vec::new());
    for path in paths {
        let folder = Folder::with_model(std::fs::read(&path).unwrap());
        let project = Project::in_folder(folder.path(".")).unwrap();
        if project.tag("m.qif", &TagOptions::new()).is_err() {
            continue;
        }
        let bill = Ledger::from_json(&folder.read("m.hextag.json")).unwrap().bill;
        let finder = BonusSizeFinder::new(&bill);
        for instance in bill.active_instances() {
            let place = format!("{} {}", path.file_name().unwrap().display(), instance.tag());
            let labels = instance.instance.feature_labels();
            if labels.iter().any(|label| label.starts_with("Nominal") || label.contains('#')) {
                without_label.push(format!("{place} {labels:?}"));
            }
            if instance.takes_bonus() {
                count += 1;
                let found_sizes = finder.sizes_for(instance);
                if found_sizes.sizes.is_empty() || found_sizes.material_side.is_none() {
                    without_size.push(place);
                }
            }
        }
    }
    println!("{count} instances at MMC or LMC, {} without a size", without_size.len());
    assert!(count >= 150);
    assert_eq!(without_size, [""; 0]);
    assert_eq!(without_label, [""; 0]);
}
