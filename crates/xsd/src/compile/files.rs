//! Registers the global components of a set's files, and finds the set's namespace and version.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_xml::Document;
use rustc_hash::FxHashSet;

use super::names::SymbolSpace;
use super::syntax::{self, SchemaDocument, SchemaNode};
use super::{Compiler, Result};
use crate::codes;
use crate::compiled::SetHeader;
use crate::model::NamespaceId;
use crate::source::{self, SchemaSet};
use crate::{QIF_ROOT_ELEMENT, QIF_VERSION_ATTRIBUTE, SchemaSetSummary};

impl<'a> Compiler<'a> {
    /// Registers the global components of every file.
    pub(super) fn register_files(
        &mut self,
        set: &'a SchemaSet,
        documents: &'a [Document],
    ) -> Result<()> {
        let mut queue = vec![(0, None)];
        let mut registered_files = FxHashSet::default();
        let mut unresolved_references = Vec::new();
        while let Some((file_index, referrer)) = queue.pop() {
            let (Some(file), Some(document)) =
                (set.files.get(file_index), documents.get(file_index))
            else {
                let message = "an installed schema is incomplete";
                return Err(Diagnostic::error(codes::DAMAGED_INSTALL, message)
                    .with_advice("install it again", [Action::InstallSchemas]));
            };
            let schema = self.open_document(Path::new(&file.path), document, referrer)?;
            if !registered_files.insert((file_index, schema.document.target_namespace)) {
                continue;
            }
            syntax::check_supported(schema)?;
            for (xml_node, link) in source::includes_and_imports(schema.xml_node).zip(&file.links) {
                let reference = schema.with_xml_node(xml_node);
                match link {
                    Some(link) => queue.push((*link, Some(reference))),
                    None => unresolved_references.push(reference),
                }
            }
            for node in schema.children() {
                self.register_global(node)?;
            }
        }
        for reference in unresolved_references {
            let location = reference.attribute("schemaLocation").unwrap_or_default();
            let uri = reference.attribute("namespace").unwrap_or_default();
            let namespace = self.intern_namespace(&uri);
            if reference.name() != "import" || source::local_path(&location).is_some() {
                return Err(reference.error_with_code(
                    codes::INCOMPLETE,
                    format!("there is no local file for `{location}`"),
                ));
            }
            let has_schema = uri == crate::XSD_NAMESPACE
                || registered_files.iter().any(|&(_, target)| target == namespace);
            if !has_schema && !std::mem::replace(&mut self.schema[namespace].is_unchecked, true) {
                let note =
                    format!("there is no local schema for {uri}, so its elements are not checked");
                self.notes.push(note);
            }
        }
        Ok(())
    }

    /// Returns a document's `<schema>` element. `referrer` is the include or import that refers to
    /// it.
    fn open_document(
        &mut self,
        path: &'a Path,
        document: &'a Document,
        referrer: Option<SchemaNode>,
    ) -> Result<SchemaNode<'a>> {
        let mut schema =
            SchemaNode { xml_node: document.root(), document: SchemaDocument::new(path) };
        let declared_namespace =
            self.intern_namespace(&schema.attribute("targetNamespace").unwrap_or_default());
        let expected_namespace = match referrer {
            Some(import) if import.name() == "import" => {
                self.intern_namespace(&import.attribute("namespace").unwrap_or_default())
            }
            Some(include) => include.document.target_namespace,
            None => declared_namespace,
        };
        let is_chameleon = declared_namespace == NamespaceId::NONE
            && referrer.is_some_and(|referrer| referrer.name() == "include");
        if let Some(referrer) = referrer
            && declared_namespace != expected_namespace
            && !is_chameleon
        {
            let declared_uri = &self.schema[declared_namespace].uri;
            let expected_uri = &self.schema[expected_namespace].uri;
            return Err(referrer.error(format!(
                "the file is for the namespace `{declared_uri}`, not `{expected_uri}`"
            )));
        }
        schema.document = SchemaDocument {
            path,
            target_namespace: expected_namespace,
            is_chameleon,
            qualifies_elements: schema.is_qualified("elementFormDefault", false)?,
            qualifies_attributes: schema.is_qualified("attributeFormDefault", false)?,
            blocked: schema.block_attribute("blockDefault")?,
        };
        Ok(schema)
    }

    fn register_global(&mut self, node: SchemaNode<'a>) -> Result<()> {
        let symbol_space = match node.name() {
            "simpleType" | "complexType" => SymbolSpace::Type,
            "element" => SymbolSpace::Element,
            "attribute" => SymbolSpace::Attribute,
            "group" => SymbolSpace::Group,
            "attributeGroup" => SymbolSpace::AttributeGroup,
            _ => return Ok(()),
        };
        let name =
            self.intern_name(node.document.target_namespace, &node.required_attribute("name")?);
        if let Some(first) = self.globals_by_name.insert((symbol_space, name), node) {
            let local = self.schema.local_name(name);
            let file = first.document.path.display();
            let line = first.xml_node.line();
            return Err(node.error(format!("`{local}` is already declared, at {file}:{line}")));
        }
        self.globals_in_order.push((symbol_space, name, node));
        match symbol_space {
            SymbolSpace::Type => {
                self.schema[name].type_id = Some(self.reserve_type(node, Some(name)))
            }
            SymbolSpace::Element => self.schema[name].element = Some(self.reserve_element(name)),
            _ => {}
        }
        Ok(())
    }

    /// A set that declares QIF's root element is listed under that element's namespace, even if its
    /// root file is an extension with a different namespace.
    pub(super) fn take_header(&mut self, set: &SchemaSet, documents: &[Document]) -> SetHeader {
        let schema = &self.schema;
        let root_attribute = |name| Some(documents.first()?.root().attribute(name)?.into_owned());
        let qif_root = self.globals_in_order.iter().find_map(|&(symbol_space, name, node)| {
            let is_root =
                symbol_space == SymbolSpace::Element && schema.local_name(name) == QIF_ROOT_ELEMENT;
            is_root.then_some((schema[name].element?, node))
        });
        let target_namespace = root_attribute("targetNamespace").unwrap_or_default();
        let (namespace, version) = match qif_root {
            Some((element, node)) => {
                let fixed_version = (schema[schema[element].type_id].attributes.iter())
                    .find(|attribute| schema.local_name(attribute.name) == QIF_VERSION_ATTRIBUTE)
                    .and_then(|attribute| Some(attribute.value_constraint.as_ref()?.text.clone()));
                let schema_version =
                    || Some(node.xml_node.root().attribute("version")?.into_owned());
                (
                    schema[node.document.target_namespace].uri.clone(),
                    fixed_version.or_else(schema_version),
                )
            }
            None => (target_namespace.clone(), root_attribute("version")),
        };
        let notes = std::mem::take(&mut self.notes);
        let root_file_name = set.root_file_name().to_owned();
        let info = SchemaSetSummary {
            namespace,
            version,
            root_file_name,
            file_count: set.files.len(),
            notes,
        };
        SetHeader { summary: info, target_namespace }
    }
}
