//! Writing STEP files that hold only a shape.
//!
//! An instance is written in braces where it is used. Instances with the same text are merged,
//! so faces share edges.

pub type Point = [f64; 3];

pub const ORIGIN: Point = [0.0; 3];
pub const X: Point = [1.0, 0.0, 0.0];
pub const UP: Point = [0.0, 0.0, 1.0];

pub const MILLIMETERS: &str = "{(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((\
    {(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))},\
    {(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))}))REPRESENTATION_CONTEXT('',''))}";

/// An instance with no name.
pub fn item(kind: &str, attributes: &[&str]) -> String {
    format!("{{{kind}('',{})}}", attributes.join(","))
}

pub fn list<T: AsRef<str>>(members: impl IntoIterator<Item = T>) -> String {
    let members: Vec<_> = members.into_iter().map(|member| member.as_ref().to_owned()).collect();
    format!("({})", members.join(","))
}

pub fn real(number: f64) -> String {
    format!("{number:.15}")
}

pub fn point(position: Point) -> String {
    item("CARTESIAN_POINT", &[&list(position.map(real))])
}

pub fn direction(along: Point) -> String {
    item("DIRECTION", &[&list(along.map(real))])
}

pub fn frame(origin: Point, z: Point, x: Point) -> String {
    item("AXIS2_PLACEMENT_3D", &[&point(origin), &direction(z), &direction(x)])
}

/// A conic or an elementary surface about Z, at this height.
pub fn upright(kind: &str, height: f64, sizes: &str) -> String {
    item(kind, &[&frame([0.0, 0.0, height], UP, X), sizes])
}

pub fn line(start: Point, along: Point) -> String {
    item("LINE", &[&point(start), &item("VECTOR", &[&direction(along), "1."])])
}

pub fn edge(curve: &str, [start, end]: [Point; 2]) -> String {
    let vertex = |position| item("VERTEX_POINT", &[&point(position)]);
    item("EDGE_CURVE", &[&vertex(start), &vertex(end), curve, ".T."])
}

pub fn straight(start: Point, end: Point) -> String {
    edge(&line(start, [0, 1, 2].map(|i| end[i] - start[i])), [start, end])
}

/// A whole circle, counterclockwise about Z.
pub fn ring(radius: f64, height: f64) -> String {
    edge(&upright("CIRCLE", height, &real(radius)), [[radius, 0.0, height]; 2])
}

/// Each edge with whether the loop runs along it.
pub fn bound(edges: &[(&str, bool)]) -> String {
    let used = |&(edge, is_along): &(&str, bool)| {
        item("ORIENTED_EDGE", &["*,*", edge, if is_along { ".T." } else { ".F." }])
    };
    item("FACE_BOUND", &[&item("EDGE_LOOP", &[&list(edges.iter().map(used))]), ".T."])
}

pub fn polygon(corners: &[Point]) -> String {
    item("FACE_BOUND", &[&item("POLY_LOOP", &[&list(corners.iter().copied().map(point))]), ".T."])
}

pub fn face(surface: &str, bounds: &[&str]) -> String {
    item("ADVANCED_FACE", &[&list(bounds), surface, ".T."])
}

pub fn representation(items: &[&str]) -> String {
    item("SHAPE_REPRESENTATION", &[&list(items), MILLIMETERS])
}

pub fn definition(name: &str) -> String {
    let product = format!("{{PRODUCT('{name}','{name}','',())}}");
    item(
        "PRODUCT_DEFINITION",
        &["''", &item("PRODUCT_DEFINITION_FORMATION", &["''", &product]), "$"],
    )
}

pub fn product(name: &str, representation: &str) -> String {
    let shape = item("PRODUCT_DEFINITION_SHAPE", &["''", &definition(name)]);
    format!("{{SHAPE_DEFINITION_REPRESENTATION({shape},{representation})}}")
}

pub fn file(instances: &str) -> String {
    let (mut records, mut open) = (Vec::<String>::new(), vec![String::new()]);
    for character in instances.chars() {
        if character == '{' {
            open.push(String::new());
        } else if character == '}' {
            let record = open.pop().unwrap();
            let index = records.iter().position(|known| *known == record).unwrap_or_else(|| {
                records.push(record);
                records.len() - 1
            });
            *open.last_mut().unwrap() += &format!("#{}", index + 1);
        } else {
            open.last_mut().unwrap().push(character);
        }
    }
    let data: String =
        (1..).zip(records).map(|(id, record)| format!("#{id}={record};\n")).collect();
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));\n\
         ENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub fn part(items: &[&str]) -> String {
    file(&product("part", &representation(items)))
}

pub fn shell(faces: &[&str]) -> String {
    part(&[&item("SHELL_BASED_SURFACE_MODEL", &[&list([item("OPEN_SHELL", &[&list(faces)])])])])
}
