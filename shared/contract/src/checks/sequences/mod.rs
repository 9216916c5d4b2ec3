//! Legal sequences of host calls, against a model of what the song holds.
//!
//! Set `BITLOAM_SEQUENCES` for a longer run.

mod verdicts;

use crate::{Subject, changed, run};
use bitloam_dsp::random::Random;
use bitloam_host::{BlockInput, ChannelLayout, Event, Note, Plugin, Setup, Transport};
use bitloam_shell::{Param, Patch};

const USUAL_SEQUENCES: u64 = 12;
const CALLS: usize = 40;
const RATES_HZ: [f64; 4] = [22_050.0, 44_100.0, 48_000.0, 96_000.0];
/// Notes end soon, and a held phrase is short and does not rot.
const BASE: [(&str, &str); 3] = [("release", "30 ms"), ("delay", "200 ms"), ("rot", "0")];
const HOLD_SWITCHES: [&str; 2] = ["hold", "freeze"];

pub fn any_sequence_of_host_calls_loses_nothing(subject: &Subject) {
    let count =
        std::env::var("BITLOAM_SEQUENCES").map_or(USUAL_SEQUENCES, |it| it.parse().unwrap());
    let switch = HOLD_SWITCHES.iter().find_map(|id| subject.info.param(id));
    let known: Vec<_> =
        BASE.into_iter().filter(|(id, _)| subject.info.param(id).is_some()).collect();
    let (base, layouts) = (subject.steady_with(&known), subject.create().layouts());
    for seed in 0..count {
        println!("sequence {seed}");
        // Other knobs could silence a phrase, so every third sequence turns them and holds none.
        let switch = switch.filter(|_| seed % 3 != 0);
        let song = Song { patch: base.clone(), has_phrase: false };
        let mut plugin = subject.create();
        plugin.load_state_json(&base.to_state_json()).unwrap();
        let saved = (plugin.save_state().unwrap(), song.clone());
        let (random, keys) = (Random::new(seed, 0), Vec::new());
        let mut host =
            Host { subject, layouts: &layouts, switch, random, plugin, song, saved, keys };
        host.catch_phrase();
        host.save();
        for _ in 0..CALLS {
            host.call();
            host.assert_settings();
        }
        host.release_keys();
        host.assert_phrase();
        host.reopen();
        host.assert_phrase();
    }
}

/// What must not be lost.
#[derive(Clone)]
struct Song {
    patch: Patch,
    has_phrase: bool,
}

struct Host<'a> {
    subject: &'a Subject,
    layouts: &'a [ChannelLayout],
    switch: Option<&'static Param>,
    random: Random,
    plugin: Plugin,
    song: Song,
    saved: (Vec<u8>, Song),
    keys: Vec<u8>,
}

impl Host<'_> {
    fn pick<T: Copy>(&mut self, from: &[T]) -> T {
        from[self.random.below(from.len())]
    }

    fn call(&mut self) {
        type Call = fn(&mut Host);
        let calls: [(&str, Call); 15] = [
            ("activate", |host| host.activate()),
            ("deactivate", |host| host.plugin.deactivate()),
            ("reset", |host| _ = host.plugin.processor().map(|it| it.reset())),
            ("stop", |host| _ = host.plugin.processor().map(|it| it.stop())),
            ("suspend", |host| host.ready().processor().unwrap().suspend().unwrap()),
            ("offline switch", |host| {
                let offline = !host.ready().setup().unwrap().offline;
                host.plugin.set_offline(offline).unwrap();
            }),
            ("save", |host| host.save()),
            ("load", |host| host.load()),
            ("reopen", |host| host.reopen()),
            ("damaged state", |host| {
                let bytes = &host.saved.0;
                assert!(host.plugin.load_state(&bytes[..bytes.len() / 2]).is_err());
            }),
            ("flush", |host| {
                let change = host.change();
                host.plugin.flush(&[change]).unwrap();
            }),
            ("text", |host| host.set_text()),
            ("play", |host| host.play()),
            ("play and release", |host| {
                host.play();
                host.release_keys();
            }),
            ("idle", |host| host.plugin.idle()),
        ];
        let (name, call) = self.pick(&calls);
        println!("  {name}");
        call(self);
        assert_eq!(bitloam_shell::engine_faults(), 0, "an engine panicked or lost its numbers");
    }

    fn activate(&mut self) {
        let (rate_hz, layout) = (self.pick(&RATES_HZ), self.pick(self.layouts));
        let (max_frames, offline) = (self.pick(&[512, 8192]), self.pick(&[false, true]));
        println!("    {rate_hz} Hz, {layout}");
        self.plugin.activate(Setup { rate_hz, max_frames, layout, offline }).unwrap();
    }

    /// The plugin, active and started.
    fn ready(&mut self) -> &mut Plugin {
        if self.plugin.setup().is_err() {
            self.activate();
        }
        self.plugin.processor().unwrap().start().unwrap();
        &mut self.plugin
    }

    fn save(&mut self) {
        self.saved = (self.plugin.save_state().unwrap(), self.song.clone());
    }

    fn load(&mut self) {
        self.plugin.load_state(&self.saved.0).unwrap();
        self.song = self.saved.1.clone();
    }

    fn reopen(&mut self) {
        self.save();
        self.plugin = self.subject.create();
        self.load();
    }

    fn set_text(&mut self) {
        let id = self.pick(&["adapt1_target", "adapt4_target"]);
        let text = self.pick(&["", "gain", self.subject.info.adapt_targets().next().unwrap().id]);
        self.plugin.set_text(id, text).unwrap();
        self.song.patch.set(id, text).unwrap();
    }

    /// Moves a parameter in the model, and returns the event that does so in the plugin.
    fn change(&mut self) -> Event {
        let is_free = |param: &&Param| match self.switch {
            _ if param.id.starts_with("adapt") => !param.id.ends_with("_source"),
            Some(_) => param.id == "seed",
            None => !["play", "release"].contains(&param.id),
        };
        let free: Vec<&Param> = self.subject.info.params.iter().filter(is_free).collect();
        let (param, position) = (self.pick(&free), self.random.unit() as f32);
        self.song.patch.set_position(param, position);
        self.subject.move_to(param, position)
    }

    /// One block, which may be empty, with events that may lie past its end. It has no input when
    /// there is a phrase, since a switch that had lost its own would catch that.
    fn send(&mut self, events: &[Event]) {
        let (frames, overrun) = (self.pick(&[0, 0, 1, 37, 512]), self.pick(&[0, 0, 700]));
        let mut times: Vec<usize> =
            events.iter().map(|_| self.random.below(frames.max(1) + overrun)).collect();
        times.sort();
        let events: Vec<_> =
            events.iter().zip(times).map(|(it, frame)| it.at(frame as u64)).collect();
        let transport = self.pick(&[None, Some(Transport::STOPPED), Some(Transport::PLAYING)]);
        println!("    {frames} frames, {events:?}");
        let input = [vec![if self.switch.is_some() { 0.0 } else { 0.3 }; 20]];
        let processor = self.ready().processor().unwrap();
        processor.allow_late_events();
        processor
            .process(&BlockInput {
                frames,
                input: &input,
                sidechain: &[],
                events: &events,
                transport,
            })
            .unwrap();
        assert!(processor.output().iter().flatten().all(|sample| sample.is_finite()));
    }

    fn play(&mut self) {
        let mut events: Vec<Event> = (0..self.random.below(4)).map(|_| self.change()).collect();
        let key = self.pick(&[48, 57, 64, 72]);
        if self.subject.info.is_instrument && !self.keys.contains(&key) {
            self.keys.push(key);
            events.push(Event::NoteOn(Note::key(key), 1.0));
        }
        self.send(&events);
    }

    fn catch_phrase(&mut self) {
        let Some(switch) = self.switch else { return };
        let rate_hz = self.ready().setup().unwrap().rate_hz;
        let on = self.subject.change(switch.id, "on").at((0.3 * rate_hz) as u64);
        run(&mut self.plugin, self.subject.tone(0.35, rate_hz).events([on]));
        self.song = Song {
            patch: changed(self.song.patch.clone(), &[(switch.id, "on")]),
            has_phrase: true,
        };
    }
}
