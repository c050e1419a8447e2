//! Decodes the text of an entity: MTEXT's formatting codes, and codes such as `%%c` for ⌀.

use hextag_callout::SymbolFont;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TextFormat {
    /// As a multiple of the entity's height.
    pub height: f64,
    pub width_factor: f64,
    pub symbol_font: Option<SymbolFont>,
    pub is_struck_out: bool,
}

impl Default for TextFormat {
    fn default() -> Self {
        Self { height: 1.0, width_factor: 1.0, symbol_font: None, is_struck_out: false }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum TextPiece {
    Character(char),
    /// One text above another, as in a tolerance or a fraction.
    Stack {
        upper: String,
        lower: String,
        is_fraction: bool,
    },
}

pub(crate) type TextLine = Vec<(TextPiece, TextFormat)>;

/// The text of a TEXT or an attribute, in which braces and most backslashes mean themselves.
pub(crate) fn parse_single_line(text: &str, format: TextFormat) -> TextLine {
    let escaped_text = text.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}");
    parse_mtext(&escaped_text.replace("\\\\U+", "\\U+"), format, 1.0).concat()
}

/// `entity_height` is what a height without a trailing `x` is compared with.
pub(crate) fn parse_mtext(text: &str, mut format: TextFormat, entity_height: f64) -> Vec<TextLine> {
    let mut lines = Vec::new();
    let mut line = TextLine::new();
    let mut outer_formats = Vec::new();
    let text = text.replace("^J", "\\P").replace("^I", " ").replace("^M", "");
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let remaining = characters.as_str();
        let mut shown_character = None;
        match character {
            '{' => outer_formats.push(format),
            '}' => format = outer_formats.pop().unwrap_or(format),
            '%' if remaining.starts_with('%') => {
                let (symbol, length) = control_code(&remaining[1..]);
                shown_character = symbol;
                characters = remaining[1 + length..].chars();
            }
            '\\' => match characters.next() {
                Some('P' | 'X' | 'N') => lines.push(std::mem::take(&mut line)),
                Some('~') => shown_character = Some(' '),
                Some(code @ ('K' | 'k')) => format.is_struck_out = code == 'K',
                Some('L' | 'l' | 'O' | 'o') | None => {}
                Some('U') => {
                    let code_point =
                        remaining.get(2..6).and_then(|digits| u32::from_str_radix(digits, 16).ok());
                    shown_character =
                        code_point.and_then(char::from_u32).or(Some(char::REPLACEMENT_CHARACTER));
                    characters = remaining.get(6..).unwrap_or("").chars();
                }
                Some(code @ ('F' | 'f' | 'S' | 'H' | 'W' | 'A' | 'C' | 'c' | 'Q' | 'T' | 'p')) => {
                    let (argument, after) =
                        characters.as_str().split_once(';').unwrap_or((characters.as_str(), ""));
                    characters = after.chars();
                    if code == 'S' {
                        line.push((parse_stack(argument), format));
                    } else {
                        apply_format_code(&mut format, code, argument, entity_height);
                    }
                }
                Some(escaped @ ('\\' | '{' | '}')) => shown_character = Some(escaped),
                Some(_) => shown_character = Some(char::REPLACEMENT_CHARACTER),
            },
            _ => {
                let symbol =
                    format.symbol_font.map_or(Some(character), |font| font.symbol_for(character));
                shown_character = symbol.or(Some(char::REPLACEMENT_CHARACTER));
            }
        }
        // AutoCAD writes the empty set sign for a diameter.
        let shown_character =
            shown_character.map(|character| if character == '∅' { '⌀' } else { character });
        line.extend(shown_character.map(|character| (TextPiece::Character(character), format)));
    }
    lines.push(line);
    lines
}

/// What the code after `%%` shows, and how many bytes it has.
fn control_code(code: &str) -> (Option<char>, usize) {
    if let Some(number) = code.get(..3).and_then(|digits| digits.parse::<u8>().ok()) {
        // AutoCAD's own fonts have these three symbols after ASCII.
        let symbol = match number {
            127 => '°',
            128 => '±',
            129 => '⌀',
            _ => char::from(number),
        };
        return (Some(symbol), 3);
    }
    match code.bytes().next().map(|letter| letter.to_ascii_lowercase()) {
        Some(b'c') => (Some('⌀'), 1),
        Some(b'd') => (Some('°'), 1),
        Some(b'p') => (Some('±'), 1),
        Some(b'%') => (Some('%'), 1),
        Some(b'v') => (Some('|'), 1),
        Some(b'u' | b'o') => (None, 1),
        _ => (Some(char::REPLACEMENT_CHARACTER), 0),
    }
}

fn apply_format_code(format: &mut TextFormat, code: char, argument: &str, entity_height: f64) {
    let is_relative = argument.ends_with(['x', 'X']);
    let number = argument.trim_end_matches(['x', 'X']).parse::<f64>().ok();
    match (code, number.filter(|number| number.is_normal() && *number > 0.0)) {
        ('F' | 'f', _) => {
            format.symbol_font = argument.split('|').next().and_then(SymbolFont::from_name)
        }
        ('H', Some(factor)) if is_relative => format.height *= factor,
        ('H', Some(height)) => format.height = height / entity_height,
        ('W', Some(factor)) => format.width_factor = factor,
        _ => {}
    }
}

fn parse_stack(argument: &str) -> TextPiece {
    // A tolerance's parts may have a slash of their own.
    let parts = argument.split_once('^').or_else(|| argument.split_once(['/', '#']));
    let (upper, lower) = parts.unwrap_or((argument, ""));
    let decode = |part: &str| plain_text(&[parse_single_line(part.trim(), TextFormat::default())]);
    TextPiece::Stack {
        upper: decode(upper),
        lower: decode(lower),
        is_fraction: !argument.contains('^'),
    }
}

/// The text as a person would type it, on one line.
pub(crate) fn plain_text(lines: &[TextLine]) -> String {
    let mut text = String::new();
    for line in lines {
        for (piece, _) in line {
            match piece {
                TextPiece::Character(character) => text.push(*character),
                TextPiece::Stack { upper, lower, .. } => {
                    let separator = if upper.is_empty() || lower.is_empty() { "" } else { "/" };
                    text += &format!(" {upper}{separator}{lower}");
                }
            }
        }
        text.push(' ');
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
