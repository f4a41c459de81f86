//! Colours: written in sRGB, mixed in linear light.

use hither_scene::Color;

#[test]
fn every_byte_survives_linear_light_and_text() {
    for byte in 0..=u8::MAX {
        let bytes = [byte, !byte, byte.wrapping_mul(7), byte];
        let color = Color::from_srgb8(bytes);
        assert_eq!(color.to_srgb8(), bytes);
        assert_eq!(color.to_string().parse(), Ok(color));
    }
}

#[test]
fn srgb_decodes_to_its_published_values() {
    for (byte, linear) in
        [(0, 0.0), (10, 0.003_035), (128, 0.215_861), (188, 0.502_886), (255, 1.0)]
    {
        assert!((Color::hex(byte).b - linear).abs() < 1e-6, "{byte}");
    }
}

#[test]
fn half_of_white_over_black_is_half_the_light() {
    assert_eq!(Color::WHITE.with_alpha(0.5).over(Color::BLACK).to_string(), "#bcbcbc");
    assert_eq!(Color::TRANSPARENT.over(Color::TRANSPARENT), Color::TRANSPARENT);
}

#[test]
fn light_out_of_range_is_clamped_when_it_is_written() {
    assert_eq!(Color::linear(7.0, -1.0, 0.0).to_srgb8(), [255, 0, 0, 255]);
}

#[test]
fn names_and_each_length_of_digits_are_read() {
    for (text, bytes) in [
        ("Tomato", [255, 99, 71, 255]),
        ("transparent", [0, 0, 0, 0]),
        ("#1aF", [0x11, 0xaa, 0xff, 255]),
        ("#1af8", [0x11, 0xaa, 0xff, 0x88]),
        ("#12345678", [0x12, 0x34, 0x56, 0x78]),
    ] {
        assert_eq!(text.parse().map(Color::to_srgb8), Ok(bytes));
    }
}

#[test]
fn anything_else_is_refused_with_the_nearest_name() {
    for text in ["", "#", "#12", "#12345", "#ggg", "#\u{e9}1", "#+1+2+3", "bead", "rgb(1, 2, 3)"] {
        assert!(text.parse::<Color>().is_err(), "{text}");
    }
    let message = "tomatoe".parse::<Color>().unwrap_err().to_string();
    assert_eq!(message, "`tomatoe` is not a colour; did you mean `tomato`?");
}
