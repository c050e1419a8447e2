//! The two ways in which a QIF element identifies itself: a numeric id, and a QPId (a UUID).

use hextag_mbc::Uuid;
use hextag_xml::Node;

pub(crate) fn id_of(node: Node) -> Option<u32> {
    node.attribute("id")?.parse().ok()
}

/// The QPId of a document, or of the document that a link names.
pub(crate) fn qpid_of(node: Node) -> Option<Uuid> {
    node.text_at("QPId").or_else(|| node.text_at("Version/ThisInstanceQPId"))?.parse().ok()
}
