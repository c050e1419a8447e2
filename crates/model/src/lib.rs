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
mod feature;
mod fit;
mod kind;
mod lifecycle;
mod modifier;
mod order;
mod part;
mod product;
mod requirement;
mod shape;
mod sites;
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
pub use kind::{Family, Kind};
pub use lifecycle::{Class, FormerInstance, Origin, Standing, State};
pub use modifier::Modifier;
pub use order::{natural_key, order_sites};
pub use part::Part;
pub use product::{Component, MAX_INSTANCES, Model};
pub use requirement::{
    Control, Dimension, Disposition, PerUnit, Requirement, Role, Tolerance, Zone, ZoneShape,
};
pub use shape::{Body, MAX_OCCURRENCES, Shape};
pub use sites::{Sites, honour_count, sites_for};
pub use unit::{Measure, Quantity, Unit};
pub use unread::Unread;
pub use warning::Warning;
