//! Rewrites a binary DXF file as the text form, which has the same groups.

pub(crate) const SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// `groups` is the file after its signature. The text stops where they are cut off.
pub(crate) fn to_text(mut groups: &[u8]) -> Vec<u8> {
    // The first code is 0. Up to release 12 a code has one byte, and later it has two.
    let has_short_codes = groups.get(1) != Some(&0);
    let mut text = Vec::new();
    while let Some(code) = take_code(&mut groups, has_short_codes)
        && let Some(value) = take_value(&mut groups, code)
    {
        text.extend(format!("{code}\n").bytes());
        for byte in value {
            match byte {
                b'\n' => text.extend(b"^J"),
                _ => text.push(byte),
            }
        }
        text.push(b'\n');
    }
    text
}

fn take_bytes<const N: usize>(groups: &mut &[u8]) -> Option<[u8; N]> {
    let (bytes, remaining) = groups.split_first_chunk()?;
    *groups = remaining;
    Some(*bytes)
}

fn take_code(groups: &mut &[u8], has_short_codes: bool) -> Option<u16> {
    if has_short_codes {
        let [code] = take_bytes(groups)?;
        if code != u8::MAX {
            return Some(code.into());
        }
    }
    take_bytes(groups).map(u16::from_le_bytes)
}

/// The code gives the value's type, as the DXF reference's table of group code ranges says.
fn take_value(groups: &mut &[u8], code: u16) -> Option<Vec<u8>> {
    let number = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            f64::from_le_bytes(take_bytes(groups)?).to_string()
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(take_bytes(groups)?).to_string()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => {
            i32::from_le_bytes(take_bytes(groups)?).to_string()
        }
        160..=169 => i64::from_le_bytes(take_bytes(groups)?).to_string(),
        290..=299 => u8::from_le_bytes(take_bytes(groups)?).to_string(),
        310..=319 | 1004 => {
            let [length] = take_bytes(groups)?;
            *groups = groups.get(usize::from(length)..)?;
            String::new()
        }
        _ => {
            let length = groups.iter().position(|&byte| byte == 0)?;
            let text = groups[..length].to_vec();
            *groups = &groups[length + 1..];
            return Some(text);
        }
    };
    Some(number.into_bytes())
}
