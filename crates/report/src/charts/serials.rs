//! Shortens serial numbers to fit on an axis. Some serial numbers are whole file names.

use std::collections::HashMap;

const MAX_LABEL_CHARACTERS: usize = 16;

pub(crate) struct SerialShortener<'a> {
    /// How often each word occurs in the serial numbers that are too long.
    count_by_word: HashMap<&'a str, usize>,
    long_serial_count: usize,
}

fn is_long(serial: &str) -> bool {
    serial.chars().nth(MAX_LABEL_CHARACTERS).is_some()
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

/// Keeps the last [`MAX_LABEL_CHARACTERS`] characters of `name`, on one line.
pub(super) fn truncate_start(name: &str) -> String {
    let excess = name.chars().count().saturating_sub(MAX_LABEL_CHARACTERS);
    let mut label = String::from(if excess > 0 { "…" } else { "" });
    for character in name.chars().skip(excess) {
        label.push(if character.is_whitespace() { ' ' } else { character });
    }
    label
}

impl<'a> SerialShortener<'a> {
    pub fn from_serials(serials: impl Iterator<Item = &'a str>) -> Self {
        let mut count_by_word = HashMap::new();
        let mut long_serial_count = 0;
        for serial in serials.filter(|serial| is_long(serial)) {
            long_serial_count += 1;
            for word in serial.split(is_separator) {
                *count_by_word.entry(word).or_default() += 1;
            }
        }
        Self { count_by_word, long_serial_count }
    }

    /// Shortens a long serial number by dropping its leading and trailing words if most long serial
    /// numbers contain those words.
    pub fn shorten(&self, serial: &str) -> String {
        let words: Vec<_> = serial.split_inclusive(is_separator).collect();
        let is_rare = |word: &&str| {
            let count = self.count_by_word.get(word.trim_end_matches(is_separator));
            count.is_some_and(|count| *count <= self.long_serial_count / 2)
        };
        match words.iter().position(is_rare).zip(words.iter().rposition(is_rare)) {
            Some((first, last)) if is_long(serial) => {
                truncate_start(words[first..=last].concat().trim_end_matches(is_separator))
            }
            _ => truncate_start(serial),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_serial_number_keeps_its_distinguishing_words() {
        let serials = ["PLATE_RUN_A01_LASER_SCAN", "PLATE_RUN_A02_LASER_SCAN", "PLATE_7"];
        let shortener = SerialShortener::from_serials(serials.into_iter());
        assert_eq!(serials.map(|serial| shortener.shorten(serial)), ["A01", "A02", "PLATE_7"]);
    }
}
