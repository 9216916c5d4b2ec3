//! The registers against their algebra.

use super::{RATE_HZ, Take, ensemble, live, register};
use crate::oscillator::Feedback;

fn prime_factors(mut number: u64) -> Vec<u64> {
    let (mut factors, mut divisor) = (Vec::new(), 2);
    while divisor * divisor <= number {
        if number.is_multiple_of(divisor) {
            factors.push(divisor);
            number /= divisor;
        } else {
            divisor += 1;
        }
    }
    factors.extend(Some(number).filter(|&rest| rest > 1));
    factors
}

/// Whether `order` is the least power of `base` that is 1.
fn has_order(base: u64, order: u64, multiply: impl Fn(u64, u64) -> u64) -> bool {
    let power = |exponent: u64| {
        (0..64).rev().fold(1, |power, bit| {
            multiply(multiply(power, power), if exponent >> bit & 1 == 1 { base } else { 1 })
        })
    };
    power(order) == 1 && prime_factors(order).iter().all(|prime| power(order / prime) != 1)
}

#[test]
fn each_maximal_mask_is_a_primitive_polynomial() {
    let is_primitive = |width: u32, taps: u32| {
        let polynomial = u64::from(taps) << 1 | 1;
        let multiply = |a: u64, b: u64| {
            (0..=width).rev().fold(0, |product: u64, bit| {
                let doubled = product << 1;
                doubled ^ ((doubled >> width) * polynomial) ^ ((b >> bit & 1) * a)
            })
        };
        taps >> (width - 1) == 1 && has_order(2, (1 << width) - 1, multiply)
    };
    for width in 1..=32 {
        assert!(is_primitive(width, Feedback::Linear.maximal_taps(width)), "width {width}");
    }
    assert!(!is_primitive(4, 0xF), "that polynomial has order 5");
}

#[test]
fn each_maximal_carry_mask_has_two_as_a_primitive_root() {
    for width in 2..=32 {
        let taps = Feedback::Carry.maximal_taps(width);
        let q = 2 * u64::from(taps) - 1;
        let multiply = |a, b| (u128::from(a) * u128::from(b) % u128::from(q)) as u64;
        assert!(taps >> (width - 1) == 1 && has_order(2, q - 1, multiply), "width {width}");
    }
}

#[test]
fn a_carry_register_is_the_2_adic_expansion_of_a_fraction() {
    for width in 2..=32 {
        let taps = Feedback::Carry.maximal_taps(width);
        let patch = live(register(Feedback::Carry, width, taps, 1), 0, 1, RATE_HZ);
        let [heard, _] = Take::raw(300).render(&mut ensemble(), |_| patch);
        // From the state 1, the bits are those of -taps / q, by long division from the low end.
        let (mut numerator, q) = (-i64::from(taps), 2 * i64::from(taps) - 1);
        for (step, sample) in heard.into_iter().enumerate() {
            let digit = numerator.rem_euclid(2);
            numerator = (numerator - digit * q) / 2;
            assert_eq!(sample > 0.0, digit == 1, "width {width}, step {step}");
        }
    }
}
