//! Spelling suggestions and lists of alternatives, for hints.

/// A possible correction of a misspelled word.
#[derive(Clone, Copy)]
pub struct Suggestion<'a, T> {
    /// Case is ignored.
    pub edit_distance: usize,
    pub text: &'a str,
    /// What the caller attached to the candidate.
    pub payload: T,
}

/// The candidate closest to `word`, if it is close enough to suggest.
pub fn suggest_spelling<'a, T>(
    word: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
) -> Option<Suggestion<'a, T>> {
    let word = word.to_lowercase();
    let max_distance = (word.len() / 3).max(1);
    candidates
        .filter(|(text, _)| text.len().abs_diff(word.len()) <= max_distance)
        .map(|(text, payload)| Suggestion {
            edit_distance: strsim::osa_distance(&word, &text.to_lowercase()),
            text,
            payload,
        })
        .filter(|suggestion| suggestion.edit_distance <= max_distance)
        .min_by_key(|suggestion| suggestion.edit_distance)
}

/// Joins words as `a, b or c`, and cuts a long list short.
pub fn join_alternatives(words: impl IntoIterator<Item = String>) -> String {
    const MAX_SHOWN_COUNT: usize = 6;
    let mut words: Vec<String> = words.into_iter().collect();
    words.dedup();
    if words.len() > MAX_SHOWN_COUNT + 1 {
        let omitted_count = words.split_off(MAX_SHOWN_COUNT).len();
        words.push(format!("one of {omitted_count} others"));
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "nothing".to_owned(),
    }
}
