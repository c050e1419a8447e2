//! Writes features, datums and requirements, following the CAx-IF recommended practice for PMI.

use super::PartRecords;
use super::records::{DataSection, RecordId, format_list, format_real, with_decimal_point};
use crate::flange::callouts::{AxisZone, Callout, DATUMS, DatumReference, Feature, Requirement};
use crate::flange::design::TolerancedSize;
use crate::flange::layout::CalloutOrDatum;
use crate::flange::solid::{Region, Solid};

const MMC_MODIFIER: &str = ".MAXIMUM_MATERIAL_REQUIREMENT.";

/// The semantic PMI that an annotation presents.
pub struct SemanticPmi {
    pub name: String,
    /// The recommended practice's name for this type of annotation.
    pub presentation_type: &'static str,
    /// The dimension, the tolerance or the datum feature.
    pub definition: RecordId,
    /// The shape aspect that the annotation points at, unless that is the definition itself.
    pub aspect: Option<RecordId>,
}

pub struct SemanticPmiTable {
    callouts: Vec<SemanticPmi>,
    datums: Vec<SemanticPmi>,
}

impl SemanticPmiTable {
    pub fn find(&self, presents: CalloutOrDatum) -> &SemanticPmi {
        match presents {
            CalloutOrDatum::Callout(index) => &self.callouts[index],
            CalloutOrDatum::Datum(index) => &self.datums[index],
        }
    }
}

pub fn write(
    section: &mut DataSection,
    part: &PartRecords,
    solid: &Solid,
    features: &[Feature],
    callouts: &[Callout],
) -> SemanticPmiTable {
    let mut writer = PmiWriter { section, part, aspect_by_region: Vec::new(), datums: Vec::new() };
    for feature in features {
        writer.write_feature(feature, solid);
    }
    let datums = DATUMS.map(|(label, region)| writer.write_datum(label, region)).into();
    let stacks = callouts.chunk_by(|above, below| above.regions == below.regions);
    SemanticPmiTable {
        callouts: stacks.flat_map(|stack| writer.write_stacked_callouts(stack)).collect(),
        datums,
    }
}

struct PmiWriter<'a> {
    section: &'a mut DataSection,
    part: &'a PartRecords,
    aspect_by_region: Vec<(Region, RecordId)>,
    /// The `DATUM` records, in the order of [`DATUMS`].
    datums: Vec<RecordId>,
}

impl PmiWriter<'_> {
    /// A usage ties one aspect to one face, so a hole is a composite of its halves.
    fn write_feature(&mut self, &Feature { ref name, region, .. }: &Feature, solid: &Solid) {
        let faces = self.part.faces.iter().zip(&solid.faces);
        let faces: Vec<RecordId> =
            faces.filter(|(_, face)| face.region == region).map(|(&id, _)| id).collect();
        let is_datum = DATUMS.iter().any(|&(_, datum_region)| datum_region == region);
        let attributes = format!("('{name}','',{},.T.)", self.part.shape);
        let aspect = match (faces.len(), is_datum) {
            (1, false) => self.section.add(format!("SHAPE_ASPECT{attributes}")),
            (1, true) => self.section.add(format!("DATUM_FEATURE{attributes}")),
            (_, false) => self.section.add(format!("COMPOSITE_SHAPE_ASPECT{attributes}")),
            (_, true) => self
                .section
                .add(format!("(COMPOSITE_SHAPE_ASPECT()DATUM_FEATURE()SHAPE_ASPECT{attributes})")),
        };
        for face in &faces {
            let mut face_aspect = aspect;
            if faces.len() > 1 {
                face_aspect = self.section.add(format!("SHAPE_ASPECT{attributes}"));
                self.relate(aspect, face_aspect);
            }
            let brep = self.part.brep;
            self.section
                .add(format!("GEOMETRIC_ITEM_SPECIFIC_USAGE('','',{face_aspect},{brep},{face})"));
        }
        self.aspect_by_region.push((region, aspect));
    }

    /// Returns the shape aspect of one feature, or writes a new one for a pattern of features.
    fn aspect_for(&mut self, regions: &[Region]) -> RecordId {
        let members = self.aspect_by_region.iter().filter(|(region, _)| regions.contains(region));
        let members: Vec<RecordId> = members.map(|&(_, id)| id).collect();
        if let [sole_member] = members[..] {
            return sole_member;
        }
        let pattern = self.section.add(format!(
            "COMPOSITE_GROUP_SHAPE_ASPECT('Hole pattern','pattern of features',{},.T.)",
            self.part.shape
        ));
        for member in members {
            self.relate(pattern, member);
        }
        pattern
    }

    fn relate(&mut self, relating_aspect: RecordId, related_aspect: RecordId) {
        self.section
            .add(format!("SHAPE_ASPECT_RELATIONSHIP('','',{relating_aspect},{related_aspect})"));
    }

    fn write_datum(&mut self, label: &str, region: Region) -> SemanticPmi {
        let feature = self.aspect_for(&[region]);
        let datum = self.section.add(format!("DATUM('',$,{},.F.,'{label}')", self.part.shape));
        self.relate(feature, datum);
        self.datums.push(datum);
        SemanticPmi {
            name: format!("Datum {label}"),
            presentation_type: "datum",
            definition: feature,
            aspect: None,
        }
    }

    /// Writes callouts that share their features. A frame under a size applies to that size, and so
    /// to the axis.
    fn write_stacked_callouts(&mut self, stack: &[Callout]) -> Vec<SemanticPmi> {
        let aspect = self.aspect_for(&stack[0].regions);
        let mut target = aspect;
        let mut written_pmi = Vec::new();
        for callout in stack {
            let (name, presentation_type, definition) = match &callout.requirement {
                Requirement::Diameter(size) => {
                    target = self.write_diameter(size, aspect);
                    ("Diameter", "diameter dimension", target)
                }
                Requirement::Flatness(width) => {
                    let width = self.write_length(width);
                    let record = format!("FLATNESS_TOLERANCE('Flatness','',{width},{target})");
                    ("Flatness", "flatness", self.section.add(record))
                }
                Requirement::Perpendicularity(zone) => {
                    let name = "Perpendicularity";
                    (name, "perpendicularity", self.write_axis_zone(name, zone, target))
                }
                Requirement::Position(zone) => {
                    ("Position", "position", self.write_axis_zone("Position", zone, target))
                }
                Requirement::Parallelism { width, datum_index } => {
                    let reference =
                        DatumReference { datum_index: *datum_index, is_at_maximum_material: false };
                    let system = self.write_datum_system("Parallelism", &[reference]);
                    let width = self.write_length(width);
                    let record = format!(
                        "PARALLELISM_TOLERANCE('Parallelism','',{width},{target},({system}))"
                    );
                    ("Parallelism", "parallelism", self.section.add(record))
                }
            };
            written_pmi.push(SemanticPmi {
                name: name.to_owned(),
                presentation_type,
                definition,
                aspect: Some(aspect),
            });
        }
        written_pmi
    }

    fn write_diameter(&mut self, size: &TolerancedSize, aspect: RecordId) -> RecordId {
        let PartRecords { millimeter, context, .. } = self.part;
        let dimension = self.section.add(format!("DIMENSIONAL_SIZE({aspect},'diameter')"));
        let nominal = self.section.add(format!(
            "(LENGTH_MEASURE_WITH_UNIT()MEASURE_REPRESENTATION_ITEM()\
             MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimeter})\
             REPRESENTATION_ITEM('nominal value'))",
            format_real(size.nominal)
        ));
        let values =
            self.section.add(format!("SHAPE_DIMENSION_REPRESENTATION('',({nominal}),{context})"));
        self.section
            .add(format!("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION({dimension},{values})"));
        let (lower, upper) = (self.write_length(size.lower), self.write_length(size.upper));
        let range = self.section.add(format!("TOLERANCE_VALUE({lower},{upper})"));
        self.section.add(format!("PLUS_MINUS_TOLERANCE({range},{dimension})"));
        dimension
    }

    fn write_datum_system(&mut self, name: &str, datums: &[DatumReference]) -> RecordId {
        let shape = self.part.shape;
        let compartments = format_list(datums.iter().map(|reference| {
            let datum = self.datums[reference.datum_index];
            let modifiers = if reference.is_at_maximum_material {
                format!("(SIMPLE_DATUM_REFERENCE_MODIFIER({MMC_MODIFIER}))")
            } else {
                "$".to_owned()
            };
            self.section
                .add(format!("DATUM_REFERENCE_COMPARTMENT('',$,{shape},.F.,{datum},{modifiers})"))
        }));
        self.section.add(format!("DATUM_SYSTEM('{name} datums',$,{shape},.F.,{compartments})"))
    }

    fn write_axis_zone(&mut self, name: &str, zone: &AxisZone, target: RecordId) -> RecordId {
        let shape = self.part.shape;
        let system = self.write_datum_system(name, zone.datums);
        let diameter = self.write_length(zone.diameter);
        let tolerance = self.section.add_complex(vec![
            format!("GEOMETRIC_TOLERANCE('{name}','',{diameter},{target})"),
            format!("GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(({system}))"),
            format!("GEOMETRIC_TOLERANCE_WITH_MODIFIERS(({MMC_MODIFIER}))"),
            format!("{}_TOLERANCE()", name.to_uppercase()),
        ]);
        let form = self.section.add("TOLERANCE_ZONE_FORM('cylindrical or circular')");
        self.section.add(format!("TOLERANCE_ZONE('',$,{shape},.F.,({tolerance}),{form})"));
        tolerance
    }

    fn write_length(&mut self, digits: &str) -> RecordId {
        let value = with_decimal_point(digits);
        let unit = self.part.millimeter;
        self.section.add(format!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({value}),{unit})"))
    }
}
