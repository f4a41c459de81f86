//! Bytes to text, in whichever encoding an editor or exporter chose.

use std::borrow::Cow;

/// How many bytes are looked at to recognise UTF-16 that has no byte-order mark.
const SAMPLE: usize = 512;

/// Windows-1252 from 0x80 to 0x9f. Every other byte is the code point of the same number.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Reads UTF-8, UTF-16 or, failing those, Windows-1252, and drops any byte-order mark. Line ends
/// stay as they are. UTF-8 is borrowed; broken UTF-16 becomes U+FFFD, for a parser to point at.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(order) = utf16_order(bytes) {
        return utf16(bytes, order).into();
    }
    let mut bytes = bytes;
    // A tool that does not know the mark keeps it, and adds its own.
    while let Some(rest) = bytes.strip_prefix("\u{feff}".as_bytes()) {
        bytes = rest;
    }
    str::from_utf8(bytes).map_or_else(|_| windows_1252(bytes).into(), Cow::from)
}

/// How to join each pair of bytes, if they are UTF-16.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let pairs = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>().0;
    let orders: [fn([u8; 2]) -> u16; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    // Every format here is mostly ASCII, which leaves every other byte zero.
    orders.into_iter().find(|unit| {
        let ascii = pairs.iter().filter(|&&pair| (1..0x80).contains(&unit(pair))).count();
        pairs.first().is_some_and(|&pair| unit(pair) == 0xfeff) || ascii * 4 > pairs.len()
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let units = pairs.iter().map(|&pair| unit(pair)).skip_while(|&unit| unit == 0xfeff);
    let characters = char::decode_utf16(units).map(Result::ok).chain(odd_byte.iter().map(|_| None));
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn windows_1252(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(character).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "o Tür – 5 €\r\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for mark in ["", "\u{feff}", "\u{feff}\u{feff}"] {
            let marked = format!("{mark}{TEXT}");
            assert!(matches!(decode(marked.as_bytes()), Cow::Borrowed(TEXT)));
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = marked.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), TEXT);
            }
        }
        assert_eq!(decode(b"o T\xfcr \x96 5 \x80\r\n"), TEXT);
    }

    #[test]
    fn half_a_utf16_unit_is_not_dropped() {
        assert_eq!(decode(b"\xff\xfe1\x002"), "1\u{fffd}");
    }
}
