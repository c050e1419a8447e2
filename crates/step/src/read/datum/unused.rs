//! Datum features, targets and common datums that no datum or datum reference frame uses.

use hextag_model::{UnusedDatumKind, UnusedDatumObject};
use rustc_hash::FxHashSet;

use super::{is_datum_feature, is_datum_target, try_related_aspects};
use crate::part21::{AttributeValue, Entity, EntityId};
use crate::read::ModelBuilder;
use crate::read::aspect::is_datum;
use crate::read::schema::*;

/// `cited_ids` has the datums and compartments that the datum reference frames are made of.
pub(super) fn read_all(builder: &mut ModelBuilder, cited_ids: &FxHashSet<EntityId>) {
    let reader = builder.reader;
    let has_no_datum = |entity: &Entity| {
        try_related_aspects(reader, entity.id).is_ok_and(|aspects| {
            !aspects.iter().any(|aspect| is_datum(aspect) || is_datum_feature(aspect))
        })
    };
    let candidates = reader.file.find_ids(|name| {
        name.ends_with("DATUM_FEATURE")
            || matches!(
                name,
                "DATUM_TARGET"
                    | "PLACED_DATUM_TARGET_FEATURE"
                    | "COMMON_DATUM"
                    | "DATUM_REFERENCE_COMPARTMENT"
            )
    });
    let uncited_ids = candidates.filter(|id| !cited_ids.contains(id));
    for entity in uncited_ids.filter_map(|id| reader.file.read_entity(id).ok()) {
        let kind = if is_datum_target(&entity) {
            has_no_datum(&entity).then_some(UnusedDatumKind::Target)
        } else if is_datum_feature(&entity) {
            has_no_datum(&entity).then_some(UnusedDatumKind::DatumFeature)
        } else {
            let has_single_base = entity
                .attribute_value(DATUM_BASE)
                .and_then(AttributeValue::referenced_id)
                .is_some();
            (is_datum(&entity) || !has_single_base).then_some(UnusedDatumKind::CommonDatum)
        };
        let id = format!("#{}", entity.id);
        let unused_object = kind.map(|kind| UnusedDatumObject {
            kind,
            name: id.clone(),
            id,
            line_number: entity.line_number,
        });
        builder.models[builder.products.part_index_for(&entity)]
            .unused_datum_definitions_and_targets
            .extend(unused_object);
    }
}
