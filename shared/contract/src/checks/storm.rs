//! No panic, allocation or wild sample, whatever a host or a user can throw.
//!
//! Every test runs with the framework's allocation guard on, which aborts at the first allocation
//! on the audio thread. Set `BITLOAM_STORMS` for a longer run.

use crate::{Subject, run};
use bitloam_dsp::random::Random;
use bitloam_host::{Event, Expression, Format, Job, Note, ParamId, Setup, Timed, Transport};
use bitloam_shell::{Param, Patch};

const USUAL_STORMS: u64 = 12;
const GUSTS: usize = 4;
const GUST_S: f64 = 0.08;
const CONTROLLERS: [u8; 9] = [1, 6, 38, 64, 66, 74, 120, 121, 123];
const RATES_HZ: [f64; 8] =
    [8000.0, 11_025.0, 22_050.5, 44_100.0, 48_000.0, 96_000.0, 192_000.0, 384_000.0];

pub fn survives_a_storm(subject: &Subject) {
    let storms =
        std::env::var("BITLOAM_STORMS").map_or(USUAL_STORMS, |count| count.parse().unwrap());
    let patches: Vec<Patch> = subject.cases().into_iter().map(|(_, patch)| patch).collect();
    let layouts = subject.with(&[]).layouts();
    for seed in 0..storms {
        // Written at once, since the allocation guard leaves no chance to say it later.
        println!("storm {seed}");
        let mut storm = Storm { subject, random: Random::new(seed, 0), is_guarded: seed % 3 != 0 };
        let (rate_hz, layout) = (storm.pick(&RATES_HZ), storm.pick(&layouts));
        let setup = Setup { layout, ..subject.setup(rate_hz) };
        let mut plugin = subject.load(&storm.patch(&patches), setup);
        for _ in 0..GUSTS {
            let output = run(&mut plugin, storm.gust(setup));
            let highest = if storm.is_guarded { 1.0 } else { 1e6 };
            let wrong = output
                .iter()
                .flatten()
                .find(|it| it.is_nan() || it.is_subnormal() || it.abs() > highest);
            assert_eq!(wrong, None, "in storm {seed}");
            match storm.random.below(4) {
                0 => plugin.load_state_json(&storm.patch(&patches).to_state_json()).unwrap(),
                1 => plugin.processor().unwrap().reset(),
                _ => {}
            }
        }
    }
}

struct Storm<'a> {
    subject: &'a Subject,
    random: Random,
    /// Whether the settings are kept to those under which full scale is promised.
    is_guarded: bool,
}

impl Storm<'_> {
    fn pick<T: Clone>(&mut self, from: &[T]) -> T {
        from[self.random.below(from.len())].clone()
    }

    fn param(&mut self) -> Param {
        let info = self.subject.info;
        loop {
            let own = self.random.below(2) == 0;
            let param = self.pick(if own { info.about.params } else { &info.params });
            if !(self.is_guarded && ["gain", "mix", "bypass", "output"].contains(&param.id)) {
                return param;
            }
        }
    }

    fn position(&mut self) -> f32 {
        let anywhere = self.random.unit() as f32;
        self.pick(&[0.0, 1.0, anywhere, anywhere])
    }

    fn patch(&mut self, patches: &[Patch]) -> Patch {
        let mut patch = self.pick(patches);
        for _ in 0..self.random.below(60) {
            patch.set_position(&self.param(), self.position());
        }
        for route in 1..=4 {
            let (id, target) = (format!("adapt{route}_target"), self.param());
            patch.set(&id, target.id).or_else(|_| patch.set(&id, "")).unwrap();
            let signal = self.pick(&[
                "",
                "",
                "",
                "",
                "saw",
                "square",
                "rungler",
                "envelope2",
                "chance",
                "cc74",
            ]);
            // An effect refuses those of voices.
            _ = patch.set(&format!("adapt{route}_signal"), signal);
        }
        for (id, typed) in [("gain", "0"), ("output", "clean"), ("mix", "100")] {
            if self.is_guarded && self.subject.info.param(id).is_some() {
                patch.set(id, typed).unwrap();
            }
        }
        patch
    }

    fn event(&mut self, frames: usize) -> Timed {
        let [channel, key, value] = [3, 128, 128].map(|limit| self.random.below(limit) as u8);
        let (note, param) = (Note { channel: Some(channel), ..Note::key(key) }, self.param());
        // VST3 has no wildcards, and finds a note by its ID.
        let (note, off, tuned) = match self.subject.format() {
            Format::Clap => (note, Note { key: None, ..note }, Note::default()),
            _ => [Note { id: Some(u32::from(key % 8)), ..note }; 3].into(),
        };
        let event = match self.random.below(if self.subject.info.is_instrument { 13 } else { 4 }) {
            0..4 => self.subject.move_to(&param, self.position()),
            4 | 5 => Event::NoteOn(note, self.random.unit()),
            6 => Event::NoteOff(off),
            7 => Event::Midi([0xB0 | channel, self.pick(&CONTROLLERS), value]),
            9 => Event::Midi([0xB0 | channel, self.pick(&[6, 100, 101]), self.pick(&[0, 6, 127])]),
            10 => Event::Expression(
                tuned,
                self.pick(&[Expression::Volume, Expression::Pan]),
                self.random.between(-1.0, 5.0),
            ),
            11 if self.subject.format() == Format::Clap => {
                Event::ModulateNotes(off, ParamId::of(param.id), self.random.between(-1.0, 1.0))
            }
            8 => Event::Midi([self.pick(&[0xA0, 0xD0, 0xE0]) | channel, key, value]),
            _ => Event::Expression(tuned, Expression::Tuning, self.random.between(-120.0, 120.0)),
        };
        event.at(self.random.below(frames) as u64)
    }

    fn transport(&mut self) -> Transport {
        Transport {
            playing: self.random.below(4) != 0,
            tempo_bpm: self.pick(&[0.0, 5.0, 97.3, 120.0, 999.0]),
            signature: self.pick(&[(4, 4), (7, 8), (1, 32), (32, 1), (0, 0)]),
            position_beats: self.pick(&[-8.0, 0.0, 31.7, 1e6]),
        }
    }

    fn audio(&mut self, frames: usize) -> Vec<Vec<f32>> {
        let level = self.pick(&[0.0, 1e-38, 1e-20, 0.3, 0.3, 100.0, f32::MAX]);
        let mut noise: Vec<f32> =
            (0..frames).map(|_| level * self.random.between(-1.0, 1.0) as f32).collect();
        noise[self.random.below(frames)] = self.pick(&[0.0, 1.0, f32::NAN, f32::NEG_INFINITY]);
        vec![noise]
    }

    fn gust(&mut self, setup: Setup) -> Job<'static> {
        let frames = (GUST_S * setup.rate_hz) as usize;
        let blocks = [4, 100, 8192].map(|limit| self.random.below(limit));
        let events: Vec<Timed> = (0..self.random.below(80)).map(|_| self.event(frames)).collect();
        let mut job =
            (Job::frames(frames).keep_latency().blocks(&[blocks[0], blocks[1] + 1, blocks[2]]))
                .events(events)
                .input(self.audio(frames))
                .transport(0, self.transport())
                .transport(self.random.below(frames) as u64, self.transport());
        if setup.layout.sidechain {
            job = job.sidechain(self.audio(frames));
        }
        job
    }
}
