//! The same project gives the same sound, at any block size and sample rate.

use super::Faults;
use crate::measure::{Spectrum, difference, level_db, peak, power_db};
use crate::{RATE_HZ, Subject, frames, run};
use bitloam_dsp::random::Random;
use bitloam_host::{Event, Expression, Job, Note, Setup, Transport};

const CHANGING_BLOCKS: &[usize] = &[0, 1, 31, 33, 1115, 0, 7, 500, 2, 64];

const VOICE_STAGE_MOVES: [(u64, &str, &str); 7] = [
    (5003, "filter", "band"),
    (5407, "filter", "low12"),
    (6011, "cutoff", "900 Hz"),
    (6521, "resonance", "70 %"),
    (7001, "sweep", "-20"),
    (7507, "detune", "40"),
    (8009, "unison_spread", "30 %"),
];

/// Music with each of the plugin's own parameters moved at an odd frame, and a change of tempo.
pub(super) fn performance(subject: &Subject, seconds: f64) -> Job<'static> {
    let mut random = Random::new(1, 1);
    let length = frames(seconds);
    let params = subject.info.about.params.iter().chain(subject.info.param("seed"));
    let moves = params.map(|param| {
        let frame = length / 2 + random.below(length / 2);
        subject.move_to(param, random.unit() as f32).at(frame as u64)
    });
    let moves: Vec<_> = moves.collect();
    let stage = VOICE_STAGE_MOVES.iter().filter(|_| subject.info.has_voice_stage());
    let stage = stage.map(|(frame, id, typed)| subject.change(id, typed).at(*frame));
    let placed = Note { id: Some(5), ..Note::key(76) };
    let notes = [
        Event::NoteOn(Note::key(81), 0.7).at(1513),
        Event::NoteOff(Note::key(81)).at(1513),
        Event::NoteOn(placed, 0.5).at(2501),
        Event::Expression(placed, Expression::Pan, 0.9).at(3301),
        Event::Expression(placed, Expression::Volume, 0.4).at(3707),
        Event::NoteOff(placed).at(4409),
        Event::NoteOn(Note::key(48), 0.6).at(1001),
        Event::Midi([0xE0, 0, 90]).at(2003),
        Event::NoteOff(Note::key(64)).at(3005),
    ];
    let faster = Transport { tempo_bpm: 150.0, ..Transport::PLAYING.after(0.125) };
    (subject.music(seconds).events(moves).events(stage))
        .events(notes.into_iter().filter(|_| subject.info.is_instrument))
        .events([subject.change("gain", "-3 dB").at(4007)])
        .transport(frames(0.125) as u64, faster)
}

pub fn bounces_repeat_offline_and_live(subject: &Subject) {
    let mut faults = Faults::default();
    for (name, patch) in subject.cases() {
        let [bounce, live] = [true, false].map(|offline| {
            let setup = Setup { offline, ..subject.setup(RATE_HZ) };
            run(&mut subject.load(&patch, setup), subject.music(0.2))
        });
        faults.unless(bounce == live, format!("{name}: two renders differ"));
    }
}

pub fn block_size_does_not_matter(subject: &Subject) {
    let mut faults = Faults::default();
    for (index, (name, patch)) in subject.cases().into_iter().enumerate() {
        let usual = subject.render(&patch, performance(subject, 0.4));
        let sizes: &[&[usize]] = if index < 2 || name == "Voice" {
            &[CHANGING_BLOCKS, &[1], &[7], &[8192]]
        } else {
            &[CHANGING_BLOCKS]
        };
        for blocks in sizes {
            let cut = subject.render(&patch, performance(subject, 0.4).blocks(blocks));
            let apart = difference(&usual, &cut);
            let first = usual[0].iter().zip(&cut[0]).position(|(a, b)| (a - b).abs() > 1e-6);
            faults.unless(
                apart <= 1e-6,
                format!("{name}: {apart} apart from frame {first:?} in blocks of {blocks:?}"),
            );
        }
    }
}

pub fn automation_acts_at_its_own_sample(subject: &Subject) {
    let patch = subject.steady_with(&[]);
    let still = subject.render(&patch, subject.tone(0.3, RATE_HZ));
    for frame in [9600, 9613, 9631] {
        let job = subject.tone(0.3, RATE_HZ).events([subject.change("gain", "-20 dB").at(frame)]);
        let moved = subject.render(&patch, job);
        assert_eq!(still[0].iter().zip(&moved[0]).position(|(a, b)| a != b), Some(frame as usize));
    }
}

pub fn sample_rate_does_not_matter(subject: &Subject) {
    let mut faults = Faults::default();
    let measure = |patch, rate_hz: f64| {
        let output =
            run(&mut subject.load(patch, subject.setup(rate_hz)), subject.tone(1.0, rate_hz));
        let settled = &output[0][(0.5 * rate_hz) as usize..];
        assert!(peak(settled) > 1e-3, "next to no sound at {rate_hz} Hz");
        let envelope: Vec<f64> =
            output[0].chunks_exact((0.1 * rate_hz) as usize).map(level_db).collect();
        (Spectrum::of(settled, rate_hz), envelope)
    };
    let mut cases = vec![("steady", subject.steady_with(&[])), ("defaults", subject.patch(&[]))];
    if subject.info.has_voice_stage() {
        let swept = [("filter", "low24"), ("cutoff", "400"), ("resonance", "40"), ("sweep", "18")];
        cases.push(("filtered", subject.patch(&swept)));
    }
    for (name, patch) in &cases {
        let (usual, usual_envelope) = measure(patch, RATE_HZ);
        let low_db = |spectrum: &Spectrum| power_db(spectrum.power(20.0..2500.0));
        for rate_hz in [8000.0, 44_100.0, 96_000.0, 192_000.0, 384_000.0] {
            let (other, envelope) = measure(patch, rate_hz);
            let place = format!("{name} at {rate_hz} Hz");
            let apart_db = low_db(&other) - low_db(&usual);
            faults.unless(apart_db.abs() < 0.5, format!("{place}: level is off by {apart_db} dB"));
            let usual_hz = usual.strongest_hz(50.0..2500.0);
            let cents =
                1200.0 * (other.strongest_hz(usual_hz * 0.9..usual_hz * 1.1) / usual_hz).log2();
            faults.unless(cents.abs() < 2.0, format!("{place}: pitch is off by {cents} cents"));
            let above_db = power_db(other.power(22_500.0..rate_hz)) - low_db(&other);
            faults.unless(above_db < -60.0, format!("{place}: {above_db} dB lies above hearing"));
            if rate_hz > 40_000.0 {
                let floor_db = low_db(&usual) - 50.0;
                let agree = |a: &[f64], b: &[f64]| {
                    a.iter().zip(b).all(|(a, b)| (a.max(floor_db) - b.max(floor_db)).abs() < 1.5)
                };
                let (octaves, usual_octaves) = (other.octaves_db(), usual.octaves_db());
                faults.unless(
                    agree(&octaves, &usual_octaves),
                    format!("{place}: octaves {octaves:.1?}, not {usual_octaves:.1?}"),
                );
                faults.unless(
                    agree(&envelope, &usual_envelope),
                    format!("{place}: levels {envelope:.1?}, not {usual_envelope:.1?}"),
                );
            }
        }
    }
}
