//! Reads the NURBS and polyline elements that several rules check.

use hextag_xml::Node;

use crate::qif_index::QifIndex;

/// The curves and surfaces with these names, including those inside another curve or surface.
pub fn geometry_cores<'a>(
    qif_index: &QifIndex<'a>,
    names: &'static [&str],
) -> impl Iterator<Item = Node<'a>> {
    qif_index.geometry_cores.iter().copied().filter(|node| names.contains(&node.name()))
}

pub fn child_integer(core: Node, name: &str) -> Option<i64> {
    core.text_at(name)?.parse::<u32>().ok().map(i64::from)
}

/// The stated length of an array, in its text or its binary form.
pub fn array_length(core: Node, name: &str) -> Option<i64> {
    let array = core.child(name).or_else(|| core.child(&format!("{name}Binary")))?;
    ["count", "N", "n"]
        .iter()
        .find_map(|name| array.attribute(name))?
        .parse::<u32>()
        .ok()
        .map(i64::from)
}

/// Names the nearest enclosing element that has an id, such as `<Nurbs13> 199`.
pub fn describe_geometry(core: Node) -> String {
    let mut ancestors = std::iter::successors(Some(core), |node| node.parent());
    ancestors
        .find_map(|node| Some(format!("<{}> {}", node.name(), node.attribute("id")?)))
        .unwrap_or_else(|| format!("<{}>", core.name()))
}
