//! The vocabulary of callouts. Where one spelling is the start of another, the longer comes first.

use hextag_model::{CharacteristicKind, Modifier, QuantityKind, ROUGHNESS_PARAMETERS};

use crate::scanner::{self, Scanner};

pub(crate) const DIAMETER: &[&str] = &["⌀", "DIAMETER", "DIAM", "DIA", "DURCHMESSER"];
pub(crate) const SPHERICAL: &[&str] = &["S⌀", "S ⌀", "SPHERICAL DIAMETER", "SPHER DIA"];
pub(crate) const DEEP: &[&str] = &["DEEP", "DEPTH", "DP", "TIEFE", "TIEF", "深さ", "深"];
/// JIS B 0001 gives a drilled hole its diameter with this word in place of ⌀.
pub(crate) const DRILLED: &[&str] = &["キリ"];
pub(crate) const MAX: &[&str] = &["MAXIMUM", "MAX", "以下"];
pub(crate) const MIN: &[&str] = &["MINIMUM", "MIN", "以上"];
const CHAMFER: &[&str] = &["CHAMFER", "CHAM", "FASE"];
/// With one of these, a value is a difference, or counts downward. It cannot be converted or compared as usual.
pub(crate) const RELATIVE_QUANTITIES: &[&str] = &["RISE", "DIFFERENCE", "DELTA", "VACUUM"];

const DIMENSION_KINDS: &[(CharacteristicKind, &[&str])] = &[
    (CharacteristicKind::SphericalDiameter, SPHERICAL),
    (CharacteristicKind::Diameter, DIAMETER),
    (CharacteristicKind::SphericalRadius, &["SR", "SPHERICAL RADIUS"]),
    (CharacteristicKind::Radius, &["RADIUS", "CR", "R"]),
    (CharacteristicKind::Square, &["□", "SQUARE"]),
    (CharacteristicKind::Depth, &["↧"]),
    (CharacteristicKind::Depth, DEEP),
    (CharacteristicKind::CurveLength, &["⌒", "ARC LENGTH"]),
    (CharacteristicKind::ConicalTaper, &["⌲"]),
    (CharacteristicKind::FlatTaper, &["⌳"]),
    (CharacteristicKind::Width, &["WIDTH", "BREITE"]),
    (CharacteristicKind::Height, &["HEIGHT", "HÖHE"]),
    (CharacteristicKind::Thickness, &["THICKNESS", "DICKE"]),
    (CharacteristicKind::Length, &["LENGTH", "DISTANCE", "LINEAR", "LÄNGE", "ABSTAND"]),
    (CharacteristicKind::Angle, &["ANGLE", "WINKEL"]),
];

#[rustfmt::skip]
const FRAME_KINDS: &[(CharacteristicKind, &[&str])] = &[
    (CharacteristicKind::Straightness, &["⏤", "STRAIGHTNESS", "STRAIGHT WITHIN", "GERADHEIT"]),
    (CharacteristicKind::Flatness, &["⏥", "FLATNESS", "FLAT WITHIN", "EBENHEIT"]),
    (CharacteristicKind::Circularity, &["○", "CIRCULARITY", "ROUNDNESS", "RUNDHEIT"]),
    (CharacteristicKind::Cylindricity, &["⌭", "CYLINDRICITY", "ZYLINDRIZITÄT", "ZYLINDERFORM"]),
    (CharacteristicKind::Conicity, &["CONICITY"]),
    (CharacteristicKind::Ellipticity, &["ELLIPTICITY"]),
    (CharacteristicKind::Sphericity, &["SPHERICITY"]),
    (CharacteristicKind::Toroidicity, &["TOROIDICITY"]),
    (CharacteristicKind::OtherForm, &["FORM |"]),
    (CharacteristicKind::Perpendicularity, &["⟂", "PERPENDICULARITY", "PERPENDICULAR", "PERP", "SQUARENESS",
        "RECHTWINKLIGKEIT"]),
    (CharacteristicKind::Parallelism, &["∥", "PARALLELISM", "PARALLELITÄT", "PARALLEL"]),
    (CharacteristicKind::Angularity, &["∠", "ANGULARITY", "NEIGUNG"]),
    (CharacteristicKind::Position, &["⌖", "TRUE POSITION", "TRUE POS", "POSITION", "TP"]),
    (CharacteristicKind::Concentricity, &["◎", "CONCENTRICITY", "CONCENTRIC WITHIN", "KONZENTRIZITÄT"]),
    (CharacteristicKind::Coaxiality, &["COAXIALITY", "KOAXIALITÄT"]),
    (CharacteristicKind::Symmetry, &["⌯", "SYMMETRY", "SYMMETRIE"]),
    (CharacteristicKind::SurfaceProfile, &["⌓", "PROFILE OF A SURFACE", "PROFILE OF SURFACE", "SURFACE PROFILE",
        "PROFILE SURFACE", "FLÄCHENPROFIL", "FLÄCHENFORM"]),
    (CharacteristicKind::LineProfile, &["⌒", "PROFILE OF A LINE", "PROFILE OF LINE", "LINE PROFILE",
        "PROFILE LINE", "LINIENPROFIL", "LINIENFORM"]),
    (CharacteristicKind::TotalRunout, &["⌰", "TOTAL RUNOUT", "TOTAL RUN-OUT", "TOTAL RUN OUT", "GESAMTLAUF",
        "GESAMTRUNDLAUF", "GESAMTPLANLAUF"]),
    (CharacteristicKind::CircularRunout, &["↗", "CIRCULAR RUNOUT", "CIRCULAR RUN-OUT", "RUNOUT", "RUN-OUT",
        "RUN OUT", "RUNDLAUF", "PLANLAUF"]),
];

/// Words that may follow a bare number. Any other might be its unit, as in `5 Nm` or `2 COATS`.
#[rustfmt::skip]
pub(crate) const REMARKS: &[&str] = &[
    "THRU", "THROUGH", "TYP", "TYPICAL", "WIDE", "LONG", "LG", "THICK", "THK", "HIGH", "OVERALL",
    "BEFORE", "AFTER", "BOTH", "EACH", "ALL", "EQ", "EQUALLY", "EQUISPACED", "ACROSS", "AF", "A/F",
    "FULL", "NEAR", "FAR", "FROM", "ON", "AT", "BETWEEN", "STOCK", "WALL", "SLOT", "GROOVE", "FLAT",
    "FLATS", "CHAMFER", "CHAM", "BLIND", "TAP", "THREAD", "THD", "LH", "RH", "INDIVIDUALLY", "SEP",
    "SIM", "BOUNDARY", "NOT CONVEX", "AVG", "IN FREE STATE", "FREE", "RESTRAINED", "DURCH", "FASE",
    "SQUARE", "COPLANAR", "DURCHGEHEND", "BEIDSEITIG", "UMLAUFEND",
    "TAPPED", "THREADS", "THREADED", "THDS", "HELICOIL", "STI", "GEWINDE", "通し", "貫通", "通孔",
];

/// Words that change what a number means, and so are never mere remarks.
#[rustfmt::skip]
const QUALIFIERS: &[&str] = &[
    "MAX", "MAXIMUM", "MIN", "MINIMUM", "LESS", "MORE", "GREATER", "SMALLER", "LARGER", "LEAST",
    "MOST", "UNDER", "OVER", "ABOVE", "BELOW", "UP", "EXCEED", "PLUS", "MINUS", "APPROX", "ABOUT",
    "APPROXIMATELY", "CA", "OR", "NO", "NOT", "PER", "PERCENT", "REF", "REFERENCE", "BSC", "BASIC",
    "MMC", "LMC", "MM", "INCH", "INCHES", "MICRONS", "THOU", "DEG", "DEGREES", "RAD", "DEEP",
    "DEPTH", "TIEF", "MINDESTENS", "HÖCHSTENS", "MIND", "DELETED", "OBSOLETE",
];

/// Words for quantities that a table may give limits for, but that are not lengths.
#[rustfmt::skip]
const NON_LENGTH_QUANTITIES: &[&str] = &[
    "TORQUE", "HARDNESS", "WEIGHT", "MASS", "FORCE", "LOAD", "PRESSURE", "TEMPERATURE", "TIME",
    "VOLTAGE", "CURRENT", "RESISTANCE", "STRENGTH", "ROUGHNESS", "FINISH", "PROFILE", "DREHMOMENT",
    "HÄRTE", "GEWICHT", "KRAFT", "DRUCK", "TEMPERATUR", "RAUHEIT", "PRELOAD", "DUROMETER",
    "IMPEDANCE", "FREQUENCY", "ELONGATION", "CONDUCTIVITY", "DENSITY", "VISCOSITY", "SPEED", "FLOW",
    "RATE", "GLOSS", "ANZUGSMOMENT",
];

/// Words for a process that leaves a layer, which must be of the right kind as well as thick enough.
#[rustfmt::skip]
const COATING_PROCESSES: &[&str] = &[
    "ANODIZE", "ANODISE", "ANODIZED", "ANODISED", "HARDCOAT", "ZINC", "NICKEL", "CHROME", "CHROMIUM",
    "CADMIUM", "GOLD", "SILVER", "TIN", "PAINT", "PRIME", "PRIMER", "POWDER", "GALVANIZE", "PLATED",
    "ELECTROPLATE", "PHOSPHATE", "ELOXIERT", "VERZINKT", "VERNICKELT",
];
/// Words for conditions that a part must stand, and that nobody measures on it.
pub(crate) const RATINGS: &[&str] =
    &["OPERATING", "WORKING", "STORAGE", "RATED", "AMBIENT", "ESTIMATED", "CALCULATED"];
const COATING_NOUNS: &[&str] = &["COAT", "COATING", "PLATING", "SCHICHTDICKE"];
/// A thicker coating with no unit is more likely in micrometers or mils.
pub(crate) const MAX_COATING_MM: f64 = 0.5;

/// The letter modifiers of ISO 14405-1 and ISO 1101.
#[rustfmt::skip]
const LETTER_MODIFIERS: &[&str] = &[
    "CZ", "SZ", "UF", "OZ", "VA", "LE", "NC", "MD", "LD", "PD", "LP", "LS", "GG", "GX", "GN", "GC",
    "CC", "CV", "SX", "SN", "SA", "SM", "SD", "SQ", "CT", "ACS", "SCS", "ALS", "ST", "CF",
];

fn eat_kind(
    scanner: &mut Scanner,
    table: &[(CharacteristicKind, &[&str])],
) -> Option<CharacteristicKind> {
    table.iter().find(|(_, words)| scanner.eat_word(words)).map(|&(kind, _)| kind)
}

pub(crate) fn parse_dimension_kind(scanner: &mut Scanner) -> Option<CharacteristicKind> {
    eat_kind(scanner, DIMENSION_KINDS)
}

pub(crate) fn parse_frame_kind(scanner: &mut Scanner) -> Option<CharacteristicKind> {
    eat_kind(scanner, FRAME_KINDS)
}

pub(crate) fn parse_roughness(scanner: &mut Scanner) -> Option<&'static str> {
    // The surface texture symbol with a bare number gives the roughness average (ASME Y14.36).
    let has_symbol = scanner.eat_symbol(&["√"]);
    let parameter = ROUGHNESS_PARAMETERS.iter().copied().find(|name| scanner.eat_word(&[name]));
    parameter.or(has_symbol.then_some("Ra"))
}

/// Parses the parameter of `63 Ra`. `RT` is more often "right", and in `10 Ra 1.6` it starts a facet.
pub(crate) fn parse_trailing_roughness(scanner: &mut Scanner) -> Option<&'static str> {
    scanner.try_parse(|scanner| {
        parse_roughness(scanner).filter(|name| *name != "Rt" && !scanner.sees_number())
    })
}

/// Parses a symbol such as ⌴ before a size, and returns the remark that it stands for.
pub(crate) fn parse_hole_symbol(scanner: &mut Scanner) -> Option<&'static str> {
    let remarks_and_spellings: [(&str, &[&str]); 4] = [
        ("SPOTFACE", &["⌴SF", "SPOTFACE", "S'FACE", "SF"]),
        ("COUNTERBORE", &["⌴", "COUNTERBORE", "CBORE", "C'BORE", "C-BORE", "C/BORE", "ザグリ"]),
        ("COUNTERSINK", &["⌵", "COUNTERSINK", "CSINK", "C'SINK", "C-SINK", "C/SINK", "CSK"]),
        ("CHAMFER", CHAMFER),
    ];
    scanner.try_parse(|scanner| {
        let (remark, _) =
            remarks_and_spellings.iter().find(|(_, words)| scanner.eat_word(words))?;
        (scanner.sees_number() || parse_dimension_kind(&mut { *scanner }).is_some())
            .then_some(*remark)
    })
}

pub(crate) fn parse_modifier(scanner: &mut Scanner) -> Option<Modifier> {
    let circled_modifiers =
        ["M", "L", "R", "P", "U", "F", "T", "E", "I", "A", "ST", "CF", "TRANSLATION"];
    let mut circled_modifiers = circled_modifiers.into_iter().map(Modifier::from_code);
    let circled_modifier = circled_modifiers.find(|modifier| {
        // `(A)` is more often a datum in brackets than a median feature.
        let ascii_spellings = [format!("({modifier})"), format!("<{modifier}>")];
        scanner.eat_symbol(&[modifier.symbol()])
            || modifier.code() != "A"
                && scanner.eat_word(&[&ascii_spellings[0], &ascii_spellings[1]])
    });
    circled_modifier.or_else(|| {
        let extent =
            ["ALL AROUND", "ALL OVER"].into_iter().find(|words| scanner.eat_word(&[words]));
        let letters = || {
            LETTER_MODIFIERS
                .iter()
                .copied()
                .find(|code| scanner.peek_letters() == *code && scanner.eat_symbol(&[code]))
        };
        let extent_or_letters = extent.or_else(letters);
        extent_or_letters.or_else(|| parse_zone_freedom(scanner)).map(Modifier::from_code)
    })
}

/// Parses ASME's dynamic profile modifier, or ISO's modifier for orientation only.
fn parse_zone_freedom(scanner: &mut Scanner) -> Option<&'static str> {
    if scanner.eat_symbol(&["△", "∆", "Δ"]) || scanner.eat_word(&["DYNAMIC"]) {
        return Some("DYNAMIC");
    }
    scanner.eat_symbol(&["><"]).then_some("><")
}

pub(crate) fn has_word(text: &str, words: &[&str]) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&&*word.to_uppercase()))
}

pub(crate) fn names_chamfer(text: &str) -> bool {
    has_word(text, CHAMFER)
}

pub(crate) fn names_coating_process(text: &str) -> bool {
    has_word(text, COATING_PROCESSES)
}

pub(crate) fn names_coating(text: &str) -> bool {
    // `PLATE` alone is more often the stock.
    names_coating_process(text) || has_word(text, COATING_NOUNS) || text.contains("PLATE PER")
}

/// Whether the word that comes next has a meaning of its own in callouts.
pub(crate) fn is_known_word(scanner: &Scanner) -> bool {
    scanner.sees_word(REMARKS)
        || scanner.sees_word(QUALIFIERS) && !scanner.peek().starts_with("mm²")
        || scanner.sees_word(LETTER_MODIFIERS)
        || parse_dimension_kind(&mut { *scanner }).is_some()
        || parse_roughness(&mut { *scanner }).is_some()
}

pub(crate) fn has_qualifier(text: &str) -> bool {
    has_word(&text.replace("NOT CONVEX", ""), QUALIFIERS)
}

/// Whether a description names a quantity that is not a plain length, such as torque or hardness.
pub fn names_non_length_quantity(text: &str) -> bool {
    has_word(text, NON_LENGTH_QUANTITIES)
}

/// Tries `parse` at the start of each word, and returns its first result.
fn find_first<T>(text: &str, parse: impl Fn(&mut Scanner) -> Option<T>) -> Option<T> {
    let text = scanner::normalize_symbols(text.get(..scanner::MAX_CALLOUT_BYTES).unwrap_or(text));
    let unit = hextag_model::Unit::from_name("mm")?;
    let defaults = scanner::CalloutDefaults { unit: &unit, decimal_marks: Default::default() };
    let mut scanner = Scanner::new(&text, defaults);
    while let Some(next) = scanner.peek().chars().next() {
        if let Some(value) = parse(&mut scanner) {
            return Some(value);
        }
        scanner.advance(scanner.peek_letters().len().max(next.len_utf8()));
    }
    None
}

/// The kind that a description such as `Flatness of top face` or `Bore diameter` names.
pub fn find_characteristic_kind(text: &str) -> Option<CharacteristicKind> {
    find_first(text, parse_frame_kind).or_else(|| find_first(text, parse_dimension_kind))
}

/// The first roughness parameter, such as `Ra`, that a description names.
pub fn find_roughness_parameter(text: &str) -> Option<&'static str> {
    find_first(text, parse_roughness)
}

/// The kind of a dimension about which only the unit is known.
pub fn kind_for_quantity(quantity_kind: QuantityKind) -> CharacteristicKind {
    match quantity_kind {
        QuantityKind::Length => CharacteristicKind::Length,
        QuantityKind::Angle => CharacteristicKind::Angle,
        _ => {
            let has_quantity_kind =
                |kind: &&CharacteristicKind| kind.family().quantity_kind() == Some(quantity_kind);
            CharacteristicKind::ALL
                .iter()
                .find(has_quantity_kind)
                .copied()
                .unwrap_or(CharacteristicKind::UserDefinedUnit)
        }
    }
}
