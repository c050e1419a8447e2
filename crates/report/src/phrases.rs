//! English phrases for counts and for long lists.

/// A number and its noun, in the singular or the plural: `1 instance`, `4 instances`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Lists the first `max_named` names and counts the others: `A, B and 3 more`.
pub fn first_of(names: impl ExactSizeIterator<Item = impl ToString>, max_named: usize) -> String {
    let omitted_count = names.len().saturating_sub(max_named);
    let named = join_displayed(names.take(max_named), ", ");
    if omitted_count > 0 { format!("{named} and {omitted_count} more") } else { named }
}

pub(crate) fn join_displayed(
    items: impl IntoIterator<Item = impl ToString>,
    separator: &str,
) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
