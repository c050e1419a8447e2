//! How new tags are spelled and which numbers they take.

use std::collections::BTreeSet;
use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::Tag;
use hextag_model::TagClass;

use crate::codes;

#[derive(Debug, Clone, PartialEq)]
pub struct Numbering {
    /// The lowest tag for a new product characteristic. New tags copy its prefix and its number of
    /// digits.
    pub first_product_tag: Tag,
    /// The lowest tag for a new general tag. New general tags copy its spelling in the same way.
    pub first_general_tag: Tag,
    pub feature_ref_style: FeatureRefStyle,
}

/// How an extension identifies each of a tag's features (MBC §5.4.7.2).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FeatureRefStyle {
    #[default]
    Sequence,
    /// The feature's own number in the model.
    ModelNumber,
    Uuid,
}

pub(crate) fn no_free_number_error() -> Diagnostic {
    Diagnostic::error(codes::NO_FREE_NUMBER, "every tag number has been used")
}

impl Default for Numbering {
    fn default() -> Self {
        let first_general_tag = Tag::new("GT", const { NonZeroU32::new(5001).unwrap() }, 4);
        Self {
            first_product_tag: Tag::new("PC", NonZeroU32::MIN, 3),
            first_general_tag,
            feature_ref_style: FeatureRefStyle::default(),
        }
    }
}

impl Numbering {
    /// The unused tags for `class`, starting after the highest used number in the class's range.
    ///
    /// A lower gap may be a deleted characteristic (MBC §4.2.5.3), so it is not filled.
    pub(crate) fn free_tags<'a>(
        &'a self,
        class: TagClass,
        used_numbers: &'a BTreeSet<u32>,
    ) -> impl Iterator<Item = Tag> + 'a {
        let (first_tag, other_class_first_tag) = match class {
            TagClass::Product => (&self.first_product_tag, &self.first_general_tag),
            TagClass::General => (&self.first_general_tag, &self.first_product_tag),
        };
        let end = if other_class_first_tag > first_tag {
            other_class_first_tag.number() - 1
        } else {
            u32::MAX
        };
        let start = used_numbers
            .range(first_tag.number()..=end)
            .next_back()
            .copied()
            .unwrap_or(first_tag.number());
        let numbers =
            (start..=u32::MAX).chain(1..start).filter(|number| !used_numbers.contains(number));
        numbers.filter_map(NonZeroU32::new).map(|number| first_tag.with_number(number))
    }

    pub(crate) fn next_free_tag(
        &self,
        class: TagClass,
        used_numbers: &BTreeSet<u32>,
    ) -> Result<Tag, Diagnostic> {
        self.free_tags(class, used_numbers).next().ok_or_else(no_free_number_error)
    }
}
