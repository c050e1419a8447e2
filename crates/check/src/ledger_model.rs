//! Presents a ledger's active characteristics as a model's annotations, so that the same rules
//! check models and ledgers. A ledger is the file that holds a part's tags, UUIDs and history.

use hextag_ledger::Ledger;
use hextag_model::{Annotation, Characteristic, MeasurementSite, Model, SourceIdentity};
use rustc_hash::FxHashMap;

/// The line of each characteristic in the ledger's JSON text, in the ledger's order.
pub(crate) fn characteristic_lines(ledger: &Ledger, text: &str) -> Vec<u32> {
    // A tag may occur twice. Its lines are kept last first, so that `pop` takes them in order.
    let mut lines_by_tag: FxHashMap<&str, Vec<u32>> = FxHashMap::default();
    for (line, content) in (1..).zip(text.lines()) {
        if let Some(after_key) = content.trim_start().strip_prefix("\"tag\": \"")
            && let Some(tag) = after_key.split('"').next()
        {
            lines_by_tag.entry(tag).or_default().insert(0, line);
        }
    }
    let next_line = |characteristic: &Characteristic| {
        lines_by_tag
            .get_mut(characteristic.tag.to_string().as_str())
            .and_then(Vec::pop)
            .unwrap_or(1)
    };
    ledger.bill.characteristics.iter().map(next_line).collect()
}

pub(crate) fn ledger_as_model(ledger: &Ledger, text: &str) -> Model {
    let mut annotations = Vec::new();
    let lines = characteristic_lines(ledger, text);
    for (characteristic, line) in ledger.bill.characteristics.iter().zip(lines) {
        if !characteristic.is_active() {
            continue;
        }
        for (index, facet) in characteristic.facets.iter().enumerate() {
            let instances =
                characteristic.instances.iter().filter(|instance| instance.facet_index == index);
            let sites = instances
                .map(|instance| MeasurementSite::from_features(instance.features.clone()))
                .collect();
            let source_identity = SourceIdentity {
                balloon: Some(characteristic.tag.to_string()),
                uuid: Some(characteristic.uuid),
                is_balloon_shared: characteristic.facets.len() > 1,
                augmentations: characteristic.augmentations.clone(),
                lifecycle: characteristic.lifecycle_to_store().map(Box::new),
                ..SourceIdentity::default()
            };
            let annotation = Annotation::new(
                facet.annotation_id.clone(),
                line,
                vec![facet.requirement.clone()],
                sites,
            );
            annotations.push(Annotation {
                name: facet.name.clone(),
                sheet_callout: facet.sheet_callout.clone(),
                source_identity,
                ..annotation
            });
        }
    }
    Model {
        part: ledger.bill.part.clone(),
        annotations,
        unread_annotations: ledger.bill.unread_annotations.clone(),
        ..Model::default()
    }
}
