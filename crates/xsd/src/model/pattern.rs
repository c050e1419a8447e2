//! The regular expressions of XML Schema (XSD 1.0 Part 2, Appendix F), translated into the syntax
//! of `regex`.

use std::iter::Peekable;
use std::str::Chars;
use std::sync::OnceLock;

use regex::Regex;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Pattern {
    pub source: String,
    translated: String,
    /// It is built on first use, to keep loading quick.
    #[serde(skip)]
    regex: OnceLock<Option<Regex>>,
}

const NAME_START_CLASS: &str = r"\p{L}_:";
const NAME_CHARACTER_CLASS: &str = r"\p{L}\p{Nd}\p{M}._:·\-";

impl Pattern {
    /// The error completes a sentence that starts with "the pattern".
    pub fn new(source: String) -> Result<Self, String> {
        let unanchored_regex = translate(&source)?;
        let translated = format!("^(?:{unanchored_regex})$");
        // The anchoring parentheses could pair with unbalanced ones inside, so the pattern must
        // also compile without them.
        let regex = Regex::new(&unanchored_regex).and_then(|_| Regex::new(&translated)).map_err(
            |error| match error {
                regex::Error::CompiledTooBig(_) => "is too large",
                _ => "is malformed",
            },
        )?;
        Ok(Self { source, translated, regex: Some(regex).into() })
    }

    pub fn matches(&self, text: &str) -> bool {
        let regex = self.regex.get_or_init(|| Regex::new(&self.translated).ok());
        regex.as_ref().is_some_and(|regex| regex.is_match(text))
    }
}

fn translate(source: &str) -> Result<String, String> {
    let mut regex_source = String::new();
    let mut characters = source.chars().peekable();
    // Each class is doubly bracketed, so that `^` negates before a subtraction and not after it.
    let mut class_depth = 0_usize;
    let mut has_class_subtraction = false;
    while let Some(c) = characters.next() {
        let follows_subtraction = std::mem::take(&mut has_class_subtraction);
        match (c, class_depth) {
            ('\\', _) => regex_source += &translate_escape(&mut characters)?,
            ('[', 0) => {
                class_depth = 1;
                regex_source += open_class(&mut characters);
            }
            ('-', 1..) if characters.next_if_eq(&'[').is_some() => {
                class_depth += 1;
                regex_source.extend(["]--", open_class(&mut characters)]);
            }
            (']', 1..) => {
                class_depth -= 1;
                has_class_subtraction = class_depth > 0;
                regex_source += if follows_subtraction { "]" } else { "]]" };
            }
            ('[', 1..) => return Err("has a `[` that is not escaped".to_owned()),
            ('(', 0) if characters.peek() == Some(&'?') => return Err("is malformed".to_owned()),
            ('.', 0) => regex_source += r"[^\n\r]",
            ('^' | '$' | '&' | '~', _) => regex_source.extend(['\\', c]),
            ('-', 1..) if regex_source.ends_with('-') => regex_source += r"\-",
            _ => regex_source.push(c),
        }
    }
    Ok(regex_source)
}

fn open_class(characters: &mut Peekable<Chars>) -> &'static str {
    if characters.next_if_eq(&'^').is_some() { "[[^" } else { "[[" }
}

fn translate_escape(characters: &mut Peekable<Chars>) -> Result<String, String> {
    let c = characters.next().ok_or("ends in a backslash")?;
    let (character_class, is_negated) = match c {
        'n' | 'r' | 't' | '\\' | '|' | '.' | '?' | '*' | '+' | '(' | ')' | '{' | '}' | '-'
        | '[' | ']' | '^' => return Ok(format!("\\{c}")),
        's' | 'S' => (r" \t\n\r".to_owned(), c == 'S'),
        'd' | 'D' => (r"\p{Nd}".to_owned(), c == 'D'),
        'w' | 'W' => (r"\p{P}\p{Z}\p{C}".to_owned(), c == 'w'),
        'i' | 'I' => (NAME_START_CLASS.to_owned(), c == 'I'),
        'c' | 'C' => (NAME_CHARACTER_CLASS.to_owned(), c == 'C'),
        'p' | 'P' if characters.next_if_eq(&'{').is_some() => {
            let name: String = characters.take_while(|&c| c != '}').collect();
            let character_class = match name.as_str() {
                "IsBasicLatin" => r"\x00-\x7F".to_owned(),
                "IsLatin-1Supplement" => r"\x80-\xFF".to_owned(),
                _ if name.starts_with("Is") => {
                    return Err(format!("uses the Unicode block {name}, which is not supported"));
                }
                _ => format!(r"\p{{{name}}}"),
            };
            (character_class, c == 'P')
        }
        _ => return Err(format!("has the unknown escape `\\{c}`")),
    };
    Ok(format!("[{}{character_class}]", if is_negated { "^" } else { "" }))
}
