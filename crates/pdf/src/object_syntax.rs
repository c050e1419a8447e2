//! Writes objects that `hayro` has read as PDF syntax again. All of it is ASCII.

use std::fmt::Write;

use hayro_interpret::hayro_syntax::object::{Array, Dict, MaybeRef, Object};

pub(crate) fn object_syntax(object: &MaybeRef<Object<'_>>) -> String {
    let object = match object {
        MaybeRef::Ref(reference) => return reference.to_string(),
        MaybeRef::NotRef(object) => object,
    };
    match object {
        Object::Boolean(value) => value.to_string(),
        // A float is displayed without an exponent, which PDF does not have.
        Object::Number(number) if number.as_f64().is_finite() => number.as_f64().to_string(),
        Object::String(text) => string_syntax(text),
        Object::Name(name) => name_syntax(name),
        Object::Dict(dict) => dict_syntax(dict, &[]),
        Object::Array(array) => array_syntax(&item_syntaxes(array)),
        // A stream is never a part of another object.
        Object::Null(_) | Object::Number(_) | Object::Stream(_) => "null".to_owned(),
    }
}

/// `changes` are keys with their new values. A key whose new value is empty is removed.
pub(crate) fn dict_syntax(dict: &Dict<'_>, changes: &[(&str, String)]) -> String {
    let mut syntax = "<<".to_owned();
    for (key, value) in dict.entries() {
        if changes.iter().all(|(changed_key, _)| changed_key.as_bytes() != &*key) {
            let _ = write!(syntax, "{} {} ", name_syntax(&key), object_syntax(&value));
        }
    }
    for (key, value) in changes.iter().filter(|(_, value)| !value.is_empty()) {
        let _ = write!(syntax, "{} {value} ", name_syntax(key.as_bytes()));
    }
    syntax + ">>"
}

pub(crate) fn item_syntaxes(array: &Array<'_>) -> Vec<String> {
    array.raw_iter().map(|item| object_syntax(&item)).collect()
}

pub(crate) fn array_syntax(items: &[String]) -> String {
    format!("[{}]", items.join(" "))
}

pub(crate) fn string_syntax(bytes: &[u8]) -> String {
    let mut syntax = "<".to_owned();
    for byte in bytes {
        let _ = write!(syntax, "{byte:02x}");
    }
    syntax + ">"
}

pub(crate) fn name_syntax(name: &[u8]) -> String {
    let mut syntax = "/".to_owned();
    for &byte in name {
        if byte.is_ascii_graphic() && !b"#%()/<>[]{}".contains(&byte) {
            syntax.push(byte.into());
        } else {
            let _ = write!(syntax, "#{byte:02x}");
        }
    }
    syntax
}
