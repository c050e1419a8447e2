//! Points as the page's JSON has them.

use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Point2(pub [f64; 2]);

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Point3(pub [f64; 3]);

impl From<hextag_geometry::Vector> for Point3 {
    fn from(vector: hextag_geometry::Vector) -> Self {
        Self(vector.0)
    }
}
