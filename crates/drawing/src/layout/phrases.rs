//! Recognizes what a sentence on a drawing is about.

use crate::words::Words;

/// A CAD program prints these across the sheets of a student's license.
#[rustfmt::skip]
const WATERMARKS: &[&str] = &[
    "EDUCATIONAL PRODUCT", "EDUCATIONAL VERSION", "EDUCATIONAL EDITION", "EDUCATIONAL LICENSE",
    "STUDENT EDITION", "STUDENT VERSION", "STUDENT LICENSE", "ACADEMIC USE", "INSTRUCTIONAL USE",
    "ACADEMIC COPY", "LEHRPRODUKT", "STUDENTENVERSION", "FUR LEHRZWECKE", "PRODUIT DEDUCATION",
];

#[rustfmt::skip]
const LEGAL_PHRASES: &[&str] = &[
    "COPYRIGHT*", "PROPRIETARY", "CONFIDENTIAL*", "RIGHTS RESERVED", "PROPERTY OF", "LICENSE*", "LICENCE*",
    "WRITTEN PERMISSION", "WRITTEN CONSENT", "REPRODUCED", "REPRODUCTION", "CREATIVE COMMONS", "CC BY",
    "ISO 16016", "SCHUTZVERMERK", "URHEBERRECHT*", "RECHTE VORBEHALTEN", "VERVIELFALTIG*", "EIGENTUM",
    "PROPRIETE", "PROPIEDAD", "PROPRIETA", "DROITS RESERVES",
];

#[rustfmt::skip]
const EXPORT_MARKINGS: [(&str, &[&str]); 5] = [
    ("ITAR", &["ITAR", "TRAFFIC IN ARMS", "ARMS EXPORT CONTROL ACT"]),
    ("EAR", &["EAR99", "ECCN", "EXPORT ADMINISTRATION REGULATIONS"]),
    ("CUI", &["CUI", "CONTROLLED UNCLASSIFIED"]),
    ("EXPORT CONTROLLED", &["EXPORT CONTROL*", "AUSFUHRGENEHMIGUNG*"]),
    ("LIMITED DISTRIBUTION", &[
        "DISTRIBUTION STATEMENT B", "DISTRIBUTION STATEMENT C", "DISTRIBUTION STATEMENT D",
        "DISTRIBUTION STATEMENT E", "DISTRIBUTION STATEMENT F",
    ]),
];

#[rustfmt::skip]
const REQUIREMENT_WORDS: &[&str] = &[
    "DEBUR*", "BURR*", "BREAK", "SHARP", "CHAMFER*", "FILLET*", "RADII", "ANODI*", "PASSIVAT*", "PLATED",
    "PAINT*", "COATED", "HARDEN*", "HRC", "HEAT TREAT*", "POLISH*", "BLAST*", "CLEAN*", "ROUGHNESS", "RA",
    "RZ", "THREADS", "ROHS", "FLATNESS", "CONCENTRICITY", "PARALLELISM", "PERPENDICULARITY", "RUNOUT",
    "STRAIGHTNESS", "ISO 13715", "ENTGRAT*", "GRATFREI", "KANTEN", "ELOXIERT", "GEHARTET", "VERZINKT",
    "EBAVUR*", "ARETES", "REBABAS", "ARISTAS", "SBAVA*", "SPIGOLI", "OTREP*",
];

#[rustfmt::skip]
const MATERIALS: &[&str] = &[
    "ALUMIN*", "STEEL", "STAINLESS", "BRASS", "BRONZE", "COPPER", "TITANIUM", "CAST IRON", "NYLON", "DELRIN",
    "ACETAL", "POM", "PEEK", "PTFE", "ABS", "PLA", "POLY*", "STAHL", "EDELSTAHL", "MESSING", "ACIER", "INOX",
    "LAITON", "ACERO", "ACCIAIO", "AISI",
];

/// These say how to read the drawing, in languages that a model's notes are not read in.
#[rustfmt::skip]
const CONVENTIONS: &[&str] = &[
    "ZEICHNUNG NICHT SKALIEREN", "WENN NICHT ANDERS DEFINIERT", "BEMASSUNGEN SIND IN MILLIMETER",
    "NE PAS CHANGER LECHELLE", "NO CAMBIE LA ESCALA", "NON SCALARE IL DISEGNO", "UNLESS OTHERWISE SPECIFIED",
    "IF IN DOUBT ASK",
];

pub(super) fn is_watermark(text: &str) -> bool {
    text.len() > 10 && Words::new(text).has_any(WATERMARKS)
}

pub(super) fn is_legal_notice(text: &str) -> bool {
    text.contains('©') || Words::new(text).has_any(LEGAL_PHRASES) || export_marking(text).is_some()
}

/// The short name of the export control that a text puts the drawing under.
pub(crate) fn export_marking(text: &str) -> Option<&'static str> {
    let words = Words::new(text);
    let is_denied =
        words.has_any(&["NOT ITAR", "NON ITAR", "NOT EXPORT", "NOT SUBJECT", "NOT CONTAIN"]);
    let marking = EXPORT_MARKINGS.iter().find(|(_, phrases)| words.has_any(phrases));
    marking.filter(|_| !is_denied).map(|(name, _)| *name)
}

/// Whether a text asks for something to be done to the part.
pub(super) fn has_requirement_word(text: &str) -> bool {
    Words::new(text).has_any(REQUIREMENT_WORDS)
}

/// A legal notice may say `IN PART`, but has none of these words.
pub(super) fn names_feature(text: &str) -> bool {
    let words = Words::new(text);
    words.has_any(&["PARTS", "SURFACE*", "HOLE*", "EDGE*", "FACE*", "THREAD*", "BORE*"])
        || words.starts_with_any(&["PART"])
}

pub(super) fn names_material(text: &str) -> bool {
    Words::new(text).has_any(MATERIALS)
}

pub(super) fn is_convention(text: &str) -> bool {
    Words::new(text).is_any(CONVENTIONS) || hextag_notes::asks_for_nothing(text)
}

pub(super) fn is_web_address(text: &str) -> bool {
    !text.contains(' ') && (text.contains("://") || text.starts_with("www.") || text.contains('@'))
}
