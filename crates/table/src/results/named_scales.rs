//! Finds the hardness scales that a text names, such as the method `Rockwell B`.

use hextag_ingest::lowercase_words;
use hextag_model::Unit;

pub(super) fn hardness_scales_in(text: &str) -> Vec<Unit> {
    let words = lowercase_words(text);
    let mut scales = Vec::new();
    for (index, word) in words.iter().enumerate() {
        // In `60HRB` and `HRB60`, the value is joined to the scale.
        let mut symbols =
            vec![word.clone(), word.trim_matches(|c: char| c.is_numeric()).to_owned()];
        let neighbors = &words[index.saturating_sub(1)..words.len().min(index + 2)];
        let has_neighbor = |names: &[&str]| neighbors.iter().any(|other| names.contains(&&**other));
        if word.len() == 1 && has_neighbor(&["rockwell", "shore", "hr", "scale", "skala"]) {
            let family = if words.iter().any(|other| other == "shore") { "shore" } else { "hr" };
            symbols.push(format!("{family}{word}"));
        }
        let mut units = symbols.iter().filter_map(|symbol| Unit::from_symbol(symbol));
        scales.extend(units.find(Unit::is_hardness_scale));
    }
    scales
}
