//! Wording for what was expected, and what may have been meant.

/// The candidate closest to `word` and its distance, if it is close enough to suggest.
pub fn nearest<'a, T>(
    word: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
) -> Option<(usize, &'a str, T)> {
    let word = word.to_lowercase();
    let limit = (word.len() / 3).max(1);
    candidates
        .filter(|(candidate, _)| candidate.len().abs_diff(word.len()) <= limit)
        .map(|(text, item)| (strsim::osa_distance(&word, &text.to_lowercase()), text, item))
        .filter(|(distance, ..)| *distance <= limit)
        .min_by_key(|(distance, ..)| *distance)
}

/// `a, b or c`, cut short if there are many.
pub fn alternatives(words: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let mut words: Vec<String> = words.into_iter().collect();
    words.dedup();
    if words.len() > SHOWN + 1 {
        let rest = words.split_off(SHOWN).len();
        words.push(format!("one of {rest} others"));
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "nothing".to_owned(),
    }
}
