//! Everything that was read from a model file.

use std::collections::BTreeSet;

use hextag_diagnostic::Diagnostic;

use crate::annotation::Annotation;
use crate::bill::Characteristic;
use crate::datum::DatumFeature;
use crate::datum_frame::{DatumFrame, UnusedDatumObject};
use crate::drawing_settings::DrawingSettings;
use crate::general_sources::GeneralToleranceSources;
use crate::part::Part;
use crate::requirement::Requirement;
use crate::shape_summary::ShapeSummary;
use crate::size_tie::StatedSize;
use crate::unit::QuantityKind;
use crate::unread::UnreadAnnotation;

/// The maximum number of instances that one model may have.
pub const MAX_INSTANCES: usize = 2_000_000;

/// The requirements and datums of one part or assembly, before they are tagged.
#[derive(Debug, Clone, Default)]
pub struct Model {
    pub part: Part,
    pub annotations: Vec<Annotation>,
    /// What the source says about the sizes that give its tolerances their bonus.
    pub stated_sizes: Vec<StatedSize>,
    pub datum_features: Vec<DatumFeature>,
    pub datum_frames: Vec<DatumFrame>,
    pub unused_datum_definitions_and_targets: Vec<UnusedDatumObject>,
    /// Balloon numbers on things that get no tag, such as datum symbols. New tags avoid them.
    pub reserved_tag_numbers: BTreeSet<u32>,
    /// The annotations that could not be read as requirements.
    pub unread_annotations: Vec<UnreadAnnotation>,
    pub warnings: Vec<Diagnostic>,
    /// The retired characteristics that a tagged file records.
    pub retired_characteristics: Vec<Characteristic>,
    /// If this is an assembly, its parts and subassemblies. Each is listed once.
    pub components: Vec<Component>,
    /// The general tolerances that are stated elsewhere than in notes.
    pub general_tolerances: GeneralToleranceSources,
    pub shape_summary: ShapeSummary,
    /// The settings that a drawing was read with.
    pub drawing_settings: DrawingSettings,
}

impl Model {
    /// Whether the model or any of its components has an annotation.
    pub fn has_annotations(&self) -> bool {
        !self.annotations.is_empty()
            || self.components.iter().any(|component| component.model.has_annotations())
    }

    /// Records the unit of the shape, which matters only to a part that states no length.
    pub fn set_shape_unit(&mut self, is_in_inches: bool) {
        let facets = self.annotations.iter().flat_map(|annotation| &annotation.facets);
        let mut units = facets.filter_map(Requirement::unit);
        self.shape_summary.is_in_inches =
            is_in_inches && !units.any(|unit| unit.quantity_kind() == QuantityKind::Length);
        for component in &mut self.components {
            component.model.set_shape_unit(is_in_inches);
        }
    }
}

/// A part or subassembly in an assembly. It has its own series of tags (MBC §5.12).
#[derive(Debug, Clone)]
pub struct Component {
    /// The total quantity in the assembly.
    pub quantity: u64,
    pub model: Model,
}
