//! A geometric tolerance's zone: its size, its datums and its shape.

use hextag_diagnostic::Diagnostic;
use hextag_model::{ProfileDisposition, QuantityKind, ToleranceZone, UnitBasis, ZoneShape};

use crate::codes;
use crate::error::ReadResult;
use crate::part21::Entity;
use crate::read::StepReader;
use crate::read::schema::*;

const READ_AS_UZ_WARNING: &str = "its displacement was read as ISO's UZ, the middle of the zone, \
                     and not as ASME's outer boundary";

const READ_AS_OUTER_BOUNDARY_WARNING: &str = "the file cites neither an ASME nor an ISO standard, so its displacement \
    was read as ASME's Ⓤ, the outer boundary of the zone; ISO's UZ would make it the middle";

impl StepReader<'_> {
    pub(super) fn read_zone(
        &self,
        entity: &Entity,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<ToleranceZone> {
        let size =
            self.read_quantity(entity, TOLERANCE_MAGNITUDE, Some(QuantityKind::Length), warnings)?;
        let mut zone =
            ToleranceZone::new(size, ZoneShape::Width, self.datum_system(entity, warnings)?);
        let mut quantity = |attribute, expected_kind| {
            self.read_quantity(entity, attribute, expected_kind, warnings)
        };
        if entity.has_type("GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE") {
            zone.max_size = Some(quantity(MAX_TOLERANCE, Some(QuantityKind::Length))?);
        }
        if entity.type_names().any(|name| name.starts_with("GEOMETRIC_TOLERANCE_WITH_DEFINED")) {
            let unit_size = quantity(UNIT_SIZE, None)?;
            zone.unit_basis = Some(match entity.enumeration(AREA_TYPE) {
                None => UnitBasis::Span(unit_size),
                Some("CIRCULAR" | "SPHERICAL") => UnitBasis::Circle(unit_size),
                Some("SQUARE") => UnitBasis::Area(unit_size.clone(), unit_size),
                Some(_) => UnitBasis::Area(unit_size, quantity(SECOND_UNIT_SIZE, None)?),
            });
        }
        if entity.has_type("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE") {
            let displacement = quantity(DISPLACEMENT, Some(QuantityKind::Length))?;
            let is_center = self.uses_iso_standards || displacement.value.is_negative();
            if is_center {
                warnings.push(Diagnostic::warning(codes::ASSUMED_UZ, READ_AS_UZ_WARNING));
            } else if !self.uses_asme_standards {
                let warning = Diagnostic::warning(
                    codes::ASSUMED_ASME_UNEQUAL_PROFILE,
                    READ_AS_OUTER_BOUNDARY_WARNING,
                );
                warnings.push(warning.with_advice("compare the frame with the design", []));
            }
            zone.profile_disposition = Some(if is_center {
                ProfileDisposition::Center(displacement)
            } else {
                ProfileDisposition::OuterBoundary(displacement)
            });
        }
        Ok(zone)
    }

    /// Adds what the tolerance's `tolerance_zone` says: the zone's shape, direction and projection.
    pub(super) fn apply_zone_definitions(
        &self,
        tolerance: &Entity,
        zone: &mut ToleranceZone,
        remarks: &mut Vec<String>,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<()> {
        for name in [
            "TOLERANCE_ZONE",
            "TOLERANCE_ZONE_WITH_DATUM",
            "DIRECTED_TOLERANCE_ZONE",
            "ORIENTED_TOLERANCE_ZONE",
        ] {
            for entity in self.file.find_referrers(name, ZONE_TOLERANCE, tolerance.id)? {
                self.fail_if_broken_record_mentions(entity.id)?;
                match self
                    .file
                    .follow_reference(&entity, ZONE_FORM)?
                    .normalized_text(attribute_at(0, "name"))
                    .as_str()
                {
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
                if name != "TOLERANCE_ZONE" && entity.is_simple() {
                    let relation =
                        entity.enumeration(attribute_at(7, "direction")).unwrap_or("RELATED");
                    let datums = self
                        .read_datums(&entity.referenced_ids(attribute_at(6, "datum")), warnings)?;
                    let letters: Vec<_> =
                        datums.iter().map(|datum| datum.to_plain_text()).collect();
                    remarks.push(format!("ZONE {relation} TO {}", letters.join(" ")));
                }
                let definitions =
                    |name| self.file.find_referrers(name, attribute_at(0, "zone"), entity.id);
                for projected_zone in [
                    definitions("PROJECTED_ZONE_DEFINITION")?,
                    definitions("PROJECTED_ZONE_DEFINITION_WITH_OFFSET")?,
                ]
                .concat()
                {
                    let length = self.read_quantity(
                        &projected_zone,
                        attribute_at(3, "length"),
                        Some(QuantityKind::Length),
                        warnings,
                    )?;
                    // A zone that is projected by nothing is not projected.
                    zone.projected_height = (!length.value.is_zero()).then_some(length);
                    if projected_zone.has_type_ending("OFFSET") {
                        remarks.push(format!(
                            "PROJECTED FROM {}",
                            self.read_quantity(
                                &projected_zone,
                                attribute_at(4, "offset"),
                                None,
                                warnings
                            )?
                        ));
                    }
                }
                if !definitions("NON_UNIFORM_ZONE_DEFINITION")?.is_empty() {
                    remarks.push("NON-UNIFORM".to_owned());
                }
                for runout in definitions("RUNOUT_ZONE_DEFINITION")? {
                    // Open CASCADE writes a definition with no orientation, even for a position.
                    let Some(orientation) = self
                        .file
                        .follow_optional_reference(&runout, attribute_at(2, "orientation"))?
                    else {
                        continue;
                    };
                    let angle =
                        self.read_quantity(&orientation, attribute_at(0, "angle"), None, warnings)?;
                    if !angle.value.is_zero() {
                        remarks.push(format!("AT {angle}"));
                    }
                }
            }
        }
        Ok(())
    }
}
