//! Holes and slots that are listed with more faces than an annotation is about.

use super::*;

const HOLE: &str = "CYLINDRICAL_SURFACE(@,4.)";
const CONE: &str = "CONICAL_SURFACE(@,4.,1.)";

type Point = [i32; 3];

/// The aspect `id` on a face within a polygon.
fn wall(id: u32, surface: &str, origin: Point, axis: Point, corners: &[Point]) -> String {
    let face = id * 100;
    let [geometry, usage, point, direction, placement, ring, bound] =
        std::array::from_fn(|i| face + 1 + i as u32);
    let numbers = |[x, y, z]: Point| format!("('',({x}.,{y}.,{z}.))");
    let (mut text, mut listed) = (String::new(), Vec::new());
    for (n, &corner) in (face + 10..).zip(corners) {
        text += &format!("#{n}=CARTESIAN_POINT{};\n", numbers(corner));
        listed.push(format!("#{n}"));
    }
    let (origin, axis, listed) = (numbers(origin), numbers(axis), listed.join(","));
    let surface = surface.replace('@', &format!("'',#{placement}"));
    text + &format!(
        "#{point}=CARTESIAN_POINT{origin};#{direction}=DIRECTION{axis};#{placement}=AXIS2_PLACEMENT_3D('',#{point},#{direction},$);
         #{ring}=POLY_LOOP('',({listed}));#{bound}=FACE_BOUND('',#{ring},.T.);#{geometry}={surface};
         #{face}=ADVANCED_FACE('',(#{bound}),#{geometry},.F.);#{id}=SHAPE_ASPECT('','',#11,.T.);
         #{usage}=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#{id},#12,#{face});\n"
    )
}

/// A slot 8 wide and 28 long: the walls `id` and `id + 1`, then its two ends.
fn slot(id: u32, x: i32) -> String {
    let side = |id, y: i32| {
        let corners = [[x, y, 0], [x + 20, y, 0], [x + 20, y, 10], [x, y, 10]];
        wall(id, "PLANE(@)", corners[0], [0, y - 100, 0], &corners)
    };
    let end = |id, x, tip| {
        let corners = [[x, 96, 0], [tip, 100, 0], [x, 104, 0], [x, 104, 10], [x, 96, 10]];
        wall(id, HOLE, [x, 100, 0], [0, 0, 1], &corners)
    };
    side(id, 104) + &side(id + 1, 96) + &end(id + 2, x, x - 4) + &end(id + 3, x + 20, x + 24)
}

/// The composite aspect `#60`.
fn composite(members: &[u32]) -> String {
    group(60, "COMPOSITE", "", members)
}

/// The aspect `#61`: the center of symmetry of `bases`.
fn center_of(bases: &[u32]) -> String {
    let relation =
        |base| format!("#61{base}0=SHAPE_ASPECT_DERIVING_RELATIONSHIP('','',#61,#{base});");
    "#61=CENTRE_OF_SYMMETRY('','',#11,.F.);".to_owned()
        + &bases.iter().map(relation).collect::<String>()
}

fn size(name: &str, value: &str) -> String {
    sized(&format!("DIMENSIONAL_SIZE(#60,'{name}')"), value)
}

fn distance(ends: &str, value: &str) -> String {
    sized(&format!("DIMENSIONAL_LOCATION('linear distance','',{ends})"), value)
}

/// The features of each instance, in the order of their names.
fn feature_names(records: &[&str]) -> Vec<String> {
    let placed = placed(&read(&records.concat()));
    let mut names: Vec<_> =
        placed.iter().map(|line| line.split_once(' ').unwrap().1.to_owned()).collect();
    names.sort();
    names
}

#[test]
fn a_size_pairs_planes_and_never_holes() {
    for name in ["depth", "thickness", "length"] {
        assert_eq!(
            feature_names(&[&composite(&[31, 32, 33]), &size(name, "10.")]),
            ["Hole 1", "Hole 2", "Hole 3"]
        );
    }
    assert_eq!(feature_names(&[&composite(&[20, 21]), &size("thickness", "10.")]), ["Width #2000"]);
}

#[test]
fn a_diameter_is_only_on_the_faces_that_have_it() {
    let counterbore = face(50, "", "CYLINDRICAL_SURFACE(@,7.)", 10, &[10, 14], 'F');
    for extra_face in
        [&face(50, "", CONE, 10, &[0], 'F'), &face(50, "", "PLANE(@)", 10, &[0], 'T'), &counterbore]
    {
        assert_eq!(
            feature_names(&[extra_face, &composite(&[31, 50, 32]), &size("diameter", "8.")]),
            ["Hole 1", "Hole 2"]
        );
    }
    assert_eq!(
        feature_names(&[&counterbore, &composite(&[31, 50]), &size("radius", "7.")]),
        ["Hole #5000"]
    );
    let stray = read(&(counterbore + &composite(&[32, 50]) + &size("diameter", "8.")));
    assert!(texts(&stray["warnings"], "message")[0].contains("were left out"));
}

#[test]
fn a_bottom_is_coaxial_with_its_hole_and_touches_it() {
    let position = composite(&[31, 50]) + &tolerance("POSITION", 60, "");
    for (surface, name) in [(CONE, "Cone #5000"), ("PLANE(@)", "Plane #5000")] {
        let instance_count =
            |x, z| feature_names(&[&face(50, "", surface, x, &[z], 'T'), &position]).len();
        assert_eq!(
            [instance_count(10, 0), instance_count(100, 0), instance_count(10, 30)],
            [1, 2, 2],
            "{name}"
        );
    }
}

#[test]
fn a_derived_axis_or_center_plane_keeps_its_pattern() {
    let position = center_of(&[60]) + &tolerance("POSITION", 61, "");
    let countersinks = face(50, "", CONE, 10, &[10], 'F') + &face(51, "", CONE, 20, &[10], 'F');
    assert_eq!(
        feature_names(&[&countersinks, &composite(&[31, 32, 50, 51]), &position]),
        ["Hole 1", "Hole 2"]
    );
    assert_eq!(
        feature_names(&[&slot(50, 0), &slot(54, 50), &composite(&[50, 51, 54, 55]), &position]),
        ["Slot #5000", "Slot #5400"]
    );
    assert_eq!(feature_names(&[&composite(&[20, 21]), &position]), ["Width #2000"]);
}

#[test]
fn a_round_ended_slot_is_one_instance() {
    let slots = slot(50, 0) + &slot(54, 50);
    for annotation in [
        tolerance("POSITION", 60, ""),
        size("length", "28."),
        size("thickness", "28."),
        size("width", "8."),
    ] {
        let all_faces = composite(&[50, 51, 52, 53, 54, 55, 56, 57]);
        assert_eq!(feature_names(&[&slots, &all_faces, &annotation]), ["Slot #5000", "Slot #5400"]);
        assert_eq!(
            feature_names(&[&slots, &composite(&[52, 53, 56, 57]), &annotation]),
            ["Slot #5200", "Slot #5600"]
        );
    }
    assert_eq!(
        feature_names(&[&slots, &composite(&[52, 53]), &size("radius", "4.")]),
        ["Cylinder #5200", "Cylinder #5300"]
    );
}

#[test]
fn a_derived_feature_is_one_end_of_a_distance() {
    assert_eq!(
        feature_names(&[&center_of(&[31, 32]), &distance("#61,#34", "25.")]),
        ["Group #3100 Hole 4"]
    );
    let offset = center_of(&[20])
        .replace("CENTRE_OF_SYMMETRY('','',#11,.F.)", "PARALLEL_OFFSET('','',#11,.F.,#62)");
    let bill = read(&(offset + &measure(62, "", "5.", 1) + &distance("#21,#61", "15.")));
    assert_eq!(column(&bill, "kind"), ["distance_between"]);
    assert!(texts(&bill["warnings"], "message")[0].contains("offset plane"));
    assert_eq!(feature_names(&[&center_of(&[31, 33]), &distance("#61,#32", "10.")]).len(), 2);
}

#[test]
fn the_stated_value_decides_the_pairs_of_a_distance() {
    let ends = composite(&[31, 32]) + &group(62, "COMPOSITE", "", &[33, 34]);
    assert_eq!(
        feature_names(&[&ends, &distance("#60,#62", "20.")]),
        ["Hole 1 Hole 3", "Hole 2 Hole 4"]
    );
}

#[test]
fn a_frame_is_repeated_only_with_a_size_on_just_its_feature() {
    let counts = |count, frame: String| {
        let bill = read(&(diameter(31) + &beside(100, &[count]) + &frame));
        list(&bill["characteristics"])
            .iter()
            .map(|row| list(&row["instances"]).len())
            .collect::<Vec<_>>()
    };
    assert_eq!(counts("1200X", tolerance("POSITION", 31, "")), [1200, 1200]);
    let both = group(60, "CONTINUOUS", "", &[31, 32]) + &tolerance("SURFACE_PROFILE", 60, "");
    assert_eq!(counts("4X", both).iter().sum::<usize>(), 4 + 1);
}

#[test]
fn half_a_hole_on_a_surface_that_is_not_read_has_a_warning() {
    const FREE_FORM: &str = "SURFACE_OF_LINEAR_EXTRUSION('',$,$)";
    const BROKEN: &str = "CYLINDRICAL_SURFACE('',#999999,4.)";
    let half = |id, surface, x, tip| {
        let corners = [[x, 96, 0], [tip, 100, 0], [x, 104, 0], [x, 104, 10], [x, 96, 10]];
        wall(id, surface, [x, 100, 0], [0, 0, 1], &corners)
    };
    let count_instances_and_warnings = |faces: &str, annotation: &str| {
        let bill = read(&[faces, &composite(&[70, 71]), annotation].concat());
        let warnings = texts(&bill["warnings"], "message");
        let matching =
            warnings.iter().filter(|message| message.contains("may be pieces of one feature"));
        (instances(&bill).len(), matching.count())
    };
    // The blend meets the first half along one edge only.
    let corners = [[50, 104, 0], [60, 104, 0], [60, 104, 10], [50, 104, 10]];
    let blend = wall(71, FREE_FORM, [0, 0, 0], [0, 0, 1], &corners);
    for annotation in [diameter(60), tolerance("POSITION", 60, "")] {
        for (first, second, expected) in [
            (HOLE, half(71, HOLE, 50, 54), (1, 0)),
            (HOLE, half(71, FREE_FORM, 50, 54), (2, 1)),
            (HOLE, half(71, BROKEN, 50, 54), (2, 1)),
            (FREE_FORM, half(71, FREE_FORM, 50, 54), (2, 1)),
            (HOLE, half(71, FREE_FORM, 80, 84), (2, 0)),
            (HOLE, blend.clone(), (2, 0)),
        ] {
            let faces = half(70, first, 50, 46) + &second;
            assert_eq!(
                count_instances_and_warnings(&faces, &annotation),
                expected,
                "{annotation}{faces}"
            );
        }
    }
}
