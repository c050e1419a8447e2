//! Reads features, and expands groups and patterns into their single features (QIF 3.0 §5.9.2).

mod geometry;

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::Feature;
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ModelReader, name_to_words};
use crate::codes;
use crate::elements::element_error;
use crate::files::ObjectList;

const MAX_GROUP_DEPTH: usize = hextag_xml::MAX_DEPTH;

/// A resolved reference to a feature nominal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FeatureRef<'a> {
    nominal: Node<'a>,
    /// The assembly path that picks one occurrence of its part.
    assembly_path: Option<String>,
}

/// `CylinderFeatureNominal` is a `Cylinder`.
fn feature_type_name<'a>(nominal: Node<'a>) -> &'a str {
    nominal.name().trim_end_matches("Nominal").trim_end_matches("Feature")
}

/// QIF 2's compound feature is one feature in several pieces, so it is not a group.
fn is_group(nominal: Node) -> bool {
    nominal.child("FeatureNominalIds").is_some() && feature_type_name(nominal) != "Compound"
}

impl<'a> ModelReader<'a> {
    pub(super) fn resolve_feature(
        &self,
        reference: Node<'a>,
    ) -> Result<FeatureRef<'a>, Diagnostic> {
        let path = reference.attribute("asmPathId").or_else(|| reference.attribute("asmPath"));
        let path = path.map(|path| match reference.attribute("asmPathXId") {
            Some(inner) => format!("{path}:{inner}"),
            None => path.into_owned(),
        });
        Ok(FeatureRef {
            nominal: self.files.resolve(reference, ObjectList::FeatureNominal)?,
            assembly_path: path,
        })
    }

    /// Resolves a reference to a feature item to its nominal. QIF 2.0 allows an item with no
    /// nominal.
    pub(super) fn resolve_feature_item(
        &self,
        reference: Node<'a>,
    ) -> Result<Option<FeatureRef<'a>>, Diagnostic> {
        let item = self.files.resolve(reference, ObjectList::FeatureItem)?;
        item.child("FeatureNominalId").map(|nominal| self.resolve_feature(nominal)).transpose()
    }

    /// Replaces groups and patterns with their single features. The result is one list, or one list
    /// for each group if the groups are all of one size.
    pub(super) fn expand_groups(
        &self,
        mut references: Vec<FeatureRef<'a>>,
    ) -> Result<Vec<Vec<Arc<Feature>>>, Diagnostic> {
        if let [only] = &references[..]
            && is_group(only.nominal)
        {
            references = self.group_members(only)?;
        }
        let mut seen_features = FxHashSet::default();
        let mut groups = Vec::new();
        for feature_ref in &references {
            let mut features = Vec::new();
            self.collect_single_features(
                feature_ref,
                &mut Vec::new(),
                &mut seen_features,
                &mut features,
            )?;
            groups.push(features);
        }
        let are_equal_groups =
            groups.iter().all(|group| group.len() > 1 && group.len() == groups[0].len());
        Ok(if are_equal_groups { groups } else { vec![groups.concat()] })
    }

    /// A warning for a pattern that lists fewer features than it says it has.
    pub(super) fn missing_members_warning(&self, pattern: &FeatureRef<'a>) -> Option<Diagnostic> {
        let listed_count = pattern.nominal.child("FeatureNominalIds")?.children().count();
        let definition = self
            .files
            .resolve_child(pattern.nominal, "FeatureDefinitionId", ObjectList::FeatureDefinition)
            .ok()?;
        let count_in = |name| definition.text_at(name)?.parse::<usize>().ok();
        let declared_count = count_in("NumberOfFeatures").or_else(|| {
            count_in("NumberOfRows")?.checked_mul(count_in("NumberOfFeaturesPerRow")?)
        })?;
        (declared_count > listed_count).then(|| {
            let message = format!(
                "its pattern has {declared_count} features, but lists {listed_count}: \
                 instances may be missing"
            );
            Diagnostic::warning(codes::UNCERTAIN_INSTANCES, message)
        })
    }

    fn group_members(&self, group: &FeatureRef<'a>) -> Result<Vec<FeatureRef<'a>>, Diagnostic> {
        let member = |reference| {
            let member = self.resolve_feature(reference)?;
            Ok(FeatureRef {
                assembly_path: member.assembly_path.or_else(|| group.assembly_path.clone()),
                ..member
            })
        };
        group.nominal.children_at("FeatureNominalIds").map(member).collect()
    }

    fn collect_single_features(
        &self,
        feature_ref: &FeatureRef<'a>,
        enclosing_groups: &mut Vec<Node<'a>>,
        seen_features: &mut FxHashSet<FeatureRef<'a>>,
        features: &mut Vec<Arc<Feature>>,
    ) -> Result<(), Diagnostic> {
        if enclosing_groups.contains(&feature_ref.nominal) {
            return Err(element_error(
                codes::CIRCULAR_REFERENCE,
                feature_ref.nominal,
                "is a group that contains itself",
            ));
        }
        if enclosing_groups.len() == MAX_GROUP_DEPTH {
            return Err(element_error(
                codes::FILE_TOO_COMPLEX,
                feature_ref.nominal,
                format_args!("is more than {MAX_GROUP_DEPTH} groups deep"),
            ));
        }
        if !seen_features.insert(feature_ref.clone()) {
            return Ok(());
        }
        if !is_group(feature_ref.nominal) {
            features.push(self.read_feature(feature_ref)?);
            return Ok(());
        }
        enclosing_groups.push(feature_ref.nominal);
        for member in self.group_members(feature_ref)? {
            self.collect_single_features(&member, enclosing_groups, seen_features, features)?;
        }
        enclosing_groups.pop();
        Ok(())
    }

    pub(super) fn read_feature(
        &self,
        feature_ref: &FeatureRef<'a>,
    ) -> Result<Arc<Feature>, Diagnostic> {
        let FeatureRef { nominal, assembly_path: path } = feature_ref;
        if let Some(cached_feature) = self.feature_by_ref.borrow().get(feature_ref) {
            return Ok(cached_feature.clone());
        }
        let mut feature = self.read_geometry(*nominal)?;
        let item = self.first_feature_item(*nominal);
        feature.id = self.files.qualified_id(*nominal);
        feature.name =
            (nominal.text_at("Name").or_else(|| item?.text_at("FeatureName")).map(String::from))
                .unwrap_or_else(|| {
                    format!("{} {}", capitalized_words(feature_type_name(*nominal)), feature.id)
                });
        let uuid_of =
            |node: Node| node.text_at("UUID").or_else(|| node.text_at("QPId"))?.parse().ok();
        feature.uuid = uuid_of(*nominal).or_else(|| uuid_of(item?));
        if let Some(path) = path {
            feature.id += &format!("@{path}");
            feature.name += &format!(" (assembly path {path})");
        }
        Ok(self
            .feature_by_ref
            .borrow_mut()
            .entry(feature_ref.clone())
            .or_insert(Arc::new(feature))
            .clone())
    }

    fn first_feature_item(&self, nominal: Node<'a>) -> Option<Node<'a>> {
        let build_index = || {
            let items =
                self.files.iter().flat_map(|file| ObjectList::FeatureItem.objects_under(file.root));
            let mut first_item_by_nominal = FxHashMap::default();
            for item in items {
                if let Ok(nominal) =
                    self.files.resolve_child(item, "FeatureNominalId", ObjectList::FeatureNominal)
                {
                    first_item_by_nominal.entry(nominal).or_insert(item);
                }
            }
            first_item_by_nominal
        };
        self.first_item_by_feature_nominal.get_or_init(build_index).get(&nominal).copied()
    }
}

fn capitalized_words(qif_name: &str) -> String {
    let words = name_to_words(qif_name);
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
