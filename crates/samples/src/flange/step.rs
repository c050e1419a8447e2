//! The flange as STEP AP242.

mod display;
mod pmi;
mod records;
mod shape;

use super::design::Design;
use super::solid::Solid;
use super::{callouts, layout};
use records::{DataSection, RecordId};

/// The records of the part that the PMI and its presentation refer to.
struct PartRecords {
    /// The `PRODUCT_DEFINITION_SHAPE`.
    shape: RecordId,
    /// The representation that holds the solid.
    brep: RecordId,
    /// The faces, in the order of [`Solid::faces`].
    faces: Vec<RecordId>,
    origin: RecordId,
    context: RecordId,
    millimeter: RecordId,
}

pub fn write(design: &Design) -> String {
    let solid = Solid::from_design(design);
    let callouts = callouts::callouts(design);
    let mut section = DataSection::numbered_after(design.id_offset);
    let part = write_part(&mut section, design, &solid);
    let pmi_table = pmi::write(&mut section, &part, &solid, &callouts::features(design), &callouts);
    let annotations = layout::annotations(design, &callouts);
    display::write(&mut section, &part, &pmi_table, &annotations, &layout::saved_view(design));

    // The time is fixed so that the same design always gives the same bytes.
    format!(
        "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('{name} with PMI representation and presentation'),'2;1');
FILE_NAME('{number}','2025-01-01T00:00:00',(''),(''),'hextag-samples','hextag-samples','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF {{ 1 0 10303 442 1 1 4 }}'));
ENDSEC;
DATA;
{section}ENDSEC;
END-ISO-10303-21;
",
        name = design.name,
        number = design.number,
    )
}

fn write_part(section: &mut DataSection, design: &Design, solid: &Solid) -> PartRecords {
    let shape = write_product(section, design);
    let millimeter = section.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    let context = write_context(section, millimeter);
    let origin = section.add_placement([0.0; 3], records::Z_AXIS, records::X_AXIS);
    let (body, faces) = shape::write(section, design.name, solid);
    let brep = section.add(format!(
        "ADVANCED_BREP_SHAPE_REPRESENTATION('{}',({origin},{body}),{context})",
        design.name
    ));
    section.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{brep})"));
    PartRecords { shape, brep, faces, origin, context, millimeter }
}

/// Returns the product's shape.
fn write_product(
    section: &mut DataSection,
    Design { number, name, revision, .. }: &Design,
) -> RecordId {
    let application = section.add("APPLICATION_CONTEXT('managed model based 3d engineering')");
    section.add(format!(
        "APPLICATION_PROTOCOL_DEFINITION('international standard',\
         'ap242_managed_model_based_3d_engineering',2014,{application})"
    ));
    let discipline = section.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
    let product = section.add(format!("PRODUCT('{number}','{name}','',({discipline}))"));
    section.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
    let version = section.add(format!("PRODUCT_DEFINITION_FORMATION('{revision}','',{product})"));
    let stage = section
        .add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
    let definition = section.add(format!("PRODUCT_DEFINITION('design','',{version},{stage})"));
    section.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"))
}

fn write_context(section: &mut DataSection, millimeter: RecordId) -> RecordId {
    let radian = section.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    let steradian = section.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    let accuracy = section.add(format!(
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.000001),{millimeter},\
         'distance_accuracy_value','')"
    ));
    section.add(format!(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\
         GLOBAL_UNIT_ASSIGNED_CONTEXT(({millimeter},{radian},{steradian}))\
         REPRESENTATION_CONTEXT('','3D'))"
    ))
}
