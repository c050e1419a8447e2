//! Turns XHTML into plain text that means the same: `10<sup>3</sup>` is not 103.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// The elements that separate words.
const BLOCK_ELEMENTS: [&str; 19] = [
    "p",
    "div",
    "br",
    "hr",
    "li",
    "ol",
    "ul",
    "dt",
    "dd",
    "table",
    "caption",
    "blockquote",
    "pre",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
];
const SCRIPT_CHARACTERS: &str = "0123456789+-−=()";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎";
/// Word processors write these characters in the Symbol font, where they look like `SYMBOLS`.
const SYMBOL_FONT_CHARACTERS: &str = "mWDabdlpsf£³Æ´»¹";
const SYMBOLS: &str = "µΩΔαβδλπσφ≤≥⌀×≈≠";

/// An element that has been opened, with the text inside it so far.
#[derive(Default)]
struct OpenElement {
    name: String,
    /// Its CSS, in lower case and without spaces.
    style: String,
    /// The file that it shows.
    source: Option<String>,
    child_count: usize,
    text: String,
}

/// Returns the text without what is struck out, and whether something is struck out.
pub(crate) fn to_plain_text(xhtml: &str) -> (String, bool) {
    let mut reader = Reader::from_str(xhtml);
    reader.config_mut().expand_empty_elements = true;
    let mut ancestors = Vec::new();
    let mut current = OpenElement::default();
    let mut has_struck_out_text = false;
    // The document has been parsed, so there are no errors to report.
    while let Ok(event) = reader.read_event() {
        match event {
            Event::Start(tag) => {
                ancestors.push(std::mem::replace(&mut current, OpenElement::new(&tag)))
            }
            Event::End(_) => {
                let Some(parent) = ancestors.pop() else { break };
                let child = std::mem::replace(&mut current, parent);
                if child.is_struck_out() {
                    has_struck_out_text |= !child.text.trim().is_empty();
                } else {
                    current.append(&child);
                }
            }
            Event::Text(part) => current.text += &part.xml10_content(),
            Event::CData(part) => current.text += &part.xml10_content(),
            Event::GeneralRef(name) => {
                current.text += &unescape(&format!("&{};", &*name)).unwrap_or_default()
            }
            Event::Eof => break,
            _ => {}
        }
    }
    (current.text.split_whitespace().collect::<Vec<_>>().join(" "), has_struck_out_text)
}

impl OpenElement {
    fn new(tag: &BytesStart) -> Self {
        let attribute = |name: &str| {
            let mut attributes = tag.attributes().flatten();
            attributes
                .find(|attribute| attribute.key.as_ref() == name)
                .map(|attribute| attribute.value.to_string())
        };
        Self {
            name: tag.local_name().as_ref().to_owned(),
            style: attribute("style")
                .unwrap_or_default()
                .to_lowercase()
                .replace([' ', '\'', '"'], ""),
            source: attribute("data").or_else(|| attribute("src")),
            ..Self::default()
        }
    }

    fn is_struck_out(&self) -> bool {
        matches!(&*self.name, "del" | "s" | "strike") || self.style.contains("line-through")
    }

    fn append(&mut self, child: &Self) {
        let text = match child.style.contains("font-family:symbol") {
            true => child
                .text
                .chars()
                .map(|c| translate(c, SYMBOL_FONT_CHARACTERS, SYMBOLS).unwrap_or(c))
                .collect(),
            false => child.text.clone(),
        };
        let separator = |separator| if self.child_count > 0 { separator } else { "" };
        let addition = match &*child.name {
            name if name == "sup" || child.style.contains("vertical-align:super") => {
                to_script(&text, SUPERSCRIPTS, '^')
            }
            name if name == "sub" || child.style.contains("vertical-align:sub") => {
                to_script(&text, SUBSCRIPTS, '_')
            }
            // What is inside an object is only shown if the object cannot be.
            "object" | "img" => {
                format!(" [see {}] ", child.source.as_deref().unwrap_or("the picture"))
            }
            "td" | "th" => format!("{} {text}", separator(" |")),
            "tr" => format!("{} {}", separator(";"), text.trim()),
            "li" if self.name == "ol" => format!(" ({}) {text} ", self.child_count + 1),
            "li" => format!(" • {text} "),
            name if BLOCK_ELEMENTS.contains(&name) => format!(" {text} "),
            _ => text,
        };
        if child.name == "tr" {
            self.text.truncate(self.text.trim_end().len());
        }
        self.text += &addition;
        self.child_count += 1;
    }
}

fn translate(character: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.chars().position(|other| other == character)?)
}

/// Uses the raised or lowered characters if all of them exist, and otherwise writes `^(text)`.
fn to_script(text: &str, scripts: &str, mark: char) -> String {
    let trimmed_text = text.trim();
    let characters = trimmed_text.chars().map(|c| translate(c, SCRIPT_CHARACTERS, scripts));
    let script =
        characters.collect::<Option<String>>().unwrap_or_else(|| format!("{mark}({trimmed_text})"));
    if text.ends_with(char::is_whitespace) { script + " " } else { script }
}
