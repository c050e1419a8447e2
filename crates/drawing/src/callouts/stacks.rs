//! Joins values that stand above each other: deviations, limits, fractions and the classes of a fit.

use std::cmp::Ordering;

use hextag_model::ReviewReason;

use super::axes::{is_level, x_overlap, y_at, y_overlap};
use super::phrase::{Link, Phrase, PhraseIndex, Spacing, form_chains};
use super::syntax::{
    decimal_places, has_digit, is_deviation, is_fit_class, is_signed_number, plain_number,
    split_size_symbol,
};
use crate::line_index::LineIndex;

/// The distance between the baselines of a stack, in heights of its digits.
const MIN_PITCH: f64 = 0.85;
const MAX_PITCH: f64 = 2.3;

pub(super) fn join_stacks(words: Vec<Phrase>, lines: &LineIndex) -> Vec<Phrase> {
    let words = join_signs(words);
    let index = PhraseIndex::new(&words);
    let mut candidates = Vec::new();
    for (upper_index, upper) in words.iter().enumerate() {
        if !has_digit(&upper.text) {
            continue;
        }
        for (lower_index, extent) in index.neighbors(upper, 0.5, MAX_PITCH) {
            let lower = &words[lower_index];
            let pitch = (upper.extent.y0 - extent.y0) / upper.height;
            let narrower_width = upper.extent.width().min(extent.width());
            if (MIN_PITCH..=MAX_PITCH).contains(&pitch)
                && (0.8..1.25).contains(&(lower.height / upper.height))
                && x_overlap(upper.extent, extent) > -0.2 * narrower_width
                && let Some(stack) =
                    (Pair { upper, lower, words: &words, index: &index, lines }).join()
            {
                candidates.push((pitch, upper_index, lower_index, stack));
            }
        }
    }
    // Where one stack is directly above another, all pitches are equal, and the top decides.
    let order = |pitch: f64, stack: &Phrase| ((4.0 * pitch).round(), -stack.elevation());
    candidates
        .sort_by(|a, b| order(a.0, &a.3).partial_cmp(&order(b.0, &b.3)).unwrap_or(Ordering::Equal));
    let mut is_stacked = vec![false; words.len()];
    let mut phrases = Vec::new();
    for (_, upper_index, lower_index, stack) in candidates {
        if !is_stacked[upper_index] && !is_stacked[lower_index] {
            (is_stacked[upper_index], is_stacked[lower_index]) = (true, true);
            phrases.push(stack);
        }
    }
    for (word, is_stacked) in words.into_iter().zip(is_stacked) {
        if !is_stacked {
            phrases.push(word);
        }
    }
    phrases
}

/// Gives each sign that stands apart to the number after it.
fn join_signs(words: Vec<Phrase>) -> Vec<Phrase> {
    let index = PhraseIndex::new(&words);
    let mut links = Vec::new();
    for (from, sign) in words.iter().enumerate() {
        if !matches!(&*sign.text, "+" | "-" | "±") {
            continue;
        }
        for (to, extent) in index.neighbors(sign, 1.5, 0.0) {
            let number = &words[to];
            let gap = (extent.x0 - sign.extent.x1) / number.height;
            let offset = (extent.center().y - sign.extent.center().y).abs() / number.height;
            if (-0.4..1.2).contains(&gap) && offset < 0.5 && plain_number(&number.text).is_some() {
                links.push(Link { cost: gap + offset, from, to });
            }
        }
    }
    let mut joined_words = Vec::new();
    for chain in form_chains(words.len(), links) {
        let mut word = words[chain[0]].clone();
        if let Some(number) = chain.get(1).map(|&index| &words[index]) {
            // The space is kept, since the sign may turn out to be the dash of `10 - 12`.
            let is_spaced = word.is_continued_by(number) && number.spacing == Spacing::Space;
            let extent = word.extent_of(number);
            word.append(if is_spaced && word.text == "-" { " " } else { "" }, number);
            (word.extent.y0, word.extent.y1, word.height) = (extent.y0, extent.y1, number.height);
        }
        joined_words.push(word);
    }
    joined_words
}

/// Two words, of which one is directly above the other.
struct Pair<'a> {
    upper: &'a Phrase,
    lower: &'a Phrase,
    words: &'a [Phrase],
    index: &'a PhraseIndex<'a>,
    lines: &'a LineIndex,
}

impl Pair<'_> {
    fn join(&self) -> Option<Phrase> {
        let mut stack = self.upper.clone();
        stack.absorb(self.lower);
        (stack.is_tall, stack.spacing) = (true, Spacing::StartOfRun);
        let (upper, lower) = (self.upper.text.replace(' ', ""), self.lower.text.replace(' ', ""));
        stack.text = format!("{upper}/{lower}");
        if is_signed_number(&upper) || is_signed_number(&lower) {
            let are_deviations = is_deviation(&upper) && is_deviation(&lower);
            // Two lines such as `1/4-20` and `#10-32` each have a number before their dash.
            let are_two_lines = [self.upper, self.lower].iter().all(|word| {
                self.words_beside(word).any(|(other, is_before)| {
                    is_before && has_digit(&other.text) && !is_deviation(&other.text)
                })
            });
            return (are_deviations && !are_two_lines && self.follows_nominal(&stack))
                .then_some(stack);
        }
        if is_fit_class(&upper) && is_fit_class(&lower) {
            let is_hole_over_shaft =
                upper.starts_with(char::is_uppercase) && lower.starts_with(char::is_lowercase);
            return (is_hole_over_shaft && self.follows_nominal(&stack)).then_some(stack);
        }
        let line_between = self.line_between();
        if is_fraction(&upper, &lower)
            && line_between.is_some_and(|length| length < stack.extent.width() + stack.height)
        {
            return Some(stack);
        }
        self.join_limits(stack, line_between.is_some())
    }

    fn join_limits(&self, mut stack: Phrase, has_line_between: bool) -> Option<Phrase> {
        let (upper_symbol, upper) = split_size_symbol(&self.upper.text);
        let (lower_symbol, lower) = split_size_symbol(&self.lower.text);
        let (upper_value, lower_value) = (plain_number(upper)?, plain_number(lower)?);
        let lower_extent = self.upper.extent_of(self.lower);
        let misalignment = (lower_extent.x1 - self.upper.extent.x1)
            .abs()
            .min((lower_extent.x0 - self.upper.extent.x0).abs());
        let is_aligned = misalignment < 0.9 * stack.height;
        let is_wide_apart =
            has_line_between || self.upper.extent.y0 - lower_extent.y0 > 1.9 * stack.height;
        let (smaller, larger) = (upper_value.min(lower_value), upper_value.max(lower_value));
        let are_close = smaller >= 0.8 * larger;
        // The limits of a small radius or chamfer may be far apart.
        let may_be_limits = smaller < larger
            && if is_wide_apart {
                smaller >= 0.97 * larger
            } else {
                are_close || larger <= 2.0 && upper_symbol != "⌀" && lower_symbol != "⌀"
            };
        let have_one_symbol =
            upper_symbol == lower_symbol || upper_symbol.is_empty() || lower_symbol.is_empty();
        if !is_aligned
            || !may_be_limits
            || !have_one_symbol
            || decimal_places(upper) != decimal_places(lower)
            || has_line_between && self.has_underline(self.lower)
            || self.are_in_two_lines()
            || self.has_two_ordinate_lines()
        {
            return None;
        }
        let symbol = if upper_symbol.is_empty() { lower_symbol } else { upper_symbol };
        let (first, second) =
            if upper_value < lower_value { (upper, lower) } else { (lower, upper) };
        stack.text = format!("{symbol}{first} - {second}");
        // ASME Y14.5 and ISO 129-1 put the high limit above the low one.
        if upper_value < lower_value || has_line_between || !are_close && symbol != "R" {
            stack.ask_for_review(ReviewReason::AmbiguousGrouping);
        }
        Some(stack)
    }

    /// Whether something that deviations can belong to ends just before the stack.
    fn follows_nominal(&self, stack: &Phrase) -> bool {
        self.index.neighbors(stack, 3.0, 0.0).into_iter().any(|(index, extent)| {
            let word = &self.words[index];
            let gap = (stack.extent.x0 - extent.x1) / word.height.max(stack.height);
            let ends_value =
                has_digit(&word.text) || matches!(&*word.text, "(" | "°" | "\"" | "mm");
            (-0.6..2.0).contains(&gap)
                && extent.x0 < stack.extent.x0 - 0.2 * stack.height
                && y_overlap(extent, stack.extent) > 0.3 * word.height
                && ends_value
        })
    }

    /// The nearby words on the baseline of a word, and whether each comes before it.
    fn words_beside<'a>(&'a self, word: &'a Phrase) -> impl Iterator<Item = (&'a Phrase, bool)> {
        self.index.neighbors(word, 2.5, 0.0).into_iter().filter_map(|(index, extent)| {
            let is_on_baseline = (extent.y0 - word.extent.y0).abs() < 0.2 * word.height;
            let is_near = x_overlap(extent, word.extent) > -2.5 * word.height;
            (is_on_baseline && is_near).then(|| (&self.words[index], extent.x0 < word.extent.x0))
        })
    }

    /// Whether each has other words beside it, as the two depths of a tapped hole have.
    fn are_in_two_lines(&self) -> bool {
        let is_size_symbol = |word: &Phrase| split_size_symbol(&word.text).1.is_empty();
        [self.upper, self.lower]
            .iter()
            .all(|word| self.words_beside(word).any(|(other, _)| !is_size_symbol(other)))
    }

    /// The length of a line that runs between the two.
    fn line_between(&self) -> Option<f64> {
        let (upper, lower) = (self.upper.extent, self.upper.extent_of(self.lower));
        let margin = 0.1 * self.upper.height;
        level_line_in(self.upper, self.lines, lower.y1 - margin, upper.y0 + margin)
    }

    fn has_underline(&self, word: &Phrase) -> bool {
        level_line_in(word, self.lines, word.extent.y0 - word.height, word.extent.y0).is_some()
    }

    /// Whether each word has a line that ends at its side, as ordinates do. Limits share one line.
    fn has_two_ordinate_lines(&self) -> bool {
        let (upper, lower) = (self.upper.extent, self.upper.extent_of(self.lower));
        let height = self.upper.height;
        let both = upper.union(lower);
        let mut line_heights = Vec::new();
        for line in self.upper.local_lines(self.lines, 2.5, MAX_PITCH + 1.0) {
            let (start, end) = (line.p0.x.min(line.p1.x), line.p0.x.max(line.p1.x));
            let gap = (both.x0 - end).max(start - both.x1) / height;
            if is_level(line) && (-1.0..2.0).contains(&gap) && end - start > 0.4 * height {
                line_heights.push(line.p0.y);
            }
        }
        let pitch = upper.y0 - lower.y0;
        line_heights.iter().any(|y| {
            (upper.y0 - 0.6 * height..upper.y1).contains(y)
                && line_heights.iter().any(|other| (y - other - pitch).abs() < 0.4 * height)
        })
    }
}

/// The length of the shortest level line that passes the middle of a word between two heights.
fn level_line_in(word: &Phrase, lines: &LineIndex, bottom: f64, top: f64) -> Option<f64> {
    let mut lengths = Vec::new();
    for segment in lines.segments_near(word.surroundings(0.0, MAX_PITCH)) {
        let line = word.axes.local_line(segment.line);
        let y = y_at(line, word.extent.center().x);
        if is_level(line) && y.is_some_and(|y| (bottom..=top).contains(&y)) {
            lengths.push(line.length());
        }
    }
    lengths.into_iter().min_by(f64::total_cmp)
}

fn is_fraction(numerator: &str, denominator: &str) -> bool {
    let (Ok(numerator), Ok(denominator)) = (numerator.parse::<u32>(), denominator.parse::<u32>())
    else {
        return false;
    };
    numerator < denominator && denominator.is_power_of_two()
}
