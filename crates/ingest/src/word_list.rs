//! Lists of lowercase words, and the words of a text.

use std::sync::OnceLock;

/// Words that are written as one text, separated by spaces.
pub struct WordList {
    text: &'static str,
    sorted_words: OnceLock<Vec<&'static str>>,
}

impl WordList {
    pub const fn new(text: &'static str) -> Self {
        Self { text, sorted_words: OnceLock::new() }
    }

    pub fn contains(&self, word: &str) -> bool {
        let sorted_words = self.sorted_words.get_or_init(|| {
            let mut words: Vec<_> = self.text.split_whitespace().collect();
            words.sort_unstable();
            words
        });
        sorted_words.binary_search(&word).is_ok()
    }

    pub fn contains_any(&self, words: &[String]) -> bool {
        words.iter().any(|word| self.contains(word))
    }
}

pub fn lowercase_words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
