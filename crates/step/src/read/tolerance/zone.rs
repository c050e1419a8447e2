//! A geometric tolerance's zone: its size, its datums and its shape.

use hextag_model::{Disposition, Measure, PerUnit, Zone, ZoneShape};

use crate::error::Read;
use crate::part21::{Entity, Value};
use crate::read::Reader;
use crate::read::schema::*;

const AS_UZ: &str = "its displacement was read as ISO's UZ, the middle of the zone, \
                     and not as ASME's outer boundary";

impl Reader<'_> {
    pub(super) fn zone(&self, entity: &Entity, doubts: &mut Vec<String>) -> Read<Zone> {
        let size = self.quantity(entity, MAGNITUDE, Some(Measure::Length), doubts)?;
        let mut zone = Zone::new(size, ZoneShape::Width, self.datum_system(entity, doubts)?);
        let mut quantity = |attribute, of| self.quantity(entity, attribute, of, doubts);
        if entity.is("GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE") {
            zone.maximum = Some(quantity(MAXIMUM, Some(Measure::Length))?);
        }
        if entity.types().any(|name| name.starts_with("GEOMETRIC_TOLERANCE_WITH_DEFINED")) {
            let first = quantity(UNIT_SIZE, None)?;
            zone.per_unit = Some(match entity.value(AREA_TYPE).and_then(Value::word) {
                None => PerUnit::Span(first),
                Some("CIRCULAR" | "SPHERICAL") => PerUnit::Circle(first),
                Some("SQUARE") => PerUnit::Patch(first.clone(), first),
                Some(_) => PerUnit::Patch(first, quantity(SECOND_UNIT_SIZE, None)?),
            });
        }
        if entity.is("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE") {
            let by = quantity(DISPLACEMENT, Some(Measure::Length))?;
            let is_centre = self.is_iso || by.value.is_negative();
            doubts.extend(is_centre.then(|| AS_UZ.to_owned()));
            zone.disposition =
                Some(if is_centre { Disposition::Centre(by) } else { Disposition::Outer(by) });
        }
        Ok(zone)
    }

    /// Adds what the tolerance's `tolerance_zone` says.
    pub(super) fn shape(
        &self,
        tolerance: &Entity,
        zone: &mut Zone,
        remarks: &mut Vec<String>,
        doubts: &mut Vec<String>,
    ) -> Read<()> {
        for name in [
            "TOLERANCE_ZONE",
            "TOLERANCE_ZONE_WITH_DATUM",
            "DIRECTED_TOLERANCE_ZONE",
            "ORIENTED_TOLERANCE_ZONE",
        ] {
            for entity in self.file.users(name, ZONE_OF, tolerance.id)? {
                self.refuse_if_doubted(entity.id)?;
                match self.file.follow(&entity, ZONE_FORM)?.choice(at(0, "name")).as_str() {
                    "cylindrical or circular"
                    | "cylindrical"
                    | "circular"
                    | "within a cylinder"
                    | "within a circle" => zone.shape = ZoneShape::Diameter,
                    "spherical" | "within a sphere" => zone.shape = ZoneShape::SphericalDiameter,
                    form if form.starts_with("between")
                        || matches!(form, "" | "unknown" | "parallelepiped") => {}
                    form => remarks.push(format!("{} ZONE", form.to_uppercase())),
                }
                if name != "TOLERANCE_ZONE" && entity.parts.len() == 1 {
                    let relation =
                        entity.value(at(7, "direction")).and_then(Value::word).unwrap_or("RELATED");
                    let datums = self.datums(&entity.references(at(6, "datum")), doubts)?;
                    let letters: Vec<_> = datums.iter().map(|datum| datum.code()).collect();
                    remarks.push(format!("ZONE {relation} TO {}", letters.join(" ")));
                }
                let definitions = |name| self.file.users(name, at(0, "zone"), entity.id);
                for projected in [
                    definitions("PROJECTED_ZONE_DEFINITION")?,
                    definitions("PROJECTED_ZONE_DEFINITION_WITH_OFFSET")?,
                ]
                .concat()
                {
                    let length =
                        self.quantity(&projected, at(3, "length"), Some(Measure::Length), doubts)?;
                    // A zone that is projected by nothing is not projected.
                    zone.projection = Some(length).filter(|length| !length.value.is_zero());
                    if projected.is_any("OFFSET") {
                        remarks.push(format!(
                            "PROJECTED FROM {}",
                            self.quantity(&projected, at(4, "offset"), None, doubts)?
                        ));
                    }
                }
                remarks.extend(
                    definitions("NON_UNIFORM_ZONE_DEFINITION")?
                        .first()
                        .map(|_| "NON-UNIFORM".to_owned()),
                );
                for runout in definitions("RUNOUT_ZONE_DEFINITION")? {
                    // Open CASCADE writes a definition with no orientation, even for a position.
                    let Some(orientation) = self.file.follow_any(&runout, at(2, "orientation"))?
                    else {
                        continue;
                    };
                    let angle = self.quantity(&orientation, at(0, "angle"), None, doubts)?;
                    remarks.extend((!angle.value.is_zero()).then(|| format!("AT {angle}")));
                }
            }
        }
        Ok(())
    }
}
