//! The product, whatever format it came in: features, requirements and datum systems ([`Model`]),
//! and the same with lasting identities ([`Bill`]).
//!
//! This crate is internal to hextag and makes no promise of stability.
//! The forms in which these types are stored are in `hextag-stored`.

mod acceptance;
mod annotation;
mod assembly;
mod attribution;
mod bill;
mod bill_instance;
mod bonus_sizes;
mod bounds;
mod callout;
pub mod codes;
mod comparison;
mod confirmation;
mod data_set;
mod datum;
mod datum_frame;
mod decimal;
mod decision_rule;
mod definition_problem;
mod derived;
mod doubt;
mod doubt_finder;
mod drawing_settings;
mod face_group;
mod faces;
mod feature;
mod feature_of_size;
mod fit;
mod general_limits;
mod general_rules;
mod general_sources;
mod kind;
mod lifecycle;
mod model;
mod modeled_value;
mod modifier;
mod order;
mod part;
mod part_unit;
mod property_requirement;
mod reference_location;
mod requirement;
mod review_reason;
mod roughness;
mod shape;
mod shape_summary;
mod shape_warnings;
mod sheet_callout;
mod sites;
mod size_index;
mod size_tie;
mod unit;
mod unknown_geometry;
mod unread;

pub use acceptance::AcceptanceLimits;
pub use annotation::{
    Annotation, CalloutPlane, CalloutTie, MeasurementSite, SourceIdentity, SourceInstance,
};
pub use assembly::total_quantities;
pub use attribution::Attribution;
pub use bill::{
    BalloonReference, Bill, BillComponent, Characteristic, Correction, CorrectionState,
    CountedFacet, Facet, Instance, RecordedCorrection, SourceReading, is_correctable,
};
pub use bill_instance::BillInstance;
pub use bonus_sizes::{BonusSizeFinder, BonusSizes};
pub use bounds::deviation_unit_warning;
pub use callout::FramedCallout;
pub use comparison::{
    ChangeOutcome, FieldDifference, MatchCandidate, PartChange, RequirementChange,
    RevisionComparison, ToleranceEffect,
};
pub use confirmation::Confirmation;
pub use data_set::{
    CoordinateSystem, DataSet, DatumSystemUse, DesignDocumentation, DisplayedAnnotation,
    ManagementItem, SourceObject, TextStatement,
};
pub use datum::{Datum, DatumFeature, DatumFeatureUse, DatumSystem, DatumTarget, DatumTargetUse};
pub use datum_frame::{
    CompartmentMember, DatumCompartment, DatumFrame, DatumFrameUsage, DatumLookup, UnusedDatumKind,
    UnusedDatumObject,
};
pub use decimal::{Decimal, NotADecimal};
pub use decision_rule::{DecisionRule, DecisionRuleKind, DeviceUncertainty, StatedUncertainty};
pub use definition_problem::DefinitionProblem;
pub use derived::Derived;
pub use doubt::Doubt;
pub use doubt_finder::{DoubtFinder, DoubtfulCharacteristic};
pub use drawing_settings::DrawingSettings;
pub use face_group::UNLESS_OTHERWISE_SPECIFIED;
pub use faces::{
    DimensionProposal, FaceFeature, FaceFinder, FaceSurface, FoundFace, LazyFaces, ProposalKind,
    SiteIndex, add_face_features, find_equal_faces, propose_dimensions,
};
pub use feature::{Feature, FeatureLabel, FeatureType, MaterialSide};
pub use feature_of_size::SizeConflict;
pub use general_limits::{
    Deviations, GeneralLimits, LimitUncertainty, NominalNotation, ToleranceSource, UncertaintyCause,
};
pub use general_rules::{
    DimensionContext, GeneralRule, GeneralRules, GeneralTolerance, GeometricClass, RangeEnd,
    RuleCondition, RuleSubject, RuleTolerance, StandardTable,
};
pub use general_sources::{GeneralStatement, GeneralToleranceSources, StatementOrigin};
pub use kind::{CharacteristicFamily, CharacteristicKind};
pub use lifecycle::{FormerInstance, Lifecycle, LifecycleState, RequirementOrigin, TagClass};
pub use model::{Component, MAX_INSTANCES, Model};
pub use modeled_value::{modeled_value, nominal_for};
pub use modifier::Modifier;
pub use order::{natural_sort_key, order_sites};
pub use part::{Part, PartCorrection, PartField};
pub use property_requirement::property_as_note;
pub use requirement::{
    Control, Dimension, DimensionRole, ProfileDisposition, Requirement, Tolerance, ToleranceZone,
    UnitBasis, ZoneShape,
};
pub use roughness::{ROUGHNESS_PARAMETERS, is_roughness_parameter};
pub use shape::{Body, MAX_OCCURRENCES, ModelGeometry};
pub use shape_summary::{EqualFeatures, ShapeSummary, is_shape_warning};
pub use shape_warnings::PossiblyMissing;
pub use sheet_callout::{ReviewReason, SheetCallout, SheetPoint, SheetRect, SheetView};
pub use sites::{SiteGrouping, expand_sites_to_count, group_into_sites};
pub use size_index::SizeIndex;
pub use size_tie::{SizeTie, StatedSize, TieAuthor, sort_size_ties};
pub use unit::{Quantity, QuantityKind, Unit};
pub use unread::{UnreadAnnotation, UnreadResolution};
