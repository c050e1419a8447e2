//! Parses a callout that stands at a dimension line or a leader of a drawing.
//!
//! There a number is surely a size, so some texts have one reading that have several in a list.

use hextag_model::{CharacteristicKind, Control, DimensionRole, QuantityKind, Requirement, Unit};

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
const DESIGNATORS: &[&str] = &["NOTE", "NOTES", "ITEM", "SHEET", "DIN", "ISO", "EN", "ANSI"];
const WORDS_FOR: &[&str] = &["FOR", "FÜR", "POUR", "PRO", "PARA"];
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
    if text.len() > MAX_CALLOUT_BYTES {
        return Err(CalloutError::TooLong);
    }
    let text = separate_thread_from_drill(&normalize_symbols(text));
    let mut callout = parse_callout(&text, defaults)
        .or_else(|error| parse_with_marks(&text, defaults).ok_or(error))?;
    demote_named_screw(&mut callout.facets);
    Ok(callout)
}

/// The `M6` of `⌀5 M6` is the thread that the hole is drilled for, and no tolerance class.
fn separate_thread_from_drill(text: &str) -> String {
    let number_at = |text: &str| leading_digits(text).replace(',', ".").parse::<f64>().ok();
    let Some((before, after)) = text.split_once(" M") else { return text.to_owned() };
    let drill = before
        .rsplit_once('⌀')
        .map(|(_, size)| size.trim_start())
        .filter(|size| leading_digits(size) == *size);
    match drill.and_then(number_at).zip(number_at(after)) {
        Some((drill, thread)) if (0.75..0.95).contains(&(drill / thread)) => {
            format!("{before}, M{after}")
        }
        _ => text.to_owned(),
    }
}

/// A hole `FOR M3` has no thread of its own, unless it is tapped for it.
fn demote_named_screw(facets: &mut Vec<Requirement>) {
    let ends_with_for = |remark: &String| {
        words::has_word(remark.rsplit(' ').next().unwrap_or_default(), WORDS_FOR)
            && !words::has_word(remark, &["TAP", "DRILL"])
    };
    let is_named_screw = |pair: &[Requirement]| {
        pair[1].kind == CharacteristicKind::Thread
            && pair[0].remarks.last().is_some_and(ends_with_for)
    };
    if let Some(position) = facets.windows(2).position(is_named_screw) {
        let screw = facets.remove(position + 1);
        if let Some(remark) = facets[position].remarks.last_mut() {
            *remark = format!("{remark} {screw}");
        }
    }
}

fn parse_with_marks(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let is_mark = |c: char| MARKS.contains(c) || c == ' ';
    let mut unmarked = text.trim_matches(is_mark);
    // An angle is no square.
    if let Some(value) = unmarked.strip_prefix('□').filter(|value| value.contains('°')) {
        unmarked = value;
    }
    let marks = text.replacen(unmarked, " ", 1);
    let mut callout = parse_with_count(unmarked, defaults)?;
    callout.facets[0].remarks.extend(marks.split_whitespace().map(str::to_owned));
    Some(callout)
}

fn parse_with_count(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let (count, text) = take_count(text, defaults)?;
    let (standards, text) = take_standards(&text);
    let mut callout =
        parse_with_words(&text, defaults).or_else(|| parse_with_note(&text, defaults))?;
    callout.facets[0].remarks.extend(standards);
    if count.zip(callout.repeat_count).is_some_and(|(count, other)| count != other) {
        return None;
    }
    callout.repeat_count = count.or(callout.repeat_count);
    Some(callout)
}

/// Removes the standard that a counterbore or a countersink is made to, as in `DIN 974 - ⌀8 X 4`.
fn take_standards(text: &str) -> (Vec<String>, String) {
    let (mut standards, mut other_words) = (Vec::new(), Vec::new());
    let all_words: Vec<&str> = text.split(' ').collect();
    let mut remaining = &all_words[..];
    while let [word, rest @ ..] = remaining {
        remaining = rest;
        match rest {
            [number, "-", after @ ..]
                if matches!(*word, "DIN" | "ISO")
                    && after.first().is_some_and(|size| size.starts_with('⌀')) =>
            {
                standards.push(format!("{word} {number}"));
                remaining = after;
            }
            _ => other_words.push(*word),
        }
    }
    (standards, other_words.join(" "))
}

/// Parses values that a note with numbers of its own follows. The note becomes a facet, so that
/// someone has to pass it.
fn parse_with_note(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let starts = text.match_indices(' ').map(|(space, _)| space).take(MAX_REMARK_WORDS);
    for start in starts.collect::<Vec<_>>().into_iter().rev() {
        let note = text[start..].trim_start();
        let first_word = note.split(' ').next()?;
        if has_digit(first_word)
            || !is_remark(first_word) && !words::has_word(first_word, &["PER", "OVER", "APPROX"])
            || is_unit(Some(&first_word))
            || note.contains(['±', '⌀', '↧', '⌴', '⌵', '|', '+'])
        {
            continue;
        }
        let Some(mut callout) = parse_values(&text[..start], defaults) else { continue };
        // The last words that a diameter takes as remarks are the first of the note.
        let last_word = text[..start].rsplit(' ').next()?;
        if !has_digit(last_word)
            && is_remark(last_word)
            && !words::has_word(last_word, &["THRU", "ALL", "SIDE"])
        {
            continue;
        }
        let is_size = |facet: &Requirement| {
            is_geometric(facet)
                && (facet.kind != CharacteristicKind::Length
                    || facet.dimension().is_some_and(|dimension| dimension.tolerance.is_some()))
        };
        if !callout.facets.iter().any(is_size) {
            return None;
        }
        callout
            .facets
            .push(Requirement::new(CharacteristicKind::Note, Control::Text(note.to_owned())));
        return Some(callout);
    }
    None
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
        // After a value, `x4` is a count, but `x 4` is a second size.
        let is_last = scanner.peek().trim_start_matches(')').is_empty();
        is_bracketed || is_unspaced && (is_last || !follows_value)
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

/// Takes as few words off the two ends as it must, and keeps them as remarks.
fn parse_with_words(text: &str, defaults: CalloutDefaults) -> Option<ParsedCallout> {
    let spaced_text = text.replace('(', " (");
    let all_words: Vec<&str> = spaced_text.split_whitespace().collect();
    let first_value = all_words.iter().position(|word| has_digit(word))?;
    let is_name = |position: usize| {
        position > 0
            && [DESIGNATORS, WORDS_FOR]
                .iter()
                .any(|names| words::has_word(all_words[position - 1], names))
    };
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
        |c: char| c.is_alphanumeric() && !"ⓂⓁⒺ".contains(c) || " .,:;=()'\"/&-!#_".contains(c);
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
        .or_else(|| parse_callout(&respell(text, defaults.unit.name() == "mm")?, defaults).ok())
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
        if let Control::Dimension(dimension) = &mut facet.control {
            dimension.role = role;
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

/// Rewrites a grade of roughness, and the dashes and the X that have one meaning on a drawing.
fn respell(text: &str, is_metric: bool) -> Option<String> {
    if let Some(grade) = text.strip_prefix('√').and_then(|rest| rest.trim_start().strip_prefix('N'))
    {
        let roughness = ROUGHNESS_GRADES.get(grade.parse::<usize>().ok()?.checked_sub(1)?)?;
        return Some(format!("Ra {roughness} µm"));
    }
    if let Some(reordered) = move_second_unit(text) {
        return Some(reordered);
    }
    let mut respelled = String::new();
    for (position, character) in text.char_indices() {
        let after = text[position + character.len_utf8()..].trim_start();
        let value = leading_digits(after);
        let rest = after[value.len()..].trim_start();
        let is_deep = rest.split(' ').next().is_some_and(|word| words::has_word(word, words::DEEP));
        match character {
            '-' if !value.is_empty() && is_deep => respelled += " X ",
            // After a hole, the size of its counterbore or countersink can only be a diameter.
            '⌴' | '⌵' if !value.is_empty() && !rest.starts_with('°') && !respelled.is_empty() =>
            {
                respelled += &format!(" {character}⌀");
            }
            // ISO 15786 writes a hole as its diameter by its depth.
            'x' | 'X'
                if !value.is_empty()
                    && !is_deep
                    && !rest.starts_with('°')
                    && ends_with_hole(&respelled) =>
            {
                respelled += " ↧"
            }
            // A deviation of 0 may be left out (ISO 129-1), and a sign may stand apart from its number.
            '+' if is_metric
                && !value.is_empty()
                && rest.is_empty()
                && !respelled.contains(['+', '-', '/']) =>
            {
                return Some(format!("{respelled} +{value}/0"));
            }
            '-' if is_metric
                && value.starts_with('0')
                && rest.is_empty()
                && !respelled.contains(['+', '-', '/']) =>
            {
                return Some(format!("{respelled} 0/-{value}"));
            }
            _ => respelled.push(character),
        }
    }
    (respelled != text).then_some(respelled)
}

/// Puts the value in the second unit after the first, from the start of a text or from its end.
fn move_second_unit(text: &str) -> Option<String> {
    let (before, rest) = text.split_once('[')?;
    let (second, after) = rest.split_once(']')?;
    let first = if before.is_empty() {
        after
    } else if after.is_empty() {
        before
    } else {
        return None;
    };
    let last_digit = first.rfind(|c: char| c.is_ascii_digit())?;
    let (values, words) = first.split_at(last_digit + 1);
    Some(format!("{values} [{second}]{words}"))
}

/// Whether a text ends with a diameter, or with the class of a thread.
fn ends_with_hole(text: &str) -> bool {
    let last_word = text.trim_end().rsplit([' ', '-']).next().unwrap_or_default();
    let is_size = |size: &str| {
        size.split_whitespace().count() <= 2
            && size.trim_end().ends_with(|c: char| c.is_ascii_digit())
    };
    matches!(last_word, "6H" | "6g" | "2A" | "2B")
        || text
            .rsplit_once('⌀')
            .is_some_and(|(_, size)| is_size(size) && !size.contains(['M', '↧']))
}
