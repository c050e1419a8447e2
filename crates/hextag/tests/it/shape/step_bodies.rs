//! STEP's tessellated shapes, faceted solids, voids, units and assemblies.

use std::f64::consts::PI;

use hextag_geometry::Vector;

use super::step_faces::can;
use super::step_text::*;
use super::{SurfaceCase, read};

/// The corner of a 1 × 2 × 3 box, whose area is 9 and volume 1.
const CORNERS: [Point; 4] = [ORIGIN, X, [0., 2., 0.], [0., 0., 3.]];

fn coordinates() -> String {
    item("COORDINATES_LIST", &["4", &list(CORNERS.map(|corner| list(corner.map(real))))])
}

fn facets(scale: f64, shift: f64) -> String {
    let corner = |i: usize| CORNERS[i].map(|x| x * scale + shift);
    let facet = |corners: [usize; 3]| item("FACE", &[&list([polygon(&corners.map(corner))])]);
    item("CLOSED_SHELL", &[&list([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]].map(facet))])
}

fn faceted() -> String {
    item("FACETED_BREP", &[&facets(1.0, 0.0)])
}

#[rustfmt::skip]
pub fn surface_cases() -> Vec<SurfaceCase> {
    let meshed = |kind, rest| item(kind, &[&coordinates(), rest]);
    let solid = |faces: &[&str], link: &str| item("TESSELLATED_SOLID", &[&list(faces), link]);
    let plain = meshed("TRIANGULATED_FACE", "4,(),$,(),((1,3,2),(1,2,4),(1,4,3),(2,3,4))");
    let base = meshed("TRIANGULATED_FACE", "3,((0.,0.,-1.)),$,(3,2,1),((1,2,3))");
    let fan = meshed("COMPLEX_TRIANGULATED_FACE", "4,(),$,(),(),((4,1,2,3,1))");
    let strip = meshed("COMPLEX_TRIANGULATED_SURFACE_SET", "4,(),(),((1,3,2,4,1,3)),()");
    let void = item("ORIENTED_CLOSED_SHELL", &["*", &facets(1.0, 0.1), ".F."]);
    let hollow = item("BREP_WITH_VOIDS", &[&facets(2.0, 0.0), &list([void])]);
    let centimeters = can(&upright("CYLINDRICAL_SURFACE", 0.0, "5."), true).replace(".MILLI.", ".CENTI.");
    vec![
        SurfaceCase::closed("triangles", part(&[&solid(&[&plain], "$")]), [9.0, 1.0]),
        SurfaceCase::closed("picked points and a fan", part(&[&solid(&[&base, &fan], "$")]), [9.0, 1.0]),
        SurfaceCase::closed("strip", part(&[&strip]), [9.0, 1.0]),
        SurfaceCase::closed("facets", part(&[&faceted()]), [9.0, 1.0]),
        SurfaceCase::closed("a solid beside its own mesh", part(&[&solid(&[&plain], &faceted()), &faceted()]), [9.0, 1.0]),
        SurfaceCase::closed("void", part(&[&hollow]), [45.0, 7.0]),
        SurfaceCase::closed("centimeters", centimeters, [13_000.0 * PI, 200_000.0 * PI]),
    ]
}

#[test]
fn meshes_facets_and_voids_have_their_area_and_side() {
    surface_cases().iter().for_each(SurfaceCase::check);
}

#[test]
fn a_body_that_cannot_be_drawn_is_named() {
    for kind in ["EXTRUDED_AREA_SOLID", "SOLID_REPLICA", "BLOCK", "SHELL_BASED_WIREFRAME_MODEL"] {
        let warnings = read(part(&[&item(kind, &["$"])])).unwrap().warnings;
        assert!(
            warnings.iter().any(|warning| warning.message().to_string().contains(kind)),
            "{kind}"
        );
    }
}

fn shifted(origin: Point) -> String {
    frame(origin, UP, X)
}

/// A quarter turn about Z, and 100 up.
fn turned() -> String {
    frame([0., 0., 100.], UP, [0., 1., 0.])
}

/// A subassembly has the part twice, raised by 1 and 10 apart along X. The root has the
/// subassembly, placed by [`turned`].
pub fn assembly(is_parent_first: bool) -> String {
    let (part, pair, root) =
        [faceted(), shifted(ORIGIN), turned()].map(|content| representation(&[&content])).into();
    let occurrence = |name: &str, parent: [&str; 3], child: [&str; 3]| {
        let [first, second] = if is_parent_first { [parent, child] } else { [child, parent] };
        let transformation = item("ITEM_DEFINED_TRANSFORMATION", &["''", first[2], second[2]]);
        let link = format!(
            "{{(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation})\
             SHAPE_REPRESENTATION_RELATIONSHIP())}}",
            first[1], second[1]
        );
        let (parent, child) = (definition(parent[0]), definition(child[0]));
        let usage = item("NEXT_ASSEMBLY_USAGE_OCCURRENCE", &[name, "''", &parent, &child, "$"]);
        let shape = item("PRODUCT_DEFINITION_SHAPE", &["''", &usage]);
        format!("{{CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({link},{shape})}}")
    };
    let (home, below) = (shifted(ORIGIN), shifted([0., 0., -1.]));
    let instances = [
        product("part", &part),
        product("pair", &pair),
        product("root", &root),
        occurrence("'a'", ["pair", &pair, &home], ["part", &part, &below]),
        occurrence("'b'", ["pair", &pair, &shifted([10., 0., 0.])], ["part", &part, &below]),
        occurrence("'c'", ["root", &root, &turned()], ["pair", &pair, &home]),
    ];
    file(&instances.concat())
}

/// The same as [`assembly`], written as mapped items.
pub fn mapped() -> String {
    let placed = |source: &str, from: Point, to: &str| {
        item("MAPPED_ITEM", &[&format!("{{REPRESENTATION_MAP({},{source})}}", shifted(from)), to])
    };
    let solid = representation(&[&faceted()]);
    let [a, b] = [ORIGIN, [10., 0., 0.]].map(|to| placed(&solid, [0., 0., -1.], &shifted(to)));
    part(&[&placed(&representation(&[&a, &b]), ORIGIN, &turned())])
}

#[test]
fn transforms_apply_from_the_part_to_the_root() {
    for text in [assembly(false), assembly(true), mapped()] {
        let shape = read(text).unwrap();
        assert_eq!(shape.warnings, []);
        let placed = shape.bodies.iter().flat_map(|body| &body.placements);
        let places: Vec<_> = placed
            .map(|placement| placement.transform_point(Vector([1., 2., 3.])).rounded_to_places(9).0)
            .collect();
        assert_eq!(places, [[-2., 1., 104.], [-2., 11., 104.]]);
    }
}

#[test]
fn a_circular_definition_is_reported() {
    let itself = |kind: &str, rest: &str| format!("#900={kind}('',{rest});\n#1=");
    let map = format!("{{REPRESENTATION_MAP({},#900)}}", shifted(ORIGIN));
    let within = representation(&[&item("MAPPED_ITEM", &[&map, &turned()])]);
    let looped = file(&product("part", &within));
    let record = looped.lines().find(|line| line.contains("=SHAPE_REPRESENTATION")).unwrap();
    for text in [
        part(&["#900"]).replace("#1=", &itself("TRIMMED_CURVE", "#900,(0.),(1.),.T.,.PARAMETER.")),
        shell(&[&face("#900", &[])]).replace("#1=", &itself("OFFSET_SURFACE", "#900,1.,.F.")),
        looped.replace("#900", record.split('=').next().unwrap()),
    ] {
        let warnings = read(&*text).unwrap().warnings;
        assert!(
            warnings.iter().any(|warning| warning.message().to_string().contains("itself")),
            "{text}"
        );
    }
}
