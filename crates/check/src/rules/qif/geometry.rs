//! Finding the geometry that several rules look at.

use hextag_xml::Node;

use crate::objects::Objects;

/// The curves and surfaces with these names, also those inside another.
pub fn cores<'a>(objects: &Objects<'a>, names: &'static [&str]) -> impl Iterator<Item = Node<'a>> {
    objects.cores.iter().copied().filter(|node| names.contains(&node.name()))
}

pub fn number(core: Node, name: &str) -> Option<i64> {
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

/// The nearest thing with an id: `<Nurbs13> 199`.
pub fn owner(core: Node) -> String {
    let mut outer = std::iter::successors(Some(core), |node| node.parent());
    outer
        .find_map(|node| Some(format!("<{}> {}", node.name(), node.attribute("id")?)))
        .unwrap_or_else(|| format!("<{}>", core.name()))
}
