//! One random change to a document, harmful or not.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use roxmltree::{Document, Node};

pub struct Mutant {
    pub kind: &'static str,
    pub description: String,
    pub text: String,
}

type Splice = (Range<usize>, String);
type Mutation = fn(Node, Node, &mut Rng) -> Option<Splice>;

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "", " ", "0", "1", "-1", "+1", "-0", "01", "2", "1.", ".5", "1.0", ".", "1,5", "1e3", "1E-3", "1e",
    "1.2.3", "1 2", "1 2 3", "1 2 3 4", "1 2 x", "0x10", "INF", "-INF", "+INF", "inf", "NaN", "255",
    "256", "4294967295", "4294967296", "2147483648", "0.123456789012345678901234",
    "0.1234567890123456789012345", "true", "True", "yes", "word", "two words", "Ø8", "µm", "a:b", "50%",
    "2024-02-29T12:00:00", "2023-02-29T12:00:00", "2024-01-01T24:00:00Z", "2024-01-01", "2024-01-01 12:00:00",
    "2024-01-01T12:00:00.5-05:00", "C:\\parts\\a b.stp", "0f8fad5b-d9cb-469f-a165-70867728950e",
    "{0f8fad5b-d9cb-469f-a165-70867728950e}", "&#49;", "&#1;",
];

const XSI: &str = "xmlns:i='http://www.w3.org/2001/XMLSchema-instance'";

/// Each mutation takes the element to change, and a second element whose name or content it may
/// copy.
const MUTATIONS: &[(&str, Mutation)] = &[
    ("delete", |node, _, _| Some((unless_root(node)?.range(), String::new()))),
    ("duplicate", |node, _, _| Some((unless_root(node)?.range(), element_text(node).repeat(2)))),
    ("swap", |node, _, _| {
        let next = node.next_sibling_element()?;
        Some((
            node.range().start..next.range().end,
            [element_text(next), element_text(node)].concat(),
        ))
    }),
    ("misspell", |node, _, _| rename(node, &format!("{}s", name(node)))),
    ("rename", |node, other, _| rename(node, name(other))),
    ("graft", |node, other, _| {
        Some((
            unless_root(node)?.range(),
            [element_text(node), element_text(unless_root(other)?)].concat(),
        ))
    }),
    ("empty", |node, _, _| Some((content_range(node)?, String::new()))),
    ("value", |node, _, random| {
        Some((leaf_content_range(node)?, random.choice(VALUES)?.to_string()))
    }),
    ("near value", |node, _, random| {
        Some((leaf_content_range(node)?, alter_slightly(node.text()?, random)?))
    }),
    ("borrowed value", |node, other, _| {
        Some((
            leaf_content_range(node)?,
            document_text(node)[leaf_content_range(other)?].to_owned(),
        ))
    }),
    ("reference", |node, other, _| {
        if !name(node).ends_with("Id") {
            return None;
        }
        Some((leaf_content_range(node)?, other.attribute("id")?.to_owned()))
    }),
    ("id", |node, other, _| {
        Some((node.attribute_node("id")?.range_value(), other.attribute("id")?.to_owned()))
    }),
    ("new id", |node, _, _| Some((node.attribute_node("id")?.range_value(), "987654".to_owned()))),
    ("attribute value", |node, _, random| {
        Some((random.choice(node.attributes())?.range_value(), random.choice(VALUES)?.to_string()))
    }),
    ("near attribute", |node, _, random| {
        let attribute = random.choice(node.attributes())?;
        Some((attribute.range_value(), alter_slightly(attribute.value(), random)?))
    }),
    ("drop attribute", |node, _, random| {
        Some((random.choice(node.attributes())?.range(), String::new()))
    }),
    ("borrowed attribute", |node, other, random| {
        add_attribute(node, &document_text(node)[random.choice(other.attributes())?.range()])
    }),
    ("add attribute", |node, _, random| {
        let attributes = [
            "linearUnit='mm'",
            "linearUnit='furlong'",
            "angularUnit='degree'",
            "decimalPlaces='3'",
            "xId='4'",
            "label='a'",
            "label='<'",
            "xml:lang='en'",
            "p:q='1'",
            "xmlns:p='urn:p'",
            "xmlns=''",
            "asmPathId='1'",
        ];
        add_attribute(unless_root(node)?, random.choice(attributes)?)
    }),
    ("xsi", |node, other, random| {
        let attribute = match random.usize(..5) {
            0 => "i:nil='false'".to_owned(),
            1 => format!("i:type='{}Type'", name(other)),
            2 => "xmlns:xs='http://www.w3.org/2001/XMLSchema' i:type='xs:token'".to_owned(),
            _ => format!("i:type='{}Type'", name(node)),
        };
        add_attribute(node, &format!("{XSI} {attribute}"))
    }),
    ("insert", |node, _, random| {
        let texts = [
            "text",
            "\n  ",
            "<!-- note -->",
            "<!-- a -- b -->",
            "<?tool on?>",
            "<?xml version='1.0'?>",
            "]]>",
            "&#32;",
            "\u{A0}",
            "<Extra/>",
            "<x:Extra xmlns:x='urn:x'/>",
            "<x:Extra/>",
        ];
        let content = content_range(node)?;
        let offset = if random.bool() { content.start } else { content.end };
        Some((offset..offset, random.choice(texts)?.to_owned()))
    }),
    ("cdata", |node, _, _| {
        Some((leaf_content_range(node)?, format!("<![CDATA[{}]]>", node.text()?)))
    }),
    ("prefix", |node, _, _| {
        let (range, text) = rename(node, &format!("p:{}", name(node)))?;
        let (start, rest) = text.split_at(name(node).len() + 3);
        Some((range, format!("{start} xmlns:p='{}'{rest}", node.tag_name().namespace()?)))
    }),
];

pub fn mutate(document: &Document, random: &mut Rng) -> Mutant {
    // Choosing a name first gives rare elements the same chance as points.
    let mut elements_by_name = BTreeMap::<&str, Vec<Node>>::new();
    for node in document.descendants().filter(Node::is_element) {
        elements_by_name.entry(name(node)).or_default().push(node);
    }
    let groups: Vec<_> = elements_by_name.into_values().collect();
    loop {
        let &(kind, mutation) = random.choice(MUTATIONS).unwrap();
        for _ in 0..200 {
            let [node, other] = [(); 2].map(|()| {
                let group = random.choice(&groups).unwrap();
                *random.choice(group).unwrap()
            });
            let Some((range, replacement)) = mutation(node, other, random) else { continue };
            let mut text = document.input_text().to_owned();
            if text[range.clone()] != replacement {
                let line = document.text_pos_at(range.start).row;
                let description =
                    format!("line {line}, <{}>: {:?}", name(node), format!("{replacement:.80}"));
                text.replace_range(range, &replacement);
                return Mutant { kind, description, text };
            }
        }
    }
}

fn alter_slightly(text: &str, random: &mut Rng) -> Option<String> {
    if text.contains(['<', '&', '"']) {
        return None;
    }
    let (last, _) = text.char_indices().last()?;
    Some(match random.usize(..10) {
        0 => format!(" {text}"),
        1 => format!("{text}\n"),
        2 => format!("0{text}"),
        3 => format!("+{text}"),
        4 => format!("-{text}"),
        5 => format!("{text}0"),
        6 => format!("{text} 1"),
        7 => text.replace('.', ","),
        8 => text.to_lowercase(),
        _ => text[..last].to_owned(),
    })
}

fn document_text<'t>(node: Node<'_, 't>) -> &'t str {
    node.document().input_text()
}

fn element_text<'t>(node: Node<'_, 't>) -> &'t str {
    &document_text(node)[node.range()]
}

/// The element's name with its prefix.
fn name<'t>(node: Node<'_, 't>) -> &'t str {
    element_text(node)[1..].split([' ', '\t', '\r', '\n', '/', '>']).next().unwrap()
}

fn unless_root<'a, 't>(node: Node<'a, 't>) -> Option<Node<'a, 't>> {
    node.parent_element().map(|_| node)
}

fn content_range(node: Node) -> Option<Range<usize>> {
    let start = node.range().start;
    let attributes_end =
        node.attributes().map(|attribute| attribute.range().end).max().unwrap_or(start);
    let end = start + element_text(node).rfind("</")?;
    Some(attributes_end + document_text(node)[attributes_end..].find('>')? + 1..end)
}

fn leaf_content_range(node: Node) -> Option<Range<usize>> {
    if node.first_element_child().is_some() {
        return None;
    }
    content_range(node)
}

fn rename(node: Node, new_name: &str) -> Option<Splice> {
    let middle =
        &document_text(node)[node.range().start + 1 + name(node).len()..content_range(node)?.end];
    Some((node.range(), format!("<{new_name}{middle}</{new_name}>")))
}

fn add_attribute(node: Node, attribute: &str) -> Option<Splice> {
    let offset = node.range().start + 1 + name(node).len();
    Some((offset..offset, format!(" {attribute}")))
}
