//! The flange as STEP AP242.

mod display;
mod pmi;
mod records;
mod shape;

use super::design::Design;
use super::solid::Solid;
use super::{callouts, layout};
use records::{RecordId, Records};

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
    let mut file = Records::numbered_after(design.id_offset);
    let part = write_part(&mut file, design, &solid);
    let pmi_table = pmi::write(&mut file, &part, &solid, &callouts::features(design), &callouts);
    let annotations = layout::annotations(design, &callouts);
    display::write(&mut file, &part, &pmi_table, &annotations, &layout::view(design));

    // The time is fixed so that the same design always gives the same bytes.
    format!(
        "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('{name} with PMI representation and presentation'),'2;1');
FILE_NAME('{number}','2025-01-01T00:00:00',(''),(''),'hextag-samples','hextag-samples','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF {{ 1 0 10303 442 1 1 4 }}'));
ENDSEC;
DATA;
{file}ENDSEC;
END-ISO-10303-21;
",
        name = design.name,
        number = design.number,
    )
}

fn write_part(file: &mut Records, design: &Design, solid: &Solid) -> PartRecords {
    let shape = write_product(file, design);
    let millimeter = file.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    let context = write_context(file, millimeter);
    let origin = file.add_placement([0.0; 3], records::Z, records::X);
    let (body, faces) = shape::write(file, design.name, solid);
    let brep = file.add(format!(
        "ADVANCED_BREP_SHAPE_REPRESENTATION('{}',({origin},{body}),{context})",
        design.name
    ));
    file.add(format!("SHAPE_DEFINITION_REPRESENTATION({shape},{brep})"));
    PartRecords { shape, brep, faces, origin, context, millimeter }
}

/// Returns the product's shape.
fn write_product(file: &mut Records, Design { number, name, revision, .. }: &Design) -> RecordId {
    let application = file.add("APPLICATION_CONTEXT('managed model based 3d engineering')");
    file.add(format!(
        "APPLICATION_PROTOCOL_DEFINITION('international standard',\
         'ap242_managed_model_based_3d_engineering',2014,{application})"
    ));
    let discipline = file.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
    let product = file.add(format!("PRODUCT('{number}','{name}','',({discipline}))"));
    file.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
    let version = file.add(format!("PRODUCT_DEFINITION_FORMATION('{revision}','',{product})"));
    let stage =
        file.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
    let definition = file.add(format!("PRODUCT_DEFINITION('design','',{version},{stage})"));
    file.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"))
}

fn write_context(file: &mut Records, millimeter: RecordId) -> RecordId {
    let radian = file.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    let steradian = file.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    let accuracy = file.add(format!(
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.000001),{millimeter},\
         'distance_accuracy_value','')"
    ));
    file.add(format!(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\
         GLOBAL_UNIT_ASSIGNED_CONTEXT(({millimeter},{radian},{steradian}))\
         REPRESENTATION_CONTEXT('','3D'))"
    ))
}
