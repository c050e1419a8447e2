//! The text of each display, without its layout. It is much quicker to read than the graphics.

use hextag_model::Model;
use hextag_presentation::DrawnText;
use hextag_xml::Node;

use super::DepictableObjects;
use super::symbol::expand_symbols;
use crate::QifSource;
use crate::files::QifFiles;

/// The text of each display that has any.
pub fn read_drawn_texts(source: &QifSource) -> Vec<DrawnText> {
    let files = QifFiles::new(source);
    let displays: Vec<_> = (files.iter())
        .flat_map(|file| file.root.children_at("Product/VisualizationSet/PMIDisplaySet"))
        .collect();
    if displays.is_empty() {
        return Vec::new();
    }
    let no_annotations = Model::default();
    let objects = DepictableObjects::new(&files, &no_annotations);
    let mut drawn_texts = Vec::new();
    for display in displays {
        let pieces = display.children_at("Texts").filter_map(|text| text.child("Data"));
        let pieces: Vec<_> = pieces.map(Node::untrimmed_text).collect();
        let text = expand_symbols(&pieces.join(" "));
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let object = display.child("Reference/Id").and_then(|id| objects.resolve(id).ok());
        if !text.is_empty() {
            drawn_texts.push(DrawnText {
                object_id: object.map(|object| files.qualified_id(object)),
                line_number: display.line(),
                text,
            });
        }
    }
    drawn_texts
}
