//! Matches a measurement to an item of the plan (QIF 3.0 §8.8).
//!
//! Ids match only within the plan's own documents. Elsewhere the items must share a UUID, a
//! designator or a name.

use std::cell::OnceCell;

use hextag_mbc::Uuid;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::items::ItemIdentity;

use crate::files::{ObjectList, QifFile, QifFiles};
use crate::ids::{id_of, qpid_of};

#[derive(PartialEq, Eq, Hash)]
enum MatchKey {
    Uuid(Uuid),
    DesignatorAndName(String, String),
    Designator(String),
    Name(String),
}

/// The keys of an item, the most reliable first.
fn match_keys(
    ItemIdentity { uuid, designator, name }: &ItemIdentity,
) -> impl Iterator<Item = MatchKey> + use<> {
    let both = designator
        .clone()
        .zip(name.clone())
        .map(|(designator, name)| MatchKey::DesignatorAndName(designator, name));
    [
        uuid.map(MatchKey::Uuid),
        both,
        designator.clone().map(MatchKey::Designator),
        name.clone().map(MatchKey::Name),
    ]
    .into_iter()
    .flatten()
}

/// Items by their element name and a key. `None` marks a key that several items have.
type ItemsByKey<'a> = FxHashMap<(String, MatchKey), Option<Node<'a>>>;

fn index_items<'a>(items: impl Iterator<Item = Node<'a>>) -> ItemsByKey<'a> {
    let mut index = ItemsByKey::default();
    for item in items {
        for key in match_keys(&ItemIdentity::from_element(item)) {
            let entry = index.entry((item.name().to_owned(), key));
            entry.and_modify(|duplicate| *duplicate = None).or_insert(Some(item));
        }
    }
    index
}

fn items_in(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    ObjectList::CharacteristicItem
        .objects_under(root)
        .chain(ObjectList::FeatureItem.objects_under(root))
}

/// An item of the results that matches no item of the plan.
pub(super) struct UnmatchedItem {
    pub name: String,
    pub reason: String,
}

pub(super) struct ItemMatcher<'a, 'b, 'f> {
    /// The index in the program of each item that the plan cites.
    program_index_by_item: &'f FxHashMap<Node<'a>, usize>,
    results_files: &'f QifFiles<'b>,
    /// The documents that the results share with the plan, by the id of the results' link. `None`
    /// stands for the results' main document.
    shared_document_by_link_id: FxHashMap<Option<u32>, &'f QifFile<'a>>,
    plan_item_by_key: OnceCell<ItemsByKey<'a>>,
    /// The items of each document of the results, by its root.
    result_items_by_root: FxHashMap<Node<'b>, ItemsByKey<'b>>,
}

impl<'a, 'b, 'f> ItemMatcher<'a, 'b, 'f> {
    pub fn new(
        plan_files: &'f QifFiles<'a>,
        program_index_by_item: &'f FxHashMap<Node<'a>, usize>,
        results: &'f QifFiles<'b>,
    ) -> Self {
        let results_file = results.main_file();
        let same_file = plan_files
            .iter()
            .find(|file| file.document.canonical_path == results_file.document.canonical_path);
        // The QPId says which document a link means, wherever that has been moved to
        // (QIF 3.0 §5.13.3).
        let linked_documents =
            results_file.root.children_at("ExternalQIFReferences").filter_map(|link| {
                let linked_qpid = qpid_of(link)?;
                let file =
                    plan_files.iter().find(|file| qpid_of(file.root) == Some(linked_qpid))?;
                Some((Some(id_of(link)?), file))
            });
        let shared_document_by_link_id =
            linked_documents.chain(same_file.map(|file| (None, file))).collect();
        Self {
            program_index_by_item,
            results_files: results,
            shared_document_by_link_id,
            plan_item_by_key: OnceCell::new(),
            result_items_by_root: FxHashMap::default(),
        }
    }

    /// The index in the program of the item that `reference` names.
    pub fn match_item(
        &mut self,
        reference: Node<'b>,
        object_list: ObjectList,
    ) -> Result<usize, UnmatchedItem> {
        let (link_id, id) = match reference.attribute("xId") {
            Some(id) => (Some(reference.text().parse().unwrap_or(0)), id),
            None => (None, reference.text()),
        };
        let unmatched_item = |item: Node, reason: &str| UnmatchedItem {
            name: ItemIdentity::from_element(item).into_display_name(item),
            reason: reason.to_owned(),
        };
        let shared_item = self
            .shared_document_by_link_id
            .get(&link_id)
            .and_then(|file| file.find_object(object_list, id.parse().ok()?));
        if let Some(item) = shared_item {
            return self
                .program_index_by_item
                .get(&item)
                .copied()
                .ok_or_else(|| unmatched_item(item, "no step refers to it"));
        }
        let item = (self.results_files.resolve(reference, object_list)).map_err(|error| {
            UnmatchedItem { name: format!("item {id}"), reason: error.message().to_string() }
        })?;
        let plan_item_by_key = self
            .plan_item_by_key
            .get_or_init(|| index_items(self.program_index_by_item.keys().copied()));
        let result_item_by_key = self
            .result_items_by_root
            .entry(item.root())
            .or_insert_with(|| index_items(items_in(item.root())));
        let identity = ItemIdentity::from_element(item);
        let mut reason = "no step refers to an item of its type with its UUID, designator or name";
        for key in match_keys(&identity) {
            let is_uuid = matches!(key, MatchKey::Uuid(_));
            let key = (item.name().to_owned(), key);
            match (plan_item_by_key.get(&key), result_item_by_key.get(&key)) {
                (Some(Some(candidate)), Some(Some(_))) => {
                    let candidate_identity = ItemIdentity::from_element(*candidate);
                    if is_uuid
                        || !are_in_conflict(&identity.uuid, &candidate_identity.uuid)
                            && !are_in_conflict(
                                &identity.designator,
                                &candidate_identity.designator,
                            )
                    {
                        return Ok(self.program_index_by_item[candidate]);
                    }
                    reason = "the plan's item of that name has a different UUID or designator";
                }
                (Some(_), _) => reason = "several items have its UUID, designator or name",
                (None, _) => {}
            }
        }
        Err(unmatched_item(item, reason))
    }
}

fn are_in_conflict<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
    a.is_some() && b.is_some() && a != b
}
