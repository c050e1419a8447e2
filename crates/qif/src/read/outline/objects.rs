//! Finds an object of any kind by its id.

use hextag_diagnostic::Diagnostic;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::codes;
use crate::elements::element_error;
use crate::files::QifFiles;
use crate::ids::id_of;

pub(super) struct ObjectFinder<'a> {
    files: &'a QifFiles<'a>,
    /// The objects inside an element, by id. `None` marks an id that two of them have.
    objects_by_ancestor: FxHashMap<Node<'a>, FxHashMap<u32, Option<Node<'a>>>>,
}

impl<'a> ObjectFinder<'a> {
    pub fn new(files: &'a QifFiles<'a>) -> Self {
        Self { files, objects_by_ancestor: FxHashMap::default() }
    }

    /// The object in a section of a document or of its plan. QIF 2.0 reuses ids between sections.
    pub fn resolve(
        &mut self,
        reference: Node<'a>,
        section_name: &str,
    ) -> Result<Node<'a>, Diagnostic> {
        let (file, id) = self.files.target_file_and_id(reference)?;
        let root = file.root;
        let mut parents =
            [Some(root), root.child("Plan"), root.child("MeasurementPlan")].into_iter();
        let ancestor = parents.find_map(|parent| parent?.child(section_name));
        match ancestor.zip(id.parse().ok()).and_then(|(ancestor, id)| self.find(ancestor, id)) {
            Some(node) => Ok(node),
            None => Err(element_error(
                codes::UNRESOLVED_REFERENCE,
                reference,
                format_args!(
                    "refers to {id}, which is not the id of exactly one object in <{section_name}>"
                ),
            )),
        }
    }

    pub fn find(&mut self, ancestor: Node<'a>, id: u32) -> Option<Node<'a>> {
        let index = self.objects_by_ancestor.entry(ancestor).or_insert_with(|| {
            let mut index = FxHashMap::default();
            for (id, node) in ancestor.descendants().filter_map(|node| Some((id_of(node)?, node))) {
                index.entry(id).and_modify(|duplicate| *duplicate = None).or_insert(Some(node));
            }
            index
        });
        *index.get(&id)?
    }
}
