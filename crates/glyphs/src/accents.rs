//! Joins a letter and the mark over it.

use crate::shape::Shape;

const UMLAUTS: (&str, &str) = ("AEIOUaeiou", "ÄËÏÖÜäëïöü");
const RINGS: (&str, &str) = ("AUau", "ÅŮåů");
const CARONS: (&str, &str) = ("CDENRSTZcenrsz", "ČĎĚŇŘŠŤŽčěňřšž");
const CIRCUMFLEXES: (&str, &str) = ("AEIOUaeiou", "ÂÊÎÔÛâêîôû");
const GRAVES: (&str, &str) = ("AEIOUaeiou", "ÀÈÌÒÙàèìòù");
const ACUTES: (&str, &str) = ("ACEINOSUYZaceinosuyz", "ÁĆÉÍŃÓŚÚÝŹáćéíńóśúýź");

/// The letter with the accent of this shape. It is the plain letter if there is no such character.
pub(crate) fn with_accent(letter: char, accent: Option<&Shape>, is_dots: bool) -> char {
    let letter = match letter {
        '0' => 'O',
        '1' | 'l' => 'I',
        '5' => 'S',
        other => other,
    };
    let likeness = accent.and_then(|shape| shape.best_of(|c| "vV⌵Uu/'\\⌒Aoo○°O".contains(c)));
    let (plain, accented) = match likeness.map(|best| best.character) {
        _ if is_dots => UMLAUTS,
        Some('v' | 'V' | '⌵' | 'U' | 'u') => CARONS,
        Some('o' | 'O' | '○' | '°') => RINGS,
        Some('⌒' | 'A') => CIRCUMFLEXES,
        Some('\\') => GRAVES,
        _ => ACUTES,
    };
    let position = plain.chars().position(|character| character == letter);
    position.and_then(|at| accented.chars().nth(at)).unwrap_or(letter)
}
