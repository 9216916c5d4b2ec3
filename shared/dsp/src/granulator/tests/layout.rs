//! Where the bands lie.

use crate::granulator::{Band, BandLayout, Bands, MAX_BANDS, Spacing};
use proptest::prelude::*;

fn centres(spacing: Spacing, cells: usize, low_hz: f64, high_hz: f64) -> Vec<u32> {
    let layout = BandLayout { cells, spacing, low_hz, high_hz, bandwidth: 1.0 };
    let bands = layout.bands(&"500:5 70:7 9000:9".parse().unwrap());
    bands.iter().map(|band| band.centre_hz.round() as u32).collect()
}

#[test]
fn each_spacing_puts_its_bands_where_it_should() {
    assert_eq!(centres(Spacing::Log, 4, 100.0, 800.0), [100, 200, 400, 800]);
    assert_eq!(centres(Spacing::Log, 4, 800.0, 100.0), [800, 400, 200, 100]);
    assert_eq!(centres(Spacing::Linear, 4, 100.0, 700.0), [100, 300, 500, 700]);
    assert_eq!(centres(Spacing::Harmonic, 8, 110.0, 440.0), [110, 220, 330, 440]);
    assert_eq!(centres(Spacing::Custom, 2, 1.0, 2.0), [500, 70]);
    assert_eq!(centres(Spacing::Custom, 8, 1.0, 2.0), [500, 70, 9000]);
    let a_minor_triad = Spacing::Scale { key: 9, degrees: 0b1000_1001 };
    assert_eq!(centres(a_minor_triad, 32, 220.0, 530.0), [220, 262, 330, 440, 523]);
    assert_eq!(centres(a_minor_triad, 3, 220.0, 530.0), [220, 330, 523]);
    assert_eq!(centres(a_minor_triad, 4, 230.0, 240.0), [262]);
}

#[test]
fn band_text_is_read_as_people_write_it_or_refused_with_the_cause() {
    let bands: Bands = "\u{feff}440:20, 1.5kHz:0,1K;\r\n80Hz:4.5".parse().unwrap();
    assert_eq!(bands.to_string(), "440:20 1500:100 80:4.5");
    let bands: Bands = "220:10,440:20 1,500:2,5,".parse().unwrap();
    assert_eq!(bands.to_string(), "220:10 440:20 1500:2.5");
    let cause = |text: &str| text.parse::<Bands>().unwrap_err();
    assert!(cause("440:20 880").starts_with("band 2: write centre:width"));
    assert!(cause("220:10,5,440:20").contains("put spaces between"));
    assert!(cause("440:0").contains("width must be from 1 to 24000 Hz"));
    assert!(cause("nan:5").contains("centre must be"));
    assert!(cause("a:5").contains("centre is not a number"));
    assert!(cause(&"99:9 ".repeat(MAX_BANDS + 1)).contains("at most 128"));
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn any_text_is_refused_or_reads_back(
        text in "([0-9]{2,4}[.,]?[0-9]?:[1-9][0-9.e-]{0,2}k?[ ,;]{1,2}){0,6}|[0-9: \\PC]{0,20}"
    ) {
        if let Ok(bands) = text.parse::<Bands>() {
            prop_assert_eq!(bands.to_string().parse(), Ok(bands));
            for band in bands.iter() {
                prop_assert_eq!(Band::new(band.centre_hz.into(), band.width_hz.into()), *band);
            }
        }
    }
}
