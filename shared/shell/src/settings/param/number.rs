//! Decimal numbers as people write them.

/// The nearest decimal with so many significant digits.
pub(super) fn round_to_digits(value: f64, digits: i32) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    round_to_places(value, digits - 1 - magnitude(value))
}

/// The nearest decimal with so many places after the point, which may be fewer than none.
pub(super) fn round_to_places(value: f64, places: i32) -> f64 {
    let scale = (0..places.abs().min(60)).fold(1.0, |scale, _| scale * 10.0);
    // Adding zero turns -0 into 0.
    0.0 + if places >= 0 {
        (value * scale).round() / scale
    } else {
        (value / scale).round() * scale
    }
}

/// The power of ten of the first digit.
pub(super) fn magnitude(value: f64) -> i32 {
    bitloam_dsp::math::log10(value.abs()).floor() as i32
}

/// Splits lower-case text without spaces into what its number could mean, likeliest first, and
/// what follows it. `1,500` is either fifteen hundred or one and a half.
pub(super) fn split_number(text: &str) -> (Vec<f64>, &str) {
    if let Some(digits) = text.strip_prefix("0x") {
        return (u32::from_str_radix(digits, 16).map(f64::from).into_iter().collect(), "");
    }
    let bytes = text.as_bytes();
    let in_number = |at: usize| match bytes[at] {
        b'0'..=b'9' | b'.' | b',' | b'+' | b'-' => true,
        b'e' => matches!(bytes.get(at + 1), Some(b'0'..=b'9' | b'+' | b'-')),
        _ => false,
    };
    let (number, rest) =
        text.split_at((0..bytes.len()).find(|&at| !in_number(at)).unwrap_or(bytes.len()));
    let with_marks = |group: char, point: char| {
        let (whole, fraction) = number.split_once(point).unwrap_or((number, ""));
        let mut groups = whole.trim_start_matches(['+', '-']).split(group);
        let first = groups.next().unwrap_or_default();
        let starts_well = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let grouped_well = groups.all(|digits| starts_well && digits.len() == 3);
        let plain = number.replace(group, "").replace(point, ".");
        plain.parse::<f64>().ok().filter(|_| grouped_well && !fraction.contains(group))
    };
    // A lone point is always a decimal point.
    let is_plain = !number.contains(',') && number.matches('.').count() < 2;
    let readings = [with_marks(',', '.'), with_marks('.', ',').filter(|_| !is_plain)];
    (readings.into_iter().flatten().filter(|number| number.is_finite()).collect(), rest)
}
