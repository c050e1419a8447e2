//! Arrays of numbers, as text or as little-endian bytes in Base64 (QIF 3.0 §7.5.1.1).

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use hextag_geometry::Vector;
use hextag_xml::Node;

use super::ReadResult;
use crate::codes;
use crate::elements::{element_error, required_child};

pub(super) fn has_array(parent: Node, name: &str) -> bool {
    parent.child(name).is_some() || parent.child(&format!("{name}Binary")).is_some()
}

pub(super) fn decode_base64(node: Node) -> ReadResult<Vec<u8>> {
    let mut text = node.text().into_owned().into_bytes();
    text.retain(|byte| !byte.is_ascii_whitespace());
    STANDARD_PAD_INDIFFERENT
        .decode(text)
        .map_err(|_| element_error(codes::INVALID_VALUE, node, "is not valid Base64"))
}

/// Reads the child `name` or `nameBinary`. Its stated count is ignored in favor of the numbers that
/// are there.
fn read_numbers<T: std::str::FromStr, const N: usize>(
    parent: Node,
    name: &str,
    decode: fn([u8; N]) -> T,
) -> ReadResult<Vec<T>> {
    if let Some(node) = parent.child(&format!("{name}Binary")) {
        return match decode_base64(node)?.as_chunks() {
            (chunks, []) => Ok(chunks.iter().copied().map(decode).collect()),
            _ => Err(element_error(codes::INVALID_VALUE, node, "ends in the middle of a number")),
        };
    }
    let node = required_child(parent, name)?;
    let not_a_number = |word| {
        element_error(
            codes::INVALID_VALUE,
            node,
            format_args!("has `{word}` where a number should be"),
        )
    };
    node.text()
        .split_ascii_whitespace()
        .map(|word| word.parse().map_err(|_| not_a_number(word)))
        .collect()
}

pub(crate) fn read_floats(parent: Node, name: &str) -> ReadResult<Vec<f64>> {
    let floats = read_numbers(parent, name, f64::from_le_bytes)?;
    if floats.iter().all(|float| float.is_finite()) {
        return Ok(floats);
    }
    Err(element_error(
        codes::INVALID_VALUE,
        parent,
        format_args!("has a number in its {name} that is not finite"),
    ))
}

pub(crate) fn read_integers(parent: Node, name: &str) -> ReadResult<Vec<u32>> {
    read_numbers(parent, name, u32::from_le_bytes)
}

/// `numbers` in groups of `N`.
pub(crate) fn into_groups<T: Copy, const N: usize>(
    parent: Node,
    name: &str,
    numbers: &[T],
) -> ReadResult<Vec<[T; N]>> {
    match numbers.as_chunks() {
        (groups, []) => Ok(groups.to_vec()),
        _ => Err(element_error(
            codes::INVALID_VALUE,
            parent,
            format_args!("has {name} that are not in groups of {N}"),
        )),
    }
}

pub(super) fn read_vectors(parent: Node, name: &str) -> ReadResult<Vec<Vector>> {
    Ok(into_groups(parent, name, &read_floats(parent, name)?)?.into_iter().map(Vector).collect())
}
