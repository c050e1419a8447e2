//! Reads the objects of a ReqIF 1.x document.

use std::collections::HashMap;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::normalize_heading;
use hextag_mbc::Uuid;
use hextag_xml::{Document, Node};

use crate::codes;
use crate::markup::to_plain_text;

// Attribute names as `normalize_heading` gives them, with the preferred one first.
const ID_ATTRIBUTES: [&str; 4] = ["reqifforeignid", "id", "requirementid", "objectidentifier"];
const TEXT_ATTRIBUTES: [&str; 11] = [
    "reqiftext",
    "objecttext",
    "text",
    "requirementtext",
    "primarytext",
    "requirement",
    "anforderungstext",
    "anforderung",
    "reqifdescription",
    "description",
    "beschreibung",
];
const HEADING_ATTRIBUTES: [&str; 3] = ["reqifchaptername", "objectheading", "heading"];
const LINK_ATTRIBUTES: [&str; 3] = ["link", "url", "uri"];
const DELETION_ATTRIBUTES: [&str; 3] = ["reqifforeigndeleted", "deleted", "isdeleted"];
const STATUS_ATTRIBUTES: [&str; 3] = ["status", "state", "reqifforeignstate"];
const PREFIX_ATTRIBUTES: [&str; 2] = ["reqifprefix", "prefix"];

pub(crate) struct SpecObject {
    pub line_number: u32,
    pub id: String,
    /// The prefix or the name of the first specification that has the object.
    pub module_name: Option<String>,
    pub link: Option<String>,
    pub uuid: Option<Uuid>,
    pub content: Content,
}

pub(crate) enum Content {
    Text(String),
    Heading,
    Deleted,
    /// It has the names of the attributes that may hold the text.
    NoText(Vec<String>),
}

struct AttributeValue {
    name: String,
    key: String,
    text: String,
    has_struck_out_text: bool,
}

/// The values of an object or of a specification.
struct AttributeValues(Vec<AttributeValue>);

/// `text_attribute` is the name of the attribute that the user says has the text.
pub(crate) fn read_document(
    bytes: Vec<u8>,
    text_attribute: Option<&str>,
) -> Result<Vec<SpecObject>, Diagnostic> {
    let document = hextag_xml::decode_bytes(bytes).and_then(Document::parse)?;
    let root = document.root();
    let Some(content) = root.child("CORE-CONTENT/REQ-IF-CONTENT") else {
        return Err(Diagnostic::error(
            codes::INVALID,
            "the file is not ReqIF 1.x: it has no REQ-IF-CONTENT element",
        )
        .at_line(root.line()));
    };
    let definitions = content.descendants().filter(|node| {
        node.name().starts_with("ATTRIBUTE-DEFINITION-") || node.name() == "ENUM-VALUE"
    });
    let name_by_id: HashMap<_, _> = definitions
        .filter_map(|node| {
            Some((xml_attribute(node, "IDENTIFIER")?, xml_attribute(node, "LONG-NAME")?))
        })
        .collect();
    let values_of = |node| AttributeValues::read(node, &name_by_id, &document.decoded_text().text);

    let mut module_by_object_id = HashMap::new();
    for specification in content.children_at("SPECIFICATIONS") {
        let values = values_of(specification);
        let name = (values.first(&PREFIX_ATTRIBUTES))
            .or_else(|| xml_attribute(specification, "LONG-NAME"))
            .or_else(|| values.first(&["reqifname"]))
            .or_else(|| xml_attribute(specification, "IDENTIFIER"));
        for reference in specification.descendants().filter(|node| node.name() == "SPEC-OBJECT-REF")
        {
            module_by_object_id.entry(reference.text().trim().to_owned()).or_insert(name.clone());
        }
    }

    let mut spec_objects = Vec::new();
    for object in content.descendants().filter(|node| node.name() == "SPEC-OBJECT") {
        let values = values_of(object);
        let identifier = xml_attribute(object, "IDENTIFIER");
        let id = values.first(&ID_ATTRIBUTES).or_else(|| xml_attribute(object, "LONG-NAME"));
        let Some(id) = id.or(identifier.clone()) else {
            return Err(Diagnostic::error(codes::INVALID, "this SPEC-OBJECT has no IDENTIFIER")
                .at_line(object.line()));
        };
        spec_objects.push(SpecObject {
            line_number: object.line(),
            id,
            module_name: identifier.as_ref().and_then(|id| module_by_object_id.get(id)?.clone()),
            link: values.first(&LINK_ATTRIBUTES),
            uuid: identifier.as_deref().and_then(uuid_in_identifier),
            content: values.content(object, text_attribute),
        });
    }
    Ok(spec_objects)
}

fn xml_attribute(node: Node, name: &str) -> Option<String> {
    node.attribute(name).map(String::from).filter(|text| !text.is_empty())
}

impl AttributeValues {
    fn read(node: Node, name_by_id: &HashMap<String, String>, xml: &str) -> Self {
        let name_of = |reference: Node| name_by_id.get(reference.text().trim()).cloned();
        let mut values = Vec::new();
        for value in node.children_at("VALUES") {
            let Some(name) = value.children_at("DEFINITION").next().and_then(name_of) else {
                continue;
            };
            // A tool that cannot show some markup simplifies the value, and keeps the original beside it.
            let is_simplified =
                matches!(value.attribute("IS-SIMPLIFIED").as_deref(), Some("true" | "1"));
            let xhtml = value
                .child("THE-ORIGINAL-VALUE")
                .filter(|_| is_simplified)
                .or(value.child("THE-VALUE"));
            // The parsed tree does not keep mixed content, so the markup is read from the text.
            let (text, has_struck_out_text) = match xhtml {
                Some(xhtml) => to_plain_text(
                    xml.get(xhtml.start_offset()..xhtml.end_offset()).unwrap_or_default(),
                ),
                None => {
                    let choice = || value.children_at("VALUES").next().and_then(name_of);
                    (xml_attribute(value, "THE-VALUE").or_else(choice).unwrap_or_default(), false)
                }
            };
            values.push(AttributeValue {
                key: normalize_heading(&name),
                name,
                text,
                has_struck_out_text,
            });
        }
        Self(values)
    }

    fn first(&self, keys: &[&str]) -> Option<String> {
        let find =
            |key: &&str| self.0.iter().find(|value| value.key == *key && !value.text.is_empty());
        keys.iter().find_map(find).map(|value| value.text.clone())
    }

    fn content(&self, object: Node, text_attribute: Option<&str>) -> Content {
        let chosen_key = text_attribute.map(normalize_heading);
        let text_keys = chosen_key.as_deref().map_or(TEXT_ATTRIBUTES.to_vec(), |key| vec![key]);
        let has_value = |keys: &[&str], texts: &[&str]| {
            self.first(keys).is_some_and(|text| texts.contains(&&*normalize_heading(&text)))
        };
        let is_struck_out = self.0.iter().any(|value| {
            text_keys.contains(&&*value.key) && value.text.is_empty() && value.has_struck_out_text
        });
        if is_struck_out
            || has_value(&DELETION_ATTRIBUTES, &["true", "1", "yes"])
            || has_value(&STATUS_ATTRIBUTES, &["deleted", "geloescht"])
        {
            return Content::Deleted;
        } else if let Some(text) = self.first(&text_keys) {
            return Content::Text(text);
        }

        let is_standard_key = |key: &str| {
            key.starts_with("reqif")
                || [&ID_ATTRIBUTES[..], &LINK_ATTRIBUTES, &HEADING_ATTRIBUTES]
                    .concat()
                    .contains(&key)
        };
        let sentences =
            self.0.iter().filter(|value| !is_standard_key(&value.key) && value.text.contains(' '));
        let names: Vec<_> = sentences.map(|value| value.name.clone()).collect();
        let description = xml_attribute(object, "DESC").filter(|_| text_attribute.is_none());
        match (description, self.first(&["reqifname"])) {
            (Some(text), _) => Content::Text(text),
            _ if self.first(&HEADING_ATTRIBUTES).is_some() => Content::Heading,
            // A name stands for the text only if nothing else could be the text.
            (_, Some(name)) if names.is_empty() && text_attribute.is_none() => Content::Text(name),
            _ => Content::NoText(names),
        }
    }
}

/// An XML id cannot start with a digit, so tools write `_` or their own prefix before a UUID.
fn uuid_in_identifier(identifier: &str) -> Option<Uuid> {
    let (prefix, uuid) = identifier.split_at_checked(identifier.len().checked_sub(36)?)?;
    if prefix.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    uuid.parse().ok()
}
