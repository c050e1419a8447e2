//! Layers, which PDF calls optional content (ISO 32000-1 §8.11).

use std::sync::Arc;

use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, ObjRef};
use hayro_interpret::hayro_syntax::xref::XRef;
use rustc_hash::FxHashSet;

use crate::text_string::text_entry;

/// What is on a layer of this name is no part of the drawing.
pub(crate) const BALLOON_LAYER_NAME: &str = "Balloons (hextag)";

/// The key that marks the content streams that ballooning adds to a page.
pub(crate) const BALLOON_STREAM_KEY: &str = "HextagBalloons";

/// The name of a layer, or of the first of the layers that some content is a member of.
pub(crate) fn layer_name(properties: &Dict<'_>) -> Option<String> {
    if let Some(name) = text_entry(properties, "Name") {
        return Some(name);
    }
    let first_of_list = || properties.get::<Array<'_>>("OCGs")?.iter::<Dict<'_>>().next();
    text_entry(&properties.get::<Dict<'_>>("OCGs").or_else(first_of_list)?, "Name")
}

/// The layer of each open sequence of marked content, innermost last.
#[derive(Default)]
pub(crate) struct LayerStack(Vec<Option<Arc<str>>>);

impl LayerStack {
    pub fn begin(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties.filter(|_| tag == b"OC").and_then(layer_name);
        self.0.push(name.map(Arc::from).or_else(|| self.name()));
    }

    pub fn end(&mut self) {
        self.0.pop();
    }

    pub fn name(&self) -> Option<Arc<str>> {
        self.0.last().cloned().flatten()
    }

    pub fn is_in_balloons(&self) -> bool {
        self.0.last().is_some_and(|name| name.as_deref() == Some(BALLOON_LAYER_NAME))
    }
}

/// The layers that are off when the file is opened. `hayro` minds them only in a page's content.
pub(crate) struct HiddenLayers(FxHashSet<ObjRef>);

impl HiddenLayers {
    pub fn new(xref: &XRef) -> Self {
        let catalog = xref.get::<Dict<'_>>(xref.root_id()).unwrap_or_default();
        let properties = catalog.get::<Dict<'_>>("OCProperties").unwrap_or_default();
        let configuration = properties.get::<Dict<'_>>("D").unwrap_or_default();
        let mut hidden = FxHashSet::default();
        if configuration.get::<Name<'_>>("BaseState").is_some_and(|state| state.as_str() == "OFF") {
            hidden.extend(references(&properties, "OCGs"));
        }
        for layer in references(&configuration, "ON") {
            hidden.remove(&layer);
        }
        hidden.extend(references(&configuration, "OFF"));
        Self(hidden)
    }

    pub fn hides(&self, annotation: &Dict<'_>) -> bool {
        let membership = annotation.get::<Dict<'_>>("OC").unwrap_or_default();
        let mut layers = references(&membership, "OCGs");
        if layers.is_empty() {
            layers.extend(membership.get_ref("OCGs").or(annotation.get_ref("OC")));
        }
        let hidden_count = layers.iter().filter(|layer| self.0.contains(layer)).count();
        match membership.get::<Name<'_>>("P").as_ref().map(Name::as_str) {
            _ if layers.is_empty() => false,
            Some("AllOn") => hidden_count > 0,
            Some("AnyOff") => hidden_count == 0,
            Some("AllOff") => hidden_count < layers.len(),
            _ => hidden_count == layers.len(),
        }
    }
}

/// The references in the array under `key`.
pub(crate) fn references(dict: &Dict<'_>, key: &str) -> Vec<ObjRef> {
    let array = dict.get::<Array<'_>>(key).unwrap_or_default();
    array.raw_iter().filter_map(|item| item.as_obj_ref()).collect()
}
