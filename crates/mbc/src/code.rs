//! The standard's enumerations: a short code and its meaning.

use crate::SyntaxError;
use crate::cursor::Word;

/// One value of an enumeration of the standard, such as `CMM` or `CR`.
pub trait StandardCode: Copy + 'static {
    /// What the enumeration is called in messages.
    const DESCRIPTION: &'static str;
    const CLAUSE: &'static str;
    const ALL: &'static [Self];

    fn code(self) -> &'static str;
    fn meaning(self) -> &'static str;

    /// Looks a code up, in any case unless that would make it ambiguous (`MD` and `mD`).
    fn from_code(text: &str) -> Option<Self> {
        let values = || Self::ALL.iter().copied();
        if let Some(exact) = values().find(|value| value.code() == text) {
            return Some(exact);
        }
        let mut matches = values().filter(|value| value.code().eq_ignore_ascii_case(text));
        let first = matches.next()?;
        matches.next().is_none().then_some(first)
    }

    fn from_meaning(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.meaning().eq_ignore_ascii_case(text))
    }
}

/// A code that would have been valid, with its meaning.
pub(crate) type Candidate = (&'static str, &'static str);

pub(crate) fn candidates<C: StandardCode>() -> Vec<Candidate> {
    C::ALL.iter().map(|value| (value.code(), value.meaning())).collect()
}

pub(crate) fn parse_code<C: StandardCode>(word: &Word) -> Result<C, SyntaxError> {
    C::from_code(word.text)
        .ok_or_else(|| unknown_code_error(word, C::DESCRIPTION, C::CLAUSE, &candidates::<C>()))
}

/// The error for a word that is not a `valid` code. It suggests the nearest one.
pub(crate) fn unknown_code_error(
    word: &Word,
    description: &str,
    clause: &str,
    valid: &[Candidate],
) -> SyntaxError {
    let codes: Vec<_> = valid.iter().map(|(code, _)| *code).collect();
    let list = format!("the codes are {} (MBC {clause})", codes.join(", "));
    if word.text.is_empty() {
        return SyntaxError::new(format!("a {description} is missing"), word.span())
            .with_help(list);
    }
    let error = SyntaxError::new(format!("`{}` is not a {description}", word.text), word.span());
    match nearest_candidate(word.text, valid) {
        Some((code, meaning)) => {
            error.with_help(format!("did you mean `{code}` ({meaning})? {list}"))
        }
        None => error.with_help(list),
    }
}

fn nearest_candidate(word: &str, valid: &[Candidate]) -> Option<Candidate> {
    let word: String = word.chars().take(32).flat_map(char::to_uppercase).collect();
    let spelled_out =
        |(_, meaning): &&Candidate| word.len() > 3 && meaning.to_uppercase().starts_with(&word);
    let distance = |code: &str| {
        let code = code.to_uppercase();
        let common_prefix = word.chars().zip(code.chars()).take_while(|(a, b)| a == b).count();
        (
            strsim::osa_distance(&word, &code),
            usize::MAX - common_prefix,
            word.len().abs_diff(code.len()),
        )
    };
    let closest = valid.iter().min_by_key(|(code, _)| distance(code));
    let close_enough = closest.filter(|(code, _)| distance(code).0 < word.len().max(code.len()));
    valid.iter().find(spelled_out).or(close_enough).copied()
}

macro_rules! codes {
    ($(#[$doc:meta])* $name:ident, $description:literal, $clause:literal {
        $($variant:ident = $code:literal, $meaning:literal;)+
    }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum $name { $($variant),+ }

        impl $crate::StandardCode for $name {
            const DESCRIPTION: &'static str = $description;
            const CLAUSE: &'static str = $clause;
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn code(self) -> &'static str {
                match self { $(Self::$variant => $code),+ }
            }

            fn meaning(self) -> &'static str {
                match self { $(Self::$variant => $meaning),+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str($crate::StandardCode::code(*self))
            }
        }
    };
}
pub(crate) use codes;
