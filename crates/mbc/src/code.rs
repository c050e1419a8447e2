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

    /// Looks up a code. Letter case is ignored, unless that would make the code ambiguous (`MD` and
    /// `mD`).
    fn from_code(text: &str) -> Option<Self> {
        let values = || Self::ALL.iter().copied();
        if let Some(exact_match) = values().find(|value| value.code() == text) {
            return Some(exact_match);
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
pub(crate) type CodeWithMeaning = (&'static str, &'static str);

pub(crate) fn codes_with_meanings<C: StandardCode>() -> Vec<CodeWithMeaning> {
    C::ALL.iter().map(|value| (value.code(), value.meaning())).collect()
}

pub(crate) fn parse_code<C: StandardCode>(word: &Word) -> Result<C, SyntaxError> {
    C::from_code(word.text).ok_or_else(|| {
        unknown_code_error(word, C::DESCRIPTION, C::CLAUSE, &codes_with_meanings::<C>())
    })
}

/// The error for a word that is not in `valid_codes`. It suggests the nearest code.
pub(crate) fn unknown_code_error(
    word: &Word,
    description: &str,
    clause: &str,
    valid_codes: &[CodeWithMeaning],
) -> SyntaxError {
    let codes: Vec<_> = valid_codes.iter().map(|(code, _)| *code).collect();
    let list = format!("the codes are {} (MBC {clause})", codes.join(", "));
    if word.text.is_empty() {
        return SyntaxError::new(format!("a {description} is missing"), word.span())
            .with_help(list);
    }
    let error = SyntaxError::new(format!("`{}` is not a {description}", word.text), word.span());
    match nearest_code(word.text, valid_codes) {
        Some((code, meaning)) => {
            error.with_help(format!("did you mean `{code}` ({meaning})? {list}"))
        }
        None => error.with_help(list),
    }
}

fn nearest_code(word: &str, valid_codes: &[CodeWithMeaning]) -> Option<CodeWithMeaning> {
    let word: String = word.chars().take(32).flat_map(char::to_uppercase).collect();
    let spells_meaning = |(_, meaning): &&CodeWithMeaning| {
        word.len() > 3 && meaning.to_uppercase().starts_with(&word)
    };
    let distance = |code: &str| {
        let code = code.to_uppercase();
        let common_prefix = word.chars().zip(code.chars()).take_while(|(a, b)| a == b).count();
        (
            strsim::osa_distance(&word, &code),
            usize::MAX - common_prefix,
            word.len().abs_diff(code.len()),
        )
    };
    let closest_code = valid_codes.iter().min_by_key(|(code, _)| distance(code));
    let close_enough_code =
        closest_code.filter(|(code, _)| distance(code).0 < word.len().max(code.len()));
    valid_codes.iter().find(spells_meaning).or(close_enough_code).copied()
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
