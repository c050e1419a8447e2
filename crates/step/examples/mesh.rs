//! Times meshing on one thread, for `bench/run mesh`: `mesh FILE MILLIMETRES RADIANS`.
//!
//! Prints the median milliseconds, the faces and the triangles. Reading the file is left out.

use std::error::Error;
use std::time::{Duration, Instant};

use hextag_geometry::MeshTolerance;
use hextag_step::{StepFile, read_model_geometry};

const RUNS: usize = 5;

/// Linux's count of the time that this thread has run, which other work on the machine does not
/// lengthen.
fn processor_milliseconds() -> Option<f64> {
    // The count is brought up to date when the thread stops running.
    std::thread::sleep(Duration::from_millis(1));
    let counts = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(counts.split(' ').next()?.parse::<f64>().ok()? / 1e6)
}

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<_> = std::env::args().skip(1).collect();
    let [path, deviation, angle] = &args[..] else {
        return Err("usage: mesh FILE MILLIMETRES RADIANS".into());
    };
    let tolerance =
        MeshTolerance { max_deviation_mm: deviation.parse()?, max_angle_radians: angle.parse()? };
    let bodies = read_model_geometry(&StepFile::from_bytes(std::fs::read(path)?)?).bodies;
    let start = Instant::now();
    let now = || processor_milliseconds().unwrap_or_else(|| start.elapsed().as_secs_f64() * 1e3);
    let mut times = Vec::new();
    let mut faces = Vec::new();
    for _ in 0..RUNS {
        faces.clear();
        let before = now();
        faces.extend(bodies.iter().flat_map(|body| body.brep.tessellate(tolerance, 1).faces));
        times.push(now() - before);
    }
    times.sort_by(f64::total_cmp);
    let triangles: usize = faces.iter().map(|face| face.triangles.len()).sum();
    println!("{} {} {triangles}", times[RUNS / 2], faces.len());
    Ok(())
}
