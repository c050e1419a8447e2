//! Parses a callout that stands at a dimension line or a leader of a drawing.
//!
//! There a number is surely a size, so some texts have one reading that have several in a list.

use hextag_model::{Control, DimensionRole, QuantityKind, Requirement, Unit};

use crate::callout::{ParsedCallout, parse_callout};
use crate::error::CalloutError;
use crate::number::leading_digits;
use crate::scanner::{CalloutDefaults, MAX_CALLOUT_BYTES, Scanner, normalize_symbols};
use crate::{suffix, words};

/// A text with more words than this beside its values is a note.
const MAX_REMARK_WORDS: usize = 12;
/// Signs that companies put beside a value to class it, and signs for "about".
const MARKS: &str = "ⒶⒷⒸⒹⒽⒾⓀⓅⓆⓈ◆◇◊♦△▲▽☆★*●■~≈=";
/// The number after one of these names something, and is no value.
const DESIGNATORS: &[&str] =
    &["NOTE", "NOTES", "ITEM", "SHEET", "DIN", "ISO", "EN", "ANSI", "FOR", "FÜR", "POUR", "PRO"];
const COUNT_WORDS: &[&str] = &["OFF", "POSNS", "POSN", "POSITIONS", "POS", "MAL"];
/// The roughness in micrometers of the grades N1 to N12 (ISO 1302:1992, annex B).
const ROUGHNESS_GRADES: [&str; 12] =
    ["0.025", "0.05", "0.1", "0.2", "0.4", "0.8", "1.6", "3.2", "6.3", "12.5", "25", "50"];

/// Parses all that [`parse_callout`] does, and the forms that only a drawing makes clear: words and
/// marks beside the values, brackets around a whole callout, and more ways to write a count.
pub fn parse_drawn_callout(
    text: &str,
    defaults: CalloutDefaults,
) -> Result<ParsedCallout, CalloutError> {
    let error = match parse_callout(text, defaults) {
        Ok(callout) => return Ok(callout),
        Err(error) => error,
    };
    if text.len() > MAX_CALLOUT_BYTES {
        return Err(error);
    }
    let text = normalize_symbols(text);
    let is_mark = |c: char| MARKS.contains(c) || c == ' ';
    let mut unmarked = text.trim_matches(is_mark);
    // An angle is no square.
    if let Some(value) = unmarked.strip_prefix('□').filter(|value| value.contains('°')) {
        unmarked = value;
    }
    let marks = text.replacen(unmarked, " ", 1);
    let mut callout = parse_with_count(unmarked, defaults).ok_or(error)?;
    callout.facets[0].remarks.extend(marks.split_whitespace().map(str::to_owned));
    Ok(callout)
}

fn parse_with_count(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let (count, text) = take_count(text, defaults)?;
    let mut callout = parse_with_words(&text, defaults)?;
    if count.zip(callout.repeat_count).is_some_and(|(count, other)| count != other) {
        return None;
    }
    callout.repeat_count = count.or(callout.repeat_count);
    Some(callout)
}

/// Removes the counts from a text. `None` if they differ.
fn take_count(text: &str, defaults: CalloutDefaults) -> Option<(Option<usize>, String)> {
    let mut scanner = Scanner::new(text, defaults);
    let mut count = scanner.try_parse(parse_first_count);
    let mut other_words: Vec<&str> = Vec::new();
    while !scanner.is_at_end() {
        let follows_value =
            other_words.last().is_some_and(|word| word.ends_with(|c: char| c.is_ascii_digit()));
        if let Some(next) = scanner.try_parse(|scanner| parse_later_count(scanner, follows_value)) {
            if count.replace(next).is_some_and(|earlier| earlier != next) {
                return None;
            }
        } else {
            let word = scanner.peek().split(' ').next()?;
            other_words.push(scanner.advance(word.len()));
        }
    }
    Some((count.map(suffix::checked_count).transpose().ok()?, other_words.join(" ")))
}

/// Parses the count of `4 x 10`, `4X10`, `2-2.8` or `2-45°`.
fn parse_first_count(scanner: &mut Scanner) -> Option<usize> {
    let count = scanner.eat_integer().filter(|count| (2..1000).contains(count))?;
    let separator = scanner.remaining_with_leading_space();
    let is_dash = separator.starts_with('-') && scanner.default_unit.name() == "mm";
    if !(is_dash && scanner.eat_symbol(&["-"]) || scanner.eat_symbol(&["X", "x"])) {
        return None;
    }
    let digits = leading_digits(scanner.peek());
    let is_angle = scanner.peek()[digits.len()..].starts_with('°');
    let is_count = if digits.is_empty() {
        !is_dash || scanner.peek().starts_with(['(', '[', '⌀', 'R', 'M', 'C'])
    } else if is_dash {
        // Two limits have the same decimal places, and a deviation is small.
        is_angle || digits.contains(['.', ',']) && !digits.starts_with('0')
    } else {
        !is_angle || separator.starts_with("x ") || separator.starts_with("X ")
    };
    is_count.then_some(count)
}

/// Parses a count that is a word of its own, such as the one that each line of a hole repeats.
fn parse_later_count(scanner: &mut Scanner, follows_value: bool) -> Option<usize> {
    if let Some(count) = scanner.try_parse(|scanner| suffix::parse_place_count(scanner).ok()?) {
        return Some(count);
    }
    let is_bracketed = scanner.eat_symbol(&["("]);
    let is_typical = scanner.eat_word(&["TYP"]);
    let has_leading_x = scanner.eat_symbol(&["X", "x"]);
    let is_unspaced = !scanner.remaining_with_leading_space().starts_with(' ');
    let count = scanner.eat_integer()?;
    let is_count = if has_leading_x {
        // The 10 of `M6 x10` and of `5 x10` may be a size.
        let follows_size = follows_value && !is_typical && !is_bracketed;
        (is_unspaced || !follows_size)
            && scanner.peek().trim_start_matches(')').is_empty()
            && (!follows_size || has_one_size(scanner.text))
    } else {
        let is_joined_x = scanner.remaining_with_leading_space().starts_with(['X', 'x']);
        let has_x = scanner.eat_word(&["X"]);
        has_x
            && (is_joined_x && !scanner.sees_number()
                || scanner.is_at_end()
                || !follows_value && scanner.peek().starts_with(['⌀', '⌴', '⌵', 'M']))
            || !has_x && (scanner.eat_word(COUNT_WORDS) || is_typical && is_bracketed)
    };
    let is_closed = !is_bracketed || scanner.eat_symbol(&[")"]);
    let ends_word = scanner.is_at_end() || scanner.remaining_with_leading_space().starts_with(' ');
    (is_count && is_closed && ends_word).then_some(count)
}

/// Whether a text is about a radius, which no second size can follow.
fn has_one_size(text: &str) -> bool {
    text.starts_with('R') || text.contains('°')
}

/// Takes as few words off the two ends as it must, and keeps them as remarks.
fn parse_with_words(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let spaced_text = text.replace('(', " (");
    let all_words: Vec<&str> = spaced_text.split_whitespace().collect();
    let first_value = all_words.iter().position(|word| has_digit(word))?;
    let is_name =
        |position: usize| position > 0 && words::has_word(all_words[position - 1], DESIGNATORS);
    let last_value = (first_value..all_words.len())
        .rfind(|&position| has_digit(all_words[position]) && !is_name(position))?;
    if first_value + (all_words.len() - last_value - 1) > MAX_REMARK_WORDS {
        return None;
    }
    for start in 0..=first_value {
        for end in (last_value + 1..=all_words.len()).rev() {
            let (before, after) = (all_words[..start].join(" "), all_words[end..].join(" "));
            if !is_remark(&before) || !is_remark(&after) || is_unit(all_words.get(end)) {
                continue;
            }
            let Some(mut callout) = parse_values(&all_words[start..end].join(" "), defaults) else {
                continue;
            };
            let facet_count = callout.facets.len();
            for (remark, position) in [(before, 0), (after, facet_count - 1)] {
                let remark = remark.trim_matches([' ', ',', ':', '=', '-']);
                let remark = remark
                    .strip_prefix('(')
                    .and_then(|inner| inner.strip_suffix(')'))
                    .unwrap_or(remark);
                if !remark.is_empty() {
                    callout.facets[position].remarks.push(remark.to_owned());
                }
            }
            return callout.facets.iter().all(is_geometric).then_some(callout);
        }
    }
    None
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Whether words can be left out of a callout without changing its limits.
fn is_remark(text: &str) -> bool {
    let is_plain =
        |c: char| c.is_alphanumeric() && !"ⓂⓁⒺ".contains(c) || " .,:;=()'\"/&-!#".contains(c);
    let has_long_word = text.split([' ', '(', ')']).any(|word| word.chars().count() > 2);
    text.is_empty()
        || has_long_word
            && text.chars().all(is_plain)
            && !words::has_qualifier(text)
            && !words::names_non_length_quantity(&text.to_uppercase().replace("PROFILE", ""))
}

fn is_unit(word: Option<&&str>) -> bool {
    word.is_some_and(|word| Unit::from_symbol(word.trim_matches(['(', ')', ',', '.'])).is_some())
}

fn is_geometric(facet: &Requirement) -> bool {
    facet.unit().is_none_or(|unit| {
        matches!(unit.quantity_kind(), QuantityKind::Length | QuantityKind::Angle)
    })
}

fn parse_values(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    match parse_callout(text, defaults) {
        Ok(callout) => return Some(callout),
        // CAD systems round the deviations that they print beside a class. The printed ones hold.
        Err(CalloutError::FitMismatch(class)) => {
            let mut callout = parse_callout(&text.replacen(&class, " ", 1), defaults).ok()?;
            callout.facets[0].remarks.push(class);
            return Some(callout);
        }
        Err(_) => {}
    }
    parse_in_brackets(text, defaults)
        .or_else(|| parse_two_sizes(text, defaults))
        .or_else(|| parse_callout(&respell(text)?, defaults).ok())
}

/// Parses `(0.5 x 45°)` or `[4X 25]`, whose brackets hold for every value.
fn parse_in_brackets(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let brackets = [('(', ')', DimensionRole::Reference), ('[', ']', DimensionRole::Basic)];
    let (inner, role) = brackets.into_iter().find_map(|(open, close, role)| {
        Some((text.strip_prefix(open)?.strip_suffix(close)?, role))
    })?;
    if inner.starts_with(['(', '[']) {
        return None;
    }
    let mut callout = parse_drawn_callout(inner, defaults).ok()?;
    for facet in &mut callout.facets {
        match &mut facet.control {
            // A box around a toleranced value only draws attention to it.
            Control::Dimension(dimension)
                if role == DimensionRole::Basic && dimension.tolerance.is_some() => {}
            Control::Dimension(dimension) => dimension.role = role,
            _ => {}
        }
    }
    Some(callout)
}

/// Parses a chamfer at any angle, or by its two legs: `2 x 30°`, `0.5 x 0.8`.
fn parse_two_sizes(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let (first, second) = text.split_once(['x', 'X'])?;
    if leading_digits(first).is_empty() || leading_digits(second.trim_start()).is_empty() {
        return None;
    }
    let mut callout = parse_callout(first, defaults).ok()?;
    let rest = parse_callout(second, defaults).ok()?;
    let has_tolerance = |facet: &Requirement| {
        facet.dimension().is_none_or(|dimension| dimension.tolerance.is_some())
    };
    // A tolerance at the end may be meant for both.
    if callout.facets.len() != 1
        || has_tolerance(&rest.facets[0])
            && !has_tolerance(&callout.facets[0])
            && !second.trim_end().ends_with('°')
    {
        return None;
    }
    callout.repeat_count = rest.repeat_count;
    callout.facets.extend(rest.facets);
    Some(callout)
}

/// Rewrites a grade of roughness, or a dash that has one meaning on a drawing.
fn respell(text: &str) -> Option<String> {
    if let Some(grade) = text.strip_prefix('√').and_then(|rest| rest.trim_start().strip_prefix('N'))
    {
        let roughness = ROUGHNESS_GRADES.get(grade.parse::<usize>().ok()?.checked_sub(1)?)?;
        return Some(format!("Ra {roughness} µm"));
    }
    let (before, after) = text.rsplit_once('-')?;
    let value = leading_digits(after.trim_start());
    let rest = after.trim_start()[value.len()..].trim_start();
    if words::has_word(rest.split(' ').next()?, words::DEEP) {
        return Some(format!("{before} X {after}"));
    }
    // The sign of a lone deviation may stand apart from its number, or touch the nominal.
    value.starts_with('0').then(|| format!("{} -{}", before.trim_end(), after.trim_start()))
}
