//! Reads the requirements of ReqIF 1.x documents.

use std::collections::HashMap;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{ListedProductRequirement, normalize_heading};
use hextag_mbc::Uuid;
use hextag_xml::{Document, Node};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::codes;

// Attribute names as `heading_key` normalizes them, with the preferred one first.
const ID_ATTRIBUTES: [&str; 4] = ["reqifforeignid", "id", "requirementid", "objectidentifier"];
const TEXT_ATTRIBUTES: [&str; 5] =
    ["reqiftext", "objecttext", "text", "reqifdescription", "description"];
const LINK_ATTRIBUTES: [&str; 3] = ["link", "url", "uri"];
/// The XHTML elements that separate words.
const BLOCK_ELEMENTS: [&str; 10] = ["p", "div", "br", "li", "td", "th", "h1", "h2", "h3", "pre"];

/// A requirement, with the line of its SPEC-OBJECT element.
pub(crate) struct SpecObject {
    pub line_number: u32,
    pub requirement: ListedProductRequirement,
}

/// Reads the requirements of one document, in order. Chapter headings and objects with no text are
/// skipped.
pub(crate) fn read_document(bytes: Vec<u8>) -> Result<Vec<SpecObject>, Diagnostic> {
    let document = hextag_xml::decode_bytes(bytes).and_then(Document::parse)?;
    let root = document.root();
    let Some(content) = root.child("CORE-CONTENT/REQ-IF-CONTENT") else {
        return Err(Diagnostic::error(
            codes::INVALID,
            "the file is not ReqIF 1.x: it has no REQ-IF-CONTENT element",
        )
        .at_line(root.line()));
    };
    let definitions =
        content.descendants().filter(|node| node.name().starts_with("ATTRIBUTE-DEFINITION-"));
    let name_by_definition_id: HashMap<_, _> = definitions
        .filter_map(|node| {
            Some((node.attribute("IDENTIFIER")?, normalize_heading(&node.attribute("LONG-NAME")?)))
        })
        .collect();
    let objects = root.descendants().filter(|node| node.name() == "SPEC-OBJECT");
    let mut spec_objects = Vec::new();
    for (object, xhtml_values) in objects.zip(xhtml_texts(&document.decoded_text().text)) {
        let mut xhtml_values = xhtml_values.into_iter();
        let mut text_by_attribute_name = HashMap::new();
        for attribute_value in object.children_at("VALUES") {
            let xhtml_text = attribute_value.child("THE-VALUE").and_then(|_| xhtml_values.next());
            let text = attribute_value.attribute("THE-VALUE").map(String::from).or(xhtml_text);
            let name = attribute_value
                .children_at("DEFINITION")
                .next()
                .and_then(|node| name_by_definition_id.get(&node.text()));
            text_by_attribute_name
                .extend(name.map(String::as_str).zip(text.filter(|text| !text.is_empty())));
        }
        let first_value = |names: &[&str]| {
            names.iter().find_map(|name| text_by_attribute_name.get(name).cloned())
        };
        let xml_attribute =
            |name| object.attribute(name).map(String::from).filter(|text| !text.is_empty());
        let text = first_value(&TEXT_ATTRIBUTES).or_else(|| xml_attribute("DESC"));
        if text.is_none() && text_by_attribute_name.contains_key("reqifchaptername") {
            continue;
        }
        let Some(text) = text.or_else(|| first_value(&["reqifname"])) else { continue };
        let Some(id) = first_value(&ID_ATTRIBUTES)
            .or_else(|| xml_attribute("LONG-NAME"))
            .or_else(|| xml_attribute("IDENTIFIER"))
        else {
            return Err(Diagnostic::error(codes::INVALID, "this SPEC-OBJECT has no IDENTIFIER")
                .at_line(object.line()));
        };
        let requirement = ListedProductRequirement {
            id,
            text: Some(text),
            link: first_value(&LINK_ATTRIBUTES),
            uuid: uuid_in_identifier(object),
        };
        spec_objects.push(SpecObject { line_number: object.line(), requirement });
    }
    Ok(spec_objects)
}

/// An XML id cannot start with a digit, so tools write `_` or their own prefix before a UUID.
fn uuid_in_identifier(object: Node) -> Option<Uuid> {
    let identifier = object.attribute("IDENTIFIER")?;
    let (prefix, uuid) = identifier.split_at_checked(identifier.len().checked_sub(36)?)?;
    if prefix.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    uuid.parse().ok()
}

/// Returns the plain text of each THE-VALUE element of each SPEC-OBJECT. Those elements hold XHTML,
/// and the parsed tree does not keep mixed content.
fn xhtml_texts(xml: &str) -> Vec<Vec<String>> {
    let mut texts_by_object: Vec<Vec<String>> = Vec::new();
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut text = String::new();
    let mut is_in_object = false;
    // The document has been parsed, so there are no errors to report.
    while let Ok(event) = reader.read_event() {
        match event {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "SPEC-OBJECT" => {
                    texts_by_object.push(Vec::new());
                    is_in_object = true;
                }
                "THE-VALUE" => text.clear(),
                name if BLOCK_ELEMENTS.contains(&name) => text.push(' '),
                _ => {}
            },
            Event::End(tag) => match (tag.local_name().as_ref(), texts_by_object.last_mut()) {
                ("SPEC-OBJECT", _) => is_in_object = false,
                ("THE-VALUE", Some(object_texts)) if is_in_object => {
                    object_texts.push(text.split_whitespace().collect::<Vec<_>>().join(" "));
                }
                (name, _) if BLOCK_ELEMENTS.contains(&name) => text.push(' '),
                _ => {}
            },
            Event::Text(part) => text += &part.xml10_content(),
            Event::CData(part) => text += &part.xml10_content(),
            Event::GeneralRef(name) => {
                text += &unescape(&format!("&{};", &*name)).unwrap_or_default()
            }
            Event::Eof => break,
            _ => {}
        }
    }
    texts_by_object
}
