//! The parameters of surface roughness (ISO 21920-2).

/// Where one symbol is the start of another, the longer must come first.
pub const ROUGHNESS_PARAMETERS: [&str; 7] = ["Ra", "Rz", "Rq", "Rt", "Rp", "Rv", "Rmax"];

/// The word may be in either case.
pub fn is_roughness_parameter(word: &str) -> bool {
    ROUGHNESS_PARAMETERS.iter().any(|symbol| symbol.eq_ignore_ascii_case(word))
}
