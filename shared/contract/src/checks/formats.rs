//! VST3 beside CLAP.

use super::Faults;
use super::sameness::performance;
use crate::measure::{difference, peak, sine};
use crate::{RATE_HZ, Subject, changed, frames, run};

const MONO: u64 = 1 << 19;
const STEREO: u64 = 0x3;
/// Front and rear pairs.
const QUAD: u64 = 0x33;

pub fn both_formats_give_the_same_samples(clap: &Subject, vst3: &Subject) {
    let mut faults = Faults::default();
    let mut cases = vst3.cases();
    if !clap.info.is_instrument {
        let route = [("adapt1_from", "sidechain"), ("adapt1_depth", "-30 %")];
        cases.push(("sidechain".into(), changed(clap.adapted(clap.patch(&[])), &route)));
    }
    for ((name, patch), rate_hz) in cases.into_iter().zip([RATE_HZ, 44_100.0].into_iter().cycle()) {
        let [through_clap, through_vst3] = [clap, vst3].map(|subject| {
            let mut job = performance(subject, 0.4);
            if !subject.info.is_instrument {
                job = job.sidechain(vec![sine(330.0, 0.3, RATE_HZ, frames(0.2))]);
            }
            run(&mut subject.load(&patch, subject.setup(rate_hz)), job)
        });
        let apart = difference(&through_clap, &through_vst3);
        faults.unless(apart == 0.0, format!("{name}: {apart} apart at {rate_hz} Hz"));
        faults
            .unless(peak(&through_clap.concat()) > 0.0, format!("{name}: only silence to compare"));
    }
}

pub fn buses_read_back_as_they_were_asked_for(subject: &Subject) {
    let mut wishes: Vec<(Vec<u64>, u64)> = Vec::new();
    if subject.info.is_instrument {
        wishes.extend([MONO, STEREO].map(|output| (Vec::new(), output)));
    } else {
        for sidechain in [MONO, STEREO] {
            let mains = [(MONO, MONO), (MONO, STEREO), (STEREO, STEREO)];
            wishes.extend(mains.map(|(input, output)| (vec![input, sidechain], output)));
        }
    }
    if subject.info.about.has_quad_output {
        wishes.extend([STEREO, QUAD].map(|input| (vec![input, STEREO], QUAD)));
    }
    let (mut faults, mut plugin) = (Faults::default(), subject.create());
    let plugin = plugin.vst3().unwrap();
    let input_count = if subject.info.is_instrument { 0 } else { 2 };
    assert_eq!(plugin.inputs().len(), input_count);
    for (inputs, output) in wishes {
        let list_or_null = Some(&inputs[..]).filter(|list| !list.is_empty());
        let wish = format!("{inputs:x?} in and {output:x} out");
        faults
            .unless(plugin.arrange(list_or_null, &[output]).is_ok(), format!("{wish} is refused"));
        for (buses, asked) in [(plugin.inputs(), inputs), (plugin.outputs(), vec![output])] {
            let read: Vec<_> =
                buses.iter().map(|bus| (bus.speakers, bus.channels, bus.is_main)).collect();
            let expected = asked
                .iter()
                .zip([true, false])
                .map(|(&speakers, is_main)| (speakers, speakers.count_ones() as usize, is_main));
            faults.unless(expected.eq(read), format!("{wish} reads back as {buses:x?}"));
        }
    }
    // Whatever the plugin falls back on, its buses stay, and agree with themselves.
    let surround = 0x3F;
    assert!(plugin.arrange(Some(&vec![surround; input_count]), &[surround]).is_err());
    _ = plugin.arrange(Some(&[STEREO]), &[STEREO]);
    assert_eq!((plugin.inputs().len(), plugin.outputs().len()), (input_count, 1));
    for bus in [plugin.inputs(), plugin.outputs()].concat() {
        assert_eq!(bus.speakers.count_ones() as usize, bus.channels);
    }
}
