//! The colors of text, lines and backgrounds.

/// A color in the form `0xRRGGBB`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Color(pub u32);

impl Color {
    pub const BLACK: Self = Self(0);
    pub const WHITE: Self = Self(0xFFFFFF);

    pub(super) fn channels(self) -> [u8; 3] {
        let [_, channels @ ..] = self.0.to_be_bytes();
        channels
    }
}
