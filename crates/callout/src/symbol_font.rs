//! Fonts that show a drafting symbol in place of an ordinary character, such as ⌖ for `j`.

use crate::number::leading_digits;

/// What the letters `a` to `z` show in AutoCAD's GDT font, and in Inventor's.
const GDT_SYMBOLS: &str = "∠⟂⏥⌓○∥⌭↗⌯⌖⌒ⓁⓂ⌀□Ⓟ℄◎Ⓢ⌰⏤⌴⌵↧⌲⌳";
/// The letters of that font that begin a feature control frame.
pub(crate) const GDT_FRAME_LETTERS: &str = "abcdefghijkrtu";

/// The characters that begin a frame in the Y14.5M-2009 font, and the symbols that they show.
const Y145_FRAME_SYMBOLS: [(char, char); 12] = [
    ('¶', '⏤'),
    ('¸', '⏥'),
    ('´', '○'),
    ('³', '⌭'),
    ('¹', '⌒'),
    ('º', '⌓'),
    ('¼', '⟂'),
    ('·', '∥'),
    ('¿', '⌖'),
    ('µ', '◎'),
    ('½', '↗'),
    ('¾', '⌰'),
];
/// In that font, these draw the lines above and below the character before them.
const Y145_BOX_MARKS: [char; 3] = ['`', '~', '_'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolFont {
    /// AutoCAD's GDT and AMGDT, and Inventor's AIGDT.
    Gdt,
    /// The Greek font named Symbol, whose φ often serves as ⌀.
    Greek,
    /// A GD&T font whose symbols are not known.
    Unknown,
}

impl SymbolFont {
    /// `None` for an ordinary font, and for Y14.5M-2009, whose frames show themselves by their braces.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase();
        match name.split('.').next().unwrap_or_default().trim_end_matches('_') {
            "gdt" | "amgdt" | "aigdt" => Some(Self::Gdt),
            "symbol" => Some(Self::Greek),
            _ => (name.contains("gdt") || name.contains("gd&t")).then_some(Self::Unknown),
        }
    }

    /// What the font shows for `character`. `None` if that is not known.
    pub fn symbol_for(self, character: char) -> Option<char> {
        // Windows also gives a symbol font's characters at these private code points.
        let character = match u32::from(character) {
            code @ 0xF020..=0xF0FF => char::from_u32(code - 0xF000)?,
            _ => character,
        };
        match (self, character) {
            (Self::Gdt, 'a'..='z') => GDT_SYMBOLS.chars().nth(character as usize - 'a' as usize),
            (Self::Gdt, '`') => Some('±'),
            (Self::Greek, 'f' | 'F' | 'j' | 'Æ') => Some('⌀'),
            (Self::Greek, 'm') => Some('µ'),
            (Self::Greek, 'W') => Some('Ω'),
            (Self::Greek, '£') => Some('≤'),
            (Self::Greek, '³') => Some('≥'),
            (Self::Greek, '´') => Some('×'),
            (Self::Greek, '^') => Some('⟂'),
            (Self::Unknown, _) if character.is_lowercase() => None,
            _ => Some(character),
        }
    }

    /// The symbols that a part of a text shows, if someone chose this font for that part alone.
    pub fn decode_run(self, text: &str) -> String {
        if text.split(|c: char| !c.is_ascii_lowercase()).any(|letters| letters.len() > 2) {
            return self.decode_whole_text(text);
        }
        let symbols: Option<String> = text.chars().map(|c| self.symbol_for(c)).collect();
        symbols.unwrap_or_else(|| mark_unknown_font(text))
    }

    /// The symbols that a text shows, if all of it is in this font. People also type words, units
    /// and fits into such cells, on computers that lack the font. Those keep their letters.
    pub fn decode_whole_text(self, text: &str) -> String {
        let is_lone_letter = |letters: &str| letters.len() == 1 && letters != "x";
        match self {
            Self::Gdt => decode_gdt_text(text),
            Self::Greek => match text.chars().next() {
                Some(first) if !leading_digits(text[first.len_utf8()..].trim()).is_empty() => {
                    format!(
                        "{}{}",
                        self.symbol_for(first).unwrap_or(first),
                        &text[first.len_utf8()..]
                    )
                }
                _ => text.to_owned(),
            },
            Self::Unknown => {
                let first_letters = text.split(|c: char| !c.is_ascii_lowercase()).next();
                if first_letters.is_some_and(is_lone_letter) && text.contains(char::is_numeric) {
                    return mark_unknown_font(text);
                }
                text.to_owned()
            }
        }
    }
}

/// Keeps the `r` of an unknown font from being read as a radius, and shows the reader why.
fn mark_unknown_font(text: &str) -> String {
    format!("⟨GD&T font: {text}⟩")
}

fn decode_gdt_text(text: &str) -> String {
    let mut symbols = String::new();
    let mut is_in_frame = false;
    let mut remaining = text;
    while let Some(first) = remaining.chars().next() {
        let letter_count = remaining.bytes().take_while(u8::is_ascii_lowercase).count();
        let (piece, after) = remaining.split_at(letter_count.max(first.len_utf8()));
        if letter_count == 0 || are_gdt_symbols(piece, &symbols, after, is_in_frame) {
            symbols.extend(piece.chars().filter_map(|c| SymbolFont::Gdt.symbol_for(c)));
            is_in_frame |= GDT_FRAME_LETTERS.contains(first);
        } else {
            symbols += piece;
        }
        remaining = after;
    }
    symbols
}

/// Whether lowercase `letters` stand where a symbol can, and not where a unit, a fit or a word does.
fn are_gdt_symbols(letters: &str, before: &str, after: &str, is_in_frame: bool) -> bool {
    if is_in_frame && matches!(letters, "m" | "l" | "s" | "p" | "mp" | "n") {
        return true;
    }
    let is_part_of_word = before.ends_with(|c: char| c.is_ascii_alphabetic())
        && !before.ends_with(['X', 'S'])
        || after.starts_with(|c: char| c.is_ascii_alphabetic());
    if is_part_of_word {
        return false;
    }
    let number = leading_digits(after.trim_start());
    let has_value = !number.is_empty() || after.trim_start().starts_with(['n', '⌀', 'Ø', '|']);
    let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let has_grade = after.starts_with(|c: char| c.is_ascii_digit()) && !number.contains(['.', ',']);
    match letters {
        "jn" | "bn" | "fn" | "rn" | "vn" | "wn" => has_value,
        "n" => has_value && !(follows_number && has_grade),
        "v" | "w" | "o" => has_value,
        "x" => {
            let is_count =
                follows_number && before.trim().bytes().all(|byte| byte.is_ascii_digit());
            let is_pitch = before.contains('M') && before.ends_with(|c: char| c.is_ascii_digit());
            let is_angle = after.trim_start()[number.len()..].trim_start().starts_with('°');
            let has_depth_word = ["DEEP", "DP"].iter().any(|word| after.contains(word));
            !(number.is_empty()
                || is_count
                || is_pitch
                || is_angle
                || has_depth_word
                || is_in_frame)
        }
        _ if letters.len() == 1 && GDT_FRAME_LETTERS.contains(letters) => {
            has_value && !has_grade || before.is_empty() && after.is_empty()
        }
        _ => false,
    }
}

/// Rewrites each box of the Y14.5M-2009 font, such as `{¿~|Ø~.`0`1`Ì~|A~}`, as a frame or as a
/// basic dimension. Any other text is returned as it is.
pub(crate) fn decode_y145_boxes(text: &str) -> String {
    let mut plain_text = String::new();
    let mut remaining = text;
    while let Some((before, after)) = remaining.split_once('{')
        && let Some((boxed_text, after)) = after.split_once('}')
    {
        let content = boxed_text.replace(Y145_BOX_MARKS, "").replace('Ì', "Ⓜ");
        let frame = Y145_FRAME_SYMBOLS.iter().find_map(|&(character, symbol)| {
            Some((symbol, content.strip_prefix(character)?.strip_prefix('|')?))
        });
        plain_text += before;
        plain_text += &match frame {
            Some((symbol, compartments)) => format!("{symbol}|{compartments}|"),
            None if boxed_text.contains('`') && !content.contains('|') => format!("[{content}]"),
            None => return text.to_owned(),
        };
        remaining = after;
    }
    plain_text + remaining
}
