//! Brings a recording to the counter's rate, alike on every system.

use crate::sinc::Sinc;

/// The first `count` samples at a rate that is `to / from` times as high. Around a `cycle` lies
/// itself, and around any other sound silence.
#[doc(hidden)]
pub fn resampled(
    sound: &[f32],
    [from, to]: [u32; 2],
    count: usize,
    is_cycle: bool,
) -> impl Iterator<Item = f32> {
    let filter = (from != to).then(|| {
        let sinc = Sinc::new(from.into(), to.into(), None);
        let (half, length) = (sinc.taps() as isize / 2, sound.len() as isize);
        let at = |frame: isize| {
            let frame = if is_cycle { frame.rem_euclid(length) } else { frame };
            sound.get(frame as usize).copied().unwrap_or(0.0)
        };
        (sinc, (1 - half..length + half).map(at).collect::<Vec<_>>())
    });
    let (from, to) = (u64::from(from), u64::from(to));
    (0..count as u64).map(move |index| match &filter {
        Some((sinc, padded)) => {
            sinc.read(&padded[(index * from / to) as usize..], index * from % to, to)
        }
        None => sound[index as usize],
    })
}
