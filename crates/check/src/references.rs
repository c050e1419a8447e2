//! Finds the references of a QIF document that lead to nothing or to the wrong type. The expected
//! type comes from QIF's element names, so no schema is needed.

use hextag_qif::LinkTarget;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::qif_index::QifIndex;

pub(crate) struct BrokenReference<'a> {
    pub node: Node<'a>,
    pub target_id: u64,
    /// The id of the link that the reference goes through, if its target is in another document.
    pub link_id: Option<u64>,
    /// Set if the id exists but has the wrong type. `None` if nothing has the id.
    pub type_mismatch: Option<TypeMismatch<'a>>,
}

pub(crate) struct TypeMismatch<'a> {
    /// The name of the element that has the id.
    actual_name: &'a str,
    /// What was expected, in words, such as `a <PlaneFeatureDefinition>`.
    expected_description: String,
}

impl BrokenReference<'_> {
    pub fn message(&self) -> String {
        let name = role_name(self.node);
        let id = self.target_id;
        let document_phrase =
            self.link_id.map_or(String::new(), |link| format!(" of linked document {link}"));
        match &self.type_mismatch {
            Some(TypeMismatch { actual_name, expected_description }) => {
                format!(
                    "<{name}> refers to {id}{document_phrase}, which is a <{actual_name}> and not {expected_description}"
                )
            }
            None => format!("<{name}> refers to {id}{document_phrase}, and nothing has that id"),
        }
    }
}

/// A feature or a characteristic in one of its four aspects (QIF 3.0 §5.9).
#[derive(Clone, Copy, PartialEq)]
struct Aspect<'a> {
    /// The word before the family: `Pattern` in `PatternFeatureCircleNominal`.
    prefix: &'a str,
    /// The word after the family: `Circle` in that name. It is usually empty.
    suffix: &'a str,
    /// `Feature` or `Characteristic`.
    family: &'static str,
    /// The index in `LEVEL_SUFFIXES`: 0 for a definition, up to 3 for a measurement.
    level: usize,
}

const LEVEL_SUFFIXES: [&[&str]; 4] =
    [&["Definition"], &["Nominal"], &["Item"], &["Measurement", "Actual"]];

impl<'a> Aspect<'a> {
    fn from_name(name: &'a str) -> Option<Self> {
        let (level, stem) = (0..).zip(LEVEL_SUFFIXES).find_map(|(level, suffixes)| {
            Some((level, suffixes.iter().find_map(|suffix| name.strip_suffix(suffix))?))
        })?;
        ["Characteristic", "Feature"].into_iter().find_map(|family| {
            let (prefix, suffix) = stem.rsplit_once(family)?;
            Some(Self { prefix, suffix, family, level })
        })
    }

    /// Whether both are of one type, such as circles.
    fn has_same_type(self, other: Self) -> bool {
        self.prefix == other.prefix && self.suffix == other.suffix
    }
}

/// Each row has the suffixes of a reference's name, then the names that its target or the target's
/// list may have.
const TARGETS_BY_SUFFIX: &[(&[&str], &[&str])] = &[
    (&["DatumDefinition"], &["DatumDefinition"]),
    (&["DatumReferenceFrame"], &["DatumReferenceFrame"]),
    (&["DatumTarget", "DatumTargetDefinition"], &["DatumTarget"]),
    (&["Standard"], &["Standard"]),
    (&["Transform"], &["Transform"]),
    (&["ThreadSpecification"], &["ThreadSpecification"]),
    (&["FeatureZone", "TargetZone"], &["FeatureZones"]),
    (&["MeasurementDevice"], &["MeasurementDevices"]),
    (&["ActualComponent"], &["ActualComponent"]),
    (&["Component"], &["Component"]),
    (&["AsmPath"], &["AsmPath"]),
    (&["Part"], &["Part"]),
    (&["Assembly"], &["Assembly"]),
    (&["Body"], &["Body"]),
    (&["Shell"], &["Shell"]),
    (&["Face"], &["FaceSet"]),
    (&["Loop"], &["LoopSet"]),
    (&["Edge", "EdgeOriented"], &["Edge"]),
    (&["Vertex", "VertexBeg", "VertexEnd"], &["Vertex"]),
    (&["Surface"], &["SurfaceSet"]),
    (&["Curve12"], &["Curve12Set"]),
    (&["Camera"], &["Camera"]),
    (&["AnnotationView"], &["AnnotationView"]),
];

/// The name that says what a reference is for: the reference's own name, or the name of its list.
fn role_name<'a>(reference: Node<'a>) -> &'a str {
    match reference.parent() {
        Some(list) if matches!(reference.name(), "Id" | "Ids") => list.name(),
        _ => reference.name(),
    }
}

/// What a reference's target must be, going by the reference's name.
#[derive(Clone, Copy)]
enum ExpectedTarget<'a> {
    Aspect(Aspect<'a>),
    /// The target, or the list that holds it, has one of these names.
    Named(&'static [&'static str]),
    Anything,
}

impl<'a> ExpectedTarget<'a> {
    fn from_role_name(name: &'a str) -> Self {
        let stem = name.strip_suffix("Ids").or(name.strip_suffix("Id")).unwrap_or(name);
        if let Some(aspect) = Aspect::from_name(stem)
            && aspect.suffix.is_empty()
        {
            return Self::Aspect(aspect);
        }
        for (suffixes, target_names) in TARGETS_BY_SUFFIX {
            if suffixes.iter().any(|suffix| stem.ends_with(suffix)) {
                return Self::Named(target_names);
            }
        }
        Self::Anything
    }

    /// Returns `None` if `target` is what `reference` must lead to.
    fn find_mismatch<'t>(self, reference: Node, target: Node<'t>) -> Option<TypeMismatch<'t>> {
        let expected_description = match self {
            Self::Aspect(aspect) => describe_aspect_mismatch(aspect, reference, target)?,
            Self::Named(names) => {
                let has_name = |node: Node| names.contains(&node.name());
                if has_name(target) || target.parent().is_some_and(has_name) {
                    return None;
                }
                let name = names[0];
                let is_list = name.ends_with("Set") || name.ends_with('s');
                format!("a {}<{name}>", if is_list { "member of " } else { "" })
            }
            Self::Anything => return None,
        };
        Some(TypeMismatch { actual_name: target.name(), expected_description })
    }
}

/// Describes the aspect that `reference` must lead to, or returns `None` if `target` is that
/// aspect.
fn describe_aspect_mismatch(
    expected_aspect: Aspect,
    reference: Node,
    target: Node,
) -> Option<String> {
    // An aspect refers to the level below it in its own type: a circle nominal refers to a circle
    // definition.
    let parent_aspect = reference.parent().and_then(|parent| Aspect::from_name(parent.name()));
    let referrer = parent_aspect.filter(|parent| {
        expected_aspect.prefix.is_empty()
            && parent.family == expected_aspect.family
            && parent.level == expected_aspect.level + 1
    });
    if let Some(target_aspect) = Aspect::from_name(target.name())
        && target_aspect.family == expected_aspect.family
        && target_aspect.level == expected_aspect.level
        && referrer.is_none_or(|referrer| referrer.has_same_type(target_aspect))
    {
        return None;
    }
    let family = expected_aspect.family;
    let level = LEVEL_SUFFIXES[expected_aspect.level][0];
    Some(match referrer {
        Some(Aspect { prefix, suffix, .. }) => format!("a <{prefix}{family}{suffix}{level}>"),
        None => format!("a {family} {level}").to_lowercase(),
    })
}

pub(crate) fn find_broken_references<'a>(
    local_index: &QifIndex<'a>,
    links: impl Iterator<Item = (Node<'a>, LinkTarget<'a>)>,
) -> Vec<BrokenReference<'a>> {
    let mut indexes_by_root: FxHashMap<Node, QifIndex> = FxHashMap::default();
    // A link has no root if its document could not be read.
    let mut roots_by_link: FxHashMap<u64, Option<Node>> = FxHashMap::default();
    for (link, target) in links {
        let root =
            if let LinkTarget::Found(_, document) = target { Some(document.root()) } else { None };
        if let Some(link_id) = link.attribute("id").and_then(|id| id.parse().ok()) {
            roots_by_link.insert(link_id, root);
        }
        if let Some(root) = root {
            indexes_by_root.entry(root).or_insert_with(|| QifIndex::new(root));
        }
    }

    let mut broken_references = Vec::new();
    let mut expected_by_role: FxHashMap<&str, ExpectedTarget> = FxHashMap::default();
    for &reference in &local_index.references {
        let expected = *expected_by_role
            .entry(role_name(reference))
            .or_insert_with_key(|name| ExpectedTarget::from_role_name(name));
        let mut add_broken = |target_id, link_id, type_mismatch| {
            broken_references.push(BrokenReference {
                node: reference,
                target_id,
                link_id,
                type_mismatch,
            })
        };
        if let Some(path_id) = reference.attribute("asmPathId").and_then(|id| id.parse().ok())
            && local_index.elements_with_id(path_id).next().is_none()
        {
            add_broken(path_id, None, None);
        }

        // In an external reference, the text is the id of the link, and `xId` or `<XIds>` has the
        // ids within the linked document.
        let text = reference.text();
        let external_ids = reference.attribute("xId").or_else(|| {
            reference.next_sibling().filter(|next| next.name() == "XIds").map(Node::text)
        });
        let link = if external_ids.is_some() { text.parse().ok() } else { None };
        let target_index = match link {
            None => local_index,
            Some(link_id) => match roots_by_link.get(&link_id) {
                Some(Some(root)) => &indexes_by_root[root],
                // The `qif/link-` rules report a link that cannot be followed.
                Some(None) => continue,
                None => {
                    let mismatch =
                        local_index.elements_with_id(link_id).next().map(|element| TypeMismatch {
                            actual_name: element.name(),
                            expected_description: "a linked document".to_owned(),
                        });
                    add_broken(link_id, None, mismatch);
                    continue;
                }
            },
        };

        let ids = external_ids.as_ref().unwrap_or(&text).split_ascii_whitespace();
        for id in ids.filter_map(|id| id.parse().ok()) {
            let mut targets = target_index.elements_with_id(id);
            let Some(first_target) = targets.next() else {
                add_broken(id, link, None);
                continue;
            };
            // If several elements have the id, one of the right type is enough.
            if let Some(mismatch) = expected.find_mismatch(reference, first_target)
                && targets.all(|target| expected.find_mismatch(reference, target).is_some())
            {
                add_broken(id, link, Some(mismatch));
            }
        }
    }
    broken_references
}
