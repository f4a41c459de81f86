//! Paper, units and scales, as they are typed.

use glam::DVec2;
use hither_geom::{DrawingScale, LengthUnit, Paper, Size};

#[test]
fn paper_is_read_by_name_or_size_and_spelt_to_read_back() {
    for (text, width, height) in [
        ("a4", 297.0, 210.0),
        ("A3-Portrait", 297.0, 420.0),
        ("letter landscape", 279.4, 215.9),
        ("300x200", 300.0, 200.0),
        ("10 x 5in", 254.0, 127.0),
    ] {
        let paper: Paper = text.parse().unwrap();
        assert_eq!(paper.millimeters(), DVec2::new(width, height));
        assert_eq!(paper.to_string().parse(), Ok(paper));
    }
    for text in ["", "a9", "a4-up", "0x5", "3x4yd", "nanxnan", "1e9x1", "é"] {
        assert_eq!(text.parse::<Paper>().unwrap_err().field, "paper", "{text}");
    }
    assert_eq!(Paper::A4.pixels(), Size::new(1188, 840));
    assert_eq!(Paper::A4.pixel_length(Size::new(100, 100)), 2.1);
    assert_eq!("in".parse().map(LengthUnit::millimeters), Ok(25.4));
}

#[test]
fn scales_are_ratios_and_round_down() {
    assert_eq!("1:2.5".parse().map(DrawingScale::ratio), Ok(0.4));
    for text in ["2", "1:0", "-1:-2", "1:inf", "nan:1", "1:2:3"] {
        assert!(text.parse::<DrawingScale>().is_err(), "{text}");
    }
    for (ratio, round) in [(1.0, "1:1"), (0.99, "1:1.5"), (0.0101, "1:100"), (47.0, "40:1")] {
        assert_eq!(DrawingScale::round_below(ratio).unwrap().to_string(), round);
    }
    assert!(
        [0.0, f64::INFINITY, f64::NAN].iter().all(|&it| DrawingScale::round_below(it).is_err())
    );
}
