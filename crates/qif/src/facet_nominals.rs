//! A QIF nominal states one requirement. So in a composed document each further facet of a callout,
//! such as the depth of a hole, has a nominal of its own, which follows that of the first facet.

use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::attributes::{self, QifAttributes};
use crate::files::ObjectList;

#[derive(Default)]
pub(crate) struct FacetNominals<'a> {
    further_by_first: FxHashMap<Node<'a>, Vec<Node<'a>>>,
    first_by_further: FxHashMap<Node<'a>, Node<'a>>,
}

impl<'a> FacetNominals<'a> {
    /// If another program has moved or renumbered a nominal, it stands by itself.
    pub fn in_documents(roots: impl IntoIterator<Item = Node<'a>>) -> Self {
        let mut nominals = Self::default();
        for root in roots {
            let mut last_first: Option<Node> = None;
            for nominal in ObjectList::CharacteristicNominal.objects_under(root) {
                let attributes = QifAttributes::from_element(nominal);
                match last_first.zip(attributes.get(attributes::FIRST_FACET_ID)) {
                    Some((first, id)) if first.attribute("id").is_some_and(|own| own == id) => {
                        nominals.further_by_first.entry(first).or_default().push(nominal);
                        nominals.first_by_further.insert(nominal, first);
                    }
                    _ => last_first = Some(nominal),
                }
            }
        }
        nominals
    }

    /// The nominal that has the tag of `nominal`. It is usually `nominal` itself.
    pub fn first_of(&self, nominal: Node<'a>) -> Node<'a> {
        self.first_by_further.get(&nominal).copied().unwrap_or(nominal)
    }

    /// The nominals of the second and later facets.
    pub fn after(&self, first: Node<'a>) -> &[Node<'a>] {
        self.further_by_first.get(&first).map_or(&[], Vec::as_slice)
    }
}
