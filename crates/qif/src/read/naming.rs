//! Turns QIF's element names and enumerated values into plain words.

/// `MaterialCondition` becomes `material condition`, and `ARROW_SIDE` becomes `arrow side`.
pub(super) fn name_to_words(name: &str) -> String {
    let mut words = String::new();
    let mut follows_lowercase = false;
    for character in name.trim_end_matches("Enum").chars() {
        if character == '_' || character.is_uppercase() && follows_lowercase {
            words.push(' ');
        }
        words.extend(character.to_lowercase().filter(|&lowercase| lowercase != '_'));
        follows_lowercase = character.is_lowercase();
    }
    words
}
