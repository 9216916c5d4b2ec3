//! Reading rules, rows, curves and waves.

use crate::additive::{Curve, Start, Totalistic, Wave};
use proptest::prelude::*;
use std::str::FromStr;

fn assert_refused<T: FromStr<Err = String>>(text: &str, cause: &str) {
    let message = text.parse::<T>().err().unwrap_or_else(|| panic!("{text:?} was accepted"));
    assert!(message.starts_with("expected ") && message.contains(cause), "{message}");
    assert!(message.len() < 200 && !message.contains('\n'));
}

#[test]
fn mistakes_say_what_is_expected_and_where() {
    assert_refused::<Totalistic>("010010230", "found 9");
    assert_refused::<Totalistic>("01001023021", "more than 10");
    assert_refused::<Totalistic>("0100102342", "digit 9 is '4'");
    assert_refused::<Start>("01x", "digit 3 is 'x'");
    assert_refused::<Start>(&"0".repeat(1025), "more than 1024");
    assert_refused::<Curve>("0.5", "found 1");
    assert_refused::<Curve>("0 1.5", "number 2 is '1.5'");
    assert_refused::<Curve>("0 NaN", "number 2");
    assert_refused::<Curve>(&"0 ".repeat(257), "more than 256");
    assert_refused::<Wave>("", "none other than 0");
    assert_refused::<Wave>("0 0", "none other than 0");
    assert_refused::<Wave>("1 inf", "number 2");
    assert_refused::<Wave>(&"saw".repeat(1000), "number 1 is 'sawsaw");
}

#[test]
fn lists_read_however_people_write_them() {
    for text in ["0 0.5 1", "\u{feff}0\r\n0.5\t1\r\n", "0,0.5,1", "0, 0.5, 1", "0 0,5 1", "0;0,5;1"]
    {
        assert_eq!(text.parse::<Curve>().unwrap().points(), [0.0, 0.5, 1.0], "{text:?}");
    }
    assert_eq!("2 −1 0 0".parse::<Wave>().unwrap().amplitudes(), [2.0, -1.0]);
    assert_eq!("\u{feff}01 2\r\n".parse::<Start>(), "012".parse());
    assert_eq!("00000 00013".parse(), Ok(Totalistic::from_number(7)));
}

proptest! {
    #![proptest_config(crate::testing::seeded())]

    #[test]
    fn any_text_is_refused_or_reads_back(text in "\\PC{0,30}|[0-3 ]{8,14}|[01 ,;.e−-]{0,12}|(0\\.[0-9]{1,9} ){0,270}") {
        if let Ok(rule) = text.parse::<Totalistic>() {
            prop_assert_eq!(rule.to_string().parse(), Ok(rule));
        }
        if let Ok(curve) = text.parse::<Curve>() {
            prop_assert!((0.0..=1.0).contains(&curve.at(0.37)));
            prop_assert_eq!(curve.to_string().parse(), Ok(curve));
        }
        if let Ok(wave) = text.parse::<Wave>() {
            prop_assert_eq!(wave.to_string().parse(), Ok(wave));
        }
        let is_row = text.chars().all(|mark| "0123\u{feff}".contains(mark) || mark.is_whitespace());
        prop_assert_eq!(text.parse::<Start>().is_ok(), is_row);
    }

    #[test]
    fn a_rule_is_its_number_in_base_four(number in 0..=Totalistic::LAST) {
        let text = Totalistic::from_number(number).to_string();
        prop_assert_eq!((text.len(), u32::from_str_radix(&text, 4)), (10, Ok(number)));
    }
}
