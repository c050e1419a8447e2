//! Which sizes give a tolerance at Ⓜ or Ⓛ its bonus: those that it is tied to, or else those that
//! the model has on its feature.

use std::cell::OnceCell;

use hextag_mbc::Uuid;
use rustc_hash::FxHashMap;

use crate::bill::{Bill, Characteristic};
use crate::bill_instance::BillInstance;
use crate::feature::MaterialSide;
use crate::size_index::SizeIndex;
use crate::size_tie::SizeTie;

#[derive(Default)]
pub struct BonusSizes<'a> {
    /// If there are several, the bonus is known only to lie between what they give.
    pub sizes: Vec<BillInstance<'a>>,
    pub material_side: Option<MaterialSide>,
}

pub struct BonusSizeFinder<'a> {
    bill: &'a Bill,
    size_index: OnceCell<SizeIndex<'a>>,
    /// The active characteristics, by their present and former UUIDs.
    characteristic_by_uuid: OnceCell<FxHashMap<Uuid, &'a Characteristic>>,
}

impl<'a> BonusSizeFinder<'a> {
    pub fn new(bill: &'a Bill) -> Self {
        Self { bill, size_index: OnceCell::new(), characteristic_by_uuid: OnceCell::new() }
    }

    pub fn sizes_for(&self, tolerance: BillInstance<'a>) -> BonusSizes<'a> {
        let ties = tolerance.characteristic.size_ties_of(tolerance.instance);
        let sizes = if !tolerance.takes_bonus() {
            Vec::new()
        } else if ties.is_empty() {
            self.sizes_in_model(tolerance)
        } else {
            // Without one of its sizes, the others could give too much.
            let sizes: Option<Vec<_>> =
                ties.iter().map(|tie| self.tied_size(tolerance, tie)).collect();
            match sizes.unwrap_or_default() {
                sizes if ties[0].author.is_some() && tolerance.features().is_empty() => {
                    with_whole_pattern(sizes)
                }
                sizes => sizes,
            }
        };
        let stated_side = ties.first().and_then(|tie| tie.material_side);
        let material_side = match stated_side {
            Some(side) if !sizes.is_empty() => Some(side),
            _ => side_from_geometry(tolerance, &sizes),
        };
        BonusSizes { sizes, material_side }
    }

    /// The sizes on the tolerance's feature, whatever it is tied to.
    pub fn sizes_in_model(&self, tolerance: BillInstance) -> Vec<BillInstance<'a>> {
        if tolerance.features().is_empty() {
            return Vec::new();
        }
        let index = self.size_index.get_or_init(|| SizeIndex::new(self.bill.active_instances()));
        index.on_feature(tolerance.features())
    }

    /// `None` if the size is gone, or a revision or a correction has made the tie senseless.
    pub fn tied_size(&self, tolerance: BillInstance, tie: &SizeTie) -> Option<BillInstance<'a>> {
        let characteristic_by_uuid = self.characteristic_by_uuid.get_or_init(|| {
            let mut characteristic_by_uuid = FxHashMap::default();
            for characteristic in self.bill.active_characteristics() {
                for uuid in characteristic.current_and_former_uuids() {
                    characteristic_by_uuid.entry(uuid).or_insert(characteristic);
                }
                characteristic_by_uuid.insert(characteristic.uuid, characteristic);
            }
            characteristic_by_uuid
        });
        let characteristic = *characteristic_by_uuid.get(&tie.size_uuid.base_uuid)?;
        let instance = characteristic.instance_with(tie.size_uuid.extension)?;
        let size = BillInstance { characteristic, instance };
        let can_give_bonus =
            size.is_size() && tolerance.conflict_with_size(size, tie.material_side).is_none();
        can_give_bonus.then_some(size)
    }
}

/// One frame for several sizes stands for their whole pattern, which may have grown since it was tied.
fn with_whole_pattern(sizes: Vec<BillInstance>) -> Vec<BillInstance> {
    let [first, _, ..] = sizes[..] else { return sizes };
    let facet = first.instance.extension.facet;
    let instances = BillInstance::all_in(first.characteristic);
    instances.filter(|size| size.instance.extension.facet == facet && size.is_size()).collect()
}

/// `None` unless the tolerance's features and those of all its sizes agree, as far as they say.
fn side_from_geometry(tolerance: BillInstance, sizes: &[BillInstance]) -> Option<MaterialSide> {
    let size_sides = || sizes.iter().map(|size| size.side_of_size());
    match tolerance.material_side() {
        Some(side) => size_sides().flatten().all(|other| other == side).then_some(side),
        None => size_sides().reduce(|a, b| if a == b { a } else { None })?,
    }
}

impl Bill {
    pub fn active_instances(&self) -> impl Iterator<Item = BillInstance<'_>> {
        self.active_characteristics().flat_map(BillInstance::all_in)
    }
}
