//! The product, whatever format it came in: features, requirements and datum systems ([`Model`]),
//! and the same with lasting identities ([`Bill`]).
//!
//! This crate is internal to hextag and makes no promise of stability.
//! Its serialized form is part of the ledger's format: see `docs/ledger.md` before changing it.

mod acceptance;
mod annotation;
mod assembly;
mod bill;
mod callout;
mod comparison;
mod data_set;
mod datum;
mod datum_frame;
mod decimal;
pub mod equipment;
pub mod expression;
mod feature;
mod fit;
mod inspected;
mod kind;
mod lifecycle;
mod modifier;
mod order;
pub mod outline;
mod paperwork;
mod part;
pub mod planned;
pub mod presentation;
mod product;
mod requirement;
mod results;
pub mod rules;
mod shape;
mod sites;
mod statistics;
pub mod study;
mod unit;
mod unread;
mod warning;

pub use acceptance::Acceptance;
pub use annotation::{Annotation, Check, Site, Stated, View};
pub use assembly::count_uses;
pub use bill::{Bill, Characteristic, Facet, Instance, Listing};
pub use comparison::{Change, Comparison, Difference, Effect, Outcome, PartChange, Rival};
pub use data_set::{
    CoordinateSystem, DataSet, DatumSystemUse, Documentation, Drawn, Management, Mention, Statement,
};
pub use datum::{Datum, DatumFeature, DatumFeatureUse, DatumSystem, DatumTarget, TargetUse};
pub use datum_frame::{Citer, Compartment, DatumFrame, Member, Referent, Stray, StrayKind};
pub use decimal::{Decimal, NotADecimal};
pub use feature::{Feature, Form, Side};
pub use inspected::{Inspected, Judged, Line, PartVerdict, Verdict};
pub use kind::{Family, Kind};
pub use lifecycle::{Class, FormerInstance, Origin, Standing, State};
pub use modifier::Modifier;
pub use order::{natural_key, order_sites};
pub use paperwork::{ActualComponent, FunctionalTest, Material, Paperwork};
pub use part::Part;
pub use product::{Component, MAX_INSTANCES, Model};
pub use requirement::{
    Control, Dimension, Disposition, PerUnit, Requirement, Role, Tolerance, Zone, ZoneShape,
};
pub use results::{
    Circumstances, Details, Inspection, Reading, Results, StatedLimits, Status, Subject,
};
pub use shape::{Body, MAX_OCCURRENCES, Shape};
pub use sites::{Sites, honour_count, sites_for};
pub use statistics::{ENOUGH_VALUES, Exclusion, Observation, SampledPart, Series, Statistics};
pub use unit::{Measure, Quantity, Unit};
pub use unread::Unread;
pub use warning::Warning;
