//! Tells a requirement that a CAD model holds as a property, such as its finish, from management
//! data, such as its author.

use crate::roughness::{ROUGHNESS_PARAMETERS, is_roughness_parameter};

/// A property whose name has a word that starts with one of these states a requirement.
const REQUIREMENT_NAME_STEMS: [&str; 24] = [
    "anodi",
    "burr",
    "case depth",
    "clean",
    "coat",
    "deburr",
    "edge break",
    "finish",
    "hardness",
    "heat treat",
    "inspection",
    "knurl",
    "marking",
    "paint",
    "passivat",
    "plating",
    "requirement",
    "roughness",
    "surface condition",
    "texture",
    "thread",
    "tolerance",
    "torque",
    "treatment",
];
/// A name with one of these words is about who, when or how the model was made.
const MANAGEMENT_WORDS: [&str; 14] = [
    "approved",
    "approver",
    "by",
    "date",
    "decimal",
    "dept",
    "display",
    "file",
    "id",
    "model",
    "modeling",
    "status",
    "tessellation",
    "validation",
];
/// Text with one of these words states a requirement, whatever the property's name.
const REQUIREMENT_WORDS: [&str; 11] =
    ["deburr", "hbw", "hrb", "hrc", "must", "npt", "shall", "unc", "unef", "unf", "unj"];
const PLACEHOLDERS: [&str; 9] =
    ["none", "n a", "na", "no", "false", "0", "unset", "unknown", "not specified"];

/// The words of a name or a text, in lower case. `SurfaceFinish` and `SURFACE_FINISH` have two.
fn words(text: &str) -> Vec<String> {
    let mut spaced_text = String::new();
    let mut follows_lowercase = false;
    for character in text.chars() {
        if follows_lowercase && character.is_uppercase() {
            spaced_text.push(' ');
        }
        follows_lowercase = character.is_lowercase();
        spaced_text.extend(character.to_lowercase());
    }
    let words = spaced_text.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

fn is_requirement_name(name: &str) -> bool {
    let words = words(name);
    let spaced_name = format!(" {}", words.join(" "));
    let is_parameter = matches!(&words[..], [word] if is_roughness_parameter(word));
    (is_parameter
        || REQUIREMENT_NAME_STEMS.iter().any(|stem| spaced_name.contains(&format!(" {stem}"))))
        && !words.iter().any(|word| MANAGEMENT_WORDS.contains(&word.as_str()))
}

fn is_requirement_text(text: &str) -> bool {
    let has_roughness = ROUGHNESS_PARAMETERS.iter().any(|symbol| {
        text.match_indices(symbol).any(|(index, _)| {
            let value = text[index + symbol.len()..].trim_start_matches([' ', '=', '≤', '.']);
            !text[..index].ends_with(char::is_alphanumeric)
                && value.starts_with(|character: char| character.is_ascii_digit())
        })
    });
    has_roughness
        || text.contains('±')
        || words(text).iter().any(|word| REQUIREMENT_WORDS.contains(&word.as_str()))
}

/// The text of the note that a property states, or `None` if it is no requirement. `names` are all
/// that the file calls the property, the most specific first.
pub fn property_as_note(names: &[&str], value: &str) -> Option<String> {
    let value = value.trim();
    let value_words = words(value).join(" ");
    if value_words.is_empty() || PLACEHOLDERS.contains(&value_words.as_str()) {
        return None;
    }
    let mut names = names.iter().map(|name| name.trim()).filter(|name| !name.is_empty());
    let first_name = names.clone().next();
    if names.any(is_requirement_name) {
        return Some(format!("{}: {value}", first_name?));
    }
    // A description such as `Screw 1/4-20 UNC` only names the part.
    let is_title = first_name.is_some_and(|name| {
        let name = name.to_lowercase();
        ["description", "name", "nomenclature", "number", "title", "copyright", "legal", "notice"]
            .iter()
            .any(|word| name.contains(word))
    });
    (!is_title && is_requirement_text(value)).then(|| value.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requirements_are_told_from_management_data() {
        for (name, value, note) in [
            ("SurfaceFinish", "Black oxide", Some("SurfaceFinish: Black oxide")),
            ("HEAT_TREATMENT", "T6", Some("HEAT_TREATMENT: T6")),
            ("Ra", "0.8", Some("Ra: 0.8")),
            ("p17", "Bore Ra0.4", Some("Bore Ra0.4")),
            ("Comment", "Edges shall be smooth", Some("Edges shall be smooth")),
            ("Finish", "N/A", None),
            ("Finish", " - ", None),
            ("Finished By", "Ortega", None),
            ("Model tolerance", "0.001", None),
            ("Description", "Stud 3/8-16 UNC", None),
            ("Designer", "Rae 2", None),
            ("Material", "6061", None),
        ] {
            assert_eq!(property_as_note(&[name], value).as_deref(), note, "{name}");
        }
    }
}
