//! Checks what a file says its fonts' glyphs are against their outlines.
//!
//! A symbol font gives no character or a letter for a symbol, and some files give wrong characters
//! for a whole font.

use std::sync::Arc;

use hextag_callout::SymbolFont;
use hextag_sheet::{Glyph, GlyphSource, Sheet};
use kurbo::{BezPath, Rect, Shape as _};
use rustc_hash::FxHashMap;

use crate::accents::with_accent;
use crate::circled_letters::circled;
use crate::pattern::Pattern;
use crate::polygons::{flatten, subpaths};
use crate::shape::{Candidate, FAIR_COST, GOOD_COST, MAX_COST, Shape, is_symbol};
use crate::shape_ids::hash;
use crate::templates::{FONT_TEMPLATES, STROKE_TEMPLATES, cap_height_in_font, outline_pattern};

/// How many glyphs of an ordinary font are checked before the rest are trusted.
const SAMPLE_SIZE: usize = 4;

/// One glyph of one font.
struct FontGlyph {
    stated: Option<char>,
    code: u32,
    outline: Arc<BezPath>,
    /// In the units of the outline.
    cap_height: f64,
}

#[derive(Clone, Copy)]
struct Reading {
    character: Option<char>,
    is_uncertain: bool,
    shape_id: Option<u64>,
}

type GlyphKey = (*const BezPath, u32, Option<char>);

fn key_of(glyph: &Glyph) -> Option<GlyphKey> {
    let GlyphSource::Font { outline, character_code, .. } = &glyph.source else { return None };
    Some((Arc::as_ptr(outline), *character_code, glyph.character))
}

pub(crate) fn read_font_glyphs(sheets: &mut [Sheet]) {
    let mut readings: FxHashMap<GlyphKey, Option<Reading>> = FxHashMap::default();
    let mut fonts: FxHashMap<_, Vec<(GlyphKey, FontGlyph)>> = FxHashMap::default();
    for glyph in sheets.iter().flat_map(|sheet| &sheet.glyphs) {
        if let GlyphSource::Font { font_name, character_code, outline, transform, is_hidden } =
            &glyph.source
            && let Some(key) = key_of(glyph)
            && !readings.contains_key(&key)
        {
            readings.insert(key, None);
            let cap_height = cap_height_in_font(glyph, transform);
            let font_glyph = FontGlyph {
                stated: glyph.character,
                code: *character_code,
                outline: outline.clone(),
                cap_height,
            };
            fonts.entry((font_name.clone(), *is_hidden)).or_default().push((key, font_glyph));
        }
    }
    for ((font_name, is_hidden), glyphs) in &fonts {
        let name = font_name.as_deref().unwrap_or_default();
        // The name of a subset begins with six letters and a plus sign.
        let symbol_font = SymbolFont::from_name(name.rsplit('+').next().unwrap_or(name));
        let is_trusted = symbol_font.is_none() && (*is_hidden || agrees_with_outlines(glyphs));
        for (key, glyph) in glyphs {
            readings.insert(*key, read_glyph(glyph, symbol_font, is_trusted, *is_hidden));
        }
    }
    for sheet in sheets {
        for glyph in &mut sheet.glyphs {
            if let Some(Some(reading)) = key_of(glyph).and_then(|key| readings.get(&key)) {
                glyph.character = reading.character;
                glyph.is_uncertain |= reading.is_uncertain;
                glyph.shape_id = reading.shape_id;
            }
        }
        mend_mojibake(&mut sheet.glyphs);
    }
}

fn cost_as(pattern: &Pattern, character: char) -> Option<f32> {
    let templates =
        STROKE_TEMPLATES.iter().filter(|template| template.label.character == character);
    templates.map(|template| pattern.distance(&template.pattern)).reduce(f32::min)
}

/// Whether some of a font's letters and digits look like what the file says they are.
fn agrees_with_outlines(glyphs: &[(GlyphKey, FontGlyph)]) -> bool {
    let (mut checked, mut agreed) = (0, 0);
    for (_, glyph) in glyphs {
        if let Some(character) =
            glyph.stated.filter(|c| c.is_ascii_graphic() && !".,:;ij".contains(*c))
            && let Some((pattern, _)) = outline_pattern(&glyph.outline)
            && let Some(cost) = cost_as(&pattern, character)
        {
            checked += 1;
            agreed += usize::from(cost < MAX_COST + 0.03);
            if agreed == SAMPLE_SIZE || checked == 4 * SAMPLE_SIZE {
                break;
            }
        }
    }
    2 * agreed >= checked
}

/// `None` if the glyph is what the file says.
fn read_glyph(
    glyph: &FontGlyph,
    symbol_font: Option<SymbolFont>,
    is_trusted: bool,
    is_hidden: bool,
) -> Option<Reading> {
    let is_meaningless =
        |c: char| c.is_control() || ('\u{E000}'..='\u{F8FF}').contains(&c) || c == '\u{FFFD}';
    let stated = glyph.stated.filter(|character| !is_meaningless(*character));
    if is_trusted && stated.is_some() {
        return None;
    }
    let hints = hinted_characters(glyph, symbol_font);
    let Some((pattern, ink)) = outline_pattern(&glyph.outline).filter(|_| !is_hidden) else {
        // With no ink it is a space, or its font is missing and only its code is left.
        let is_space = glyph.code == 32 || (!is_hidden && (stated.is_none() && glyph.code < 32));
        let character = if is_space { Some(' ') } else { hints.first().copied() };
        let is_uncertain = !is_space && !is_hidden && character != stated;
        return Some(Reading { character, is_uncertain, shape_id: None });
    };
    let ink = ink.scale_from_origin(1.0 / glyph.cap_height);
    let mut candidates =
        read_outline(&glyph.outline, pattern, ink, symbol_font == Some(SymbolFont::Gdt));
    let points = subpaths(glyph.outline.elements()).flat_map(flatten);
    let shape_id = Some(hash(None, points));
    let least_cost = candidates.first().map_or(MAX_COST, |best| best.cost.min(MAX_COST));
    for &hint in &hints {
        let is_like = |candidate: &Candidate| {
            candidate.character == hint || (candidate.character == '⌀' && "Øø∅".contains(hint))
        };
        if candidates
            .iter()
            .any(|candidate| is_like(candidate) && candidate.cost < least_cost + 0.035)
        {
            // A viewer shows a letter for a symbol whose font is missing, but the symbol is meant.
            let is_stand_in = symbol_font == Some(SymbolFont::Gdt)
                && Some(hint) == stated
                && hint.is_ascii_lowercase();
            let character = Some(if is_stand_in { hints[0] } else { hint });
            return Some(Reading { character, is_uncertain: is_stand_in, shape_id });
        }
    }
    // What has no template cannot be checked.
    let has_template =
        |c: char| STROKE_TEMPLATES.iter().any(|template| template.label.character == c);
    if stated.is_some_and(|c| is_symbol(c) && !has_template(c))
        || (stated.is_some() && symbol_font.is_none() && least_cost > GOOD_COST)
    {
        return None;
    }
    if symbol_font.is_some()
        && candidates.iter().any(|c| is_symbol(c.character) && c.cost < least_cost + 0.03)
    {
        candidates.retain(|candidate| {
            !candidate.character.is_alphanumeric() || is_symbol(candidate.character)
        });
    } else if symbol_font.is_none() {
        candidates.retain(|candidate| !"○⏤".contains(candidate.character));
    }
    let Some(best) = candidates.first().filter(|best| best.cost < MAX_COST) else {
        let character = hints.first().copied().filter(|hint| is_symbol(*hint));
        return Some(Reading { character, is_uncertain: true, shape_id });
    };
    let has_rival = candidates.get(1).is_some_and(|rival| {
        rival.cost < best.cost + 0.012
            && (rival.character.is_ascii_digit() || best.character.is_ascii_digit())
    });
    Some(Reading {
        character: Some(best.character),
        is_uncertain: has_rival || best.cost > FAIR_COST,
        shape_id,
    })
}

/// What the glyph's stated character and its code suggest, likeliest first.
fn hinted_characters(glyph: &FontGlyph, symbol_font: Option<SymbolFont>) -> Vec<char> {
    let stated =
        glyph.stated.filter(|character| !character.is_control() && *character != '\u{FFFD}');
    // Windows gives a symbol font's characters at these private code points.
    let stated = stated.and_then(|character| match u32::from(character) {
        code @ 0xF020..=0xF0FF => char::from_u32(code - 0xF000),
        0xE000..=0xF8FF => None,
        _ => Some(character),
    });
    // A code is often the character itself, or its glyph's place in a font that starts with ASCII.
    let codes =
        [0, 29, 30, 31].map(|offset| glyph.code.checked_add(offset).and_then(char::from_u32));
    let by_code = codes.into_iter().flatten().filter(|character| (' '..='~').contains(character));
    let mut hints = Vec::new();
    for character in stated.into_iter().chain(by_code.filter(|_| stated.is_none())) {
        if let Some(font @ (SymbolFont::Gdt | SymbolFont::Greek)) = symbol_font {
            hints.extend(font.decode_run(character.encode_utf8(&mut [0; 4])).chars().next());
        }
        hints.push(character);
    }
    hints
}

fn read_outline(
    outline: &BezPath,
    pattern: Pattern,
    ink: Rect,
    is_symbol_font: bool,
) -> Vec<Candidate> {
    let fonts = if is_symbol_font { &[] } else { &FONT_TEMPLATES[..] };
    let templates = || STROKE_TEMPLATES.iter().chain(fonts);
    let only = |character| vec![Candidate { character, cost: 0.04 }];
    let parts: Vec<BezPath> =
        subpaths(outline.elements()).map(|part| part.iter().copied().collect()).collect();
    if ink.width() < 0.3 && ink.y1 < 0.35 {
        return only(if ink.y0 < -0.075 { ',' } else { '.' });
    }
    if ink.width() < 0.3 && parts.len() == 2 {
        let is_dot =
            |part: &BezPath| part.bounding_box().height() < 0.4 * outline.bounding_box().height();
        let [low, high] = if parts.iter().all(is_dot) { [';', ':'] } else { ['j', 'i'] };
        return only(if ink.y0 < -0.075 { low } else { high });
    }
    if let Some(letter) =
        read_accented_letter(&parts, outline.bounding_box().height() / ink.height())
    {
        return vec![letter];
    }
    let mut candidates = Shape::new(pattern, templates()).candidates(ink);
    // A ring has two outlines, and the letter in it has the others.
    let bounds = outline.bounding_box();
    let (ring, inner): (Vec<_>, Vec<_>) =
        parts.iter().partition(|part| part.bounding_box().area() > 0.55 * bounds.area());
    let inner: BezPath = inner.into_iter().flat_map(|part| part.iter()).collect();
    if ring.len() == 2
        && (0.85..1.18).contains(&(ink.width() / ink.height()))
        && inner.bounding_box().height() > 0.35 * bounds.height()
        && let Some((pattern, _)) = outline_pattern(&inner)
        && let Some(letter) = Shape::new(pattern, templates()).best_of(|c| c.is_ascii_uppercase())
        && letter.cost < MAX_COST
        && let Some(character) = circled(letter.character)
    {
        candidates = vec![Candidate { character, cost: letter.cost }];
    }
    candidates
}

fn read_accented_letter(parts: &[BezPath], cap_height: f64) -> Option<Candidate> {
    let (accents, bases): (Vec<_>, Vec<_>) =
        parts.iter().partition(|part| part.bounding_box().y0 > 0.74 * cap_height);
    let shape_of = |parts: &[&BezPath]| {
        let (pattern, ink) = outline_pattern(&parts.iter().flat_map(|part| part.iter()).collect())?;
        let shape = Shape::new(pattern, STROKE_TEMPLATES.iter().chain(FONT_TEMPLATES.iter()));
        Some((shape, ink.scale_from_origin(1.0 / cap_height)))
    };
    let ((accent, accent_ink), (base, base_ink)) = (shape_of(&accents)?, shape_of(&bases)?);
    let letter =
        base.candidates(base_ink).into_iter().find(|best| best.character.is_alphabetic())?;
    let is_dots = accents.len() == 2 && accent_ink.width() > 1.5 * accent_ink.height();
    let character = with_accent(letter.character, Some(&accent), is_dots);
    (accent_ink.y0 > base_ink.y1 - 0.03).then_some(Candidate { character, ..letter })
}

/// Mends the symbols whose two bytes of UTF-8 were written as two characters, as in `Â±`.
fn mend_mojibake(glyphs: &mut [Glyph]) {
    for index in 1..glyphs.len() {
        let mended = match (glyphs[index - 1].character, glyphs[index].character) {
            (Some('Â'), Some(symbol @ ('±' | '°' | 'µ' | '²' | '³' | 'º'))) => symbol,
            (Some('Ã'), Some('˜' | '¸')) => '⌀',
            (Some('Ã'), Some('—')) => '×',
            // These are the bytes of ± in the Chinese encodings GBK and Big5.
            (Some('¡'), Some('À' | 'Ó')) => '±',
            _ => continue,
        };
        glyphs[index - 1].character = Some(mended);
        glyphs[index - 1].advance += glyphs[index].advance;
        glyphs[index].character = Some(' ');
    }
}
