//! The special symbols of QIF 3.0 Table 7, as the characters that callouts use.

#[rustfmt::skip]
const SYMBOLS_BY_TOKEN: [(&str, &str); 42] = [
    ("STRAIGHTNESS", "⏤"), ("FLATNESS", "⏥"), ("CIRCULARITY", "○"), ("CYLINDRICITY", "⌭"),
    ("PROFILE_LINE", "⌒"), ("PROFILE_SURFACE", "⌓"), ("ANGULARITY", "∠"), ("PERPENDICULARITY", "⟂"),
    ("PARALLELISM", "∥"), ("POSITION", "⌖"), ("CONCENTRICITY", "◎"), ("SYMMETRY", "⌯"),
    ("RUNOUT_CIRCULAR", "↗"), ("RUNOUT_TOTAL", "⌰"), ("DIAMETER", "⌀"), ("DIAMETER_SPHERICAL", "S⌀"),
    ("RADIUS", "R"), ("RADIUS_SPHERICAL", "SR"), ("RADIUS_CONTROLLED", "CR"), ("BETWEEN", "↔"),
    ("CONICAL_TAPER", "⌲"), ("SLOPE", "⌳"), ("COUNTERBORE", "⌴"), ("SPOTFACE", "⌴SF"),
    ("COUNTERSINK", "⌵"), ("DEPTH", "↧"), ("SQUARE", "□"), ("PLUS_MINUS", "±"), ("DEGREE", "°"),
    ("ST", "⟨ST⟩"), ("CF", "⟨CF⟩"), ("M", "Ⓜ"), ("L", "Ⓛ"), ("P", "Ⓟ"), ("T", "Ⓣ"), ("F", "Ⓕ"),
    ("U", "Ⓤ"), ("I", "Ⓘ"), ("TRANSLATION", "▷"),
    ("BRACKET_CURLED_LEFT", "{"), ("BRACKET_CURLED_RIGHT", "}"), ("BR", "\n"),
];

/// Unicode has no weld symbols, so these are the nearest shapes. Each row has the name, the symbol
/// for the other side, and the symbol for the arrow side.
#[rustfmt::skip]
const WELD_SYMBOLS: [(&str, &str, &str); 25] = [
    ("FILLET", "◺", "◸"), ("SPOT", "○", "○"), ("STUD", "⊗", "⊗"), ("SEAM", "⊜", "⊜"),
    ("BACK", "◠", "◡"), ("SURFACING", "◠◠", "◡◡"), ("SQUARE", "‖", "‖"), ("EDGE", "Π", "∐"),
    ("V_", "∨", "∧"), ("BEVEL", "|/", "|\\"), ("U_", "∪", "∩"), ("J_", "|◞", "|◝"),
    ("FLARE_V", ")(", ")("), ("FLARE_BEVEL", "|(", "|("), ("SCARF", "//", "//"),
    ("CONTOUR_FLAT", "—", "—"), ("CONTOUR_CONCAVE", "◡", "◠"), ("CONTOUR_CONVEX", "◠", "◡"),
    ("MELT", "◓", "◓"), ("CONSUMABLE_INSERT", "□", "□"), ("REMOVABLE_BACKING", "[R]", "[R]"),
    // The letters for methods of finishing (AWS A2.4).
    ("MACHINING", "M", "M"), ("GRINDING", "G", "G"), ("CHIPPING", "C", "C"), ("HAMMERING", "H", "H"),
];

pub(super) fn weld_symbol(name: &str) -> Option<String> {
    let name = name.strip_prefix("WELD_").unwrap_or(name);
    let &(_, other_side, arrow_side) =
        WELD_SYMBOLS.iter().find(|(prefix, ..)| name.starts_with(prefix))?;
    Some(match name {
        _ if name.contains("_BOTH") => format!("{other_side}{arrow_side}"),
        _ if name.contains("_ARROW") => arrow_side.to_owned(),
        _ if name.ends_with("_SPACER") => format!("{other_side}▭{arrow_side}"),
        _ => other_side.to_owned(),
    })
}

/// Replaces tokens such as `{DIAMETER}` with symbols, and `{BR}` with a line feed. An unknown
/// token stays as it is.
pub(super) fn expand_symbols(text: &str) -> String {
    let mut pieces = text.split('{');
    let mut expanded_text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((token, following_text)) = piece.split_once('}')
            && let Some(symbol) = symbol_for(token)
        {
            expanded_text += &symbol;
            expanded_text += following_text;
        } else {
            expanded_text.push('{');
            expanded_text += piece;
        }
    }
    expanded_text
}

fn symbol_for(token: &str) -> Option<String> {
    match SYMBOLS_BY_TOKEN.iter().find(|(name, _)| *name == token) {
        Some(&(_, symbol)) => Some(symbol.to_owned()),
        None if token.starts_with("WELD_") => weld_symbol(token),
        None => None,
    }
}
