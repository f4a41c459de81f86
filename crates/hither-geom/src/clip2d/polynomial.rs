//! Where a polynomial of low degree changes sign. Coefficients start with the constant.

/// Halving 0 to 1 this often leaves less than the spacing of `f64` near 1.
const BISECTIONS: u32 = 54;

/// The points from 0 to 1 at which the sign changes, in order.
pub(super) fn roots(coefficients: &[f64]) -> Vec<f64> {
    if coefficients.len() < 2 {
        return Vec::new();
    }
    let is_positive = |t: f64| coefficients.iter().rfold(0.0, |sum, c| sum * t + c) > 0.0;
    let derivative: Vec<f64> =
        coefficients[1..].iter().zip(1..).map(|(c, power)| c * f64::from(power)).collect();
    // Between one turning point and the next there is room for only one root.
    let turns = [&[0.0], &roots(&derivative)[..], &[1.0]].concat();
    let brackets = turns.array_windows().filter(|&&[a, b]| is_positive(a) != is_positive(b));
    let bisect = |&[mut low, mut high]: &[f64; 2]| {
        let starts_positive = is_positive(low);
        for _ in 0..BISECTIONS {
            let middle = low.midpoint(high);
            if is_positive(middle) == starts_positive { low = middle } else { high = middle }
        }
        high
    };
    brackets.map(bisect).collect()
}
