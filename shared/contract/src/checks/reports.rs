//! The tail and the latency are true whenever a host may ask, and not only after a block.

use super::Faults;
use crate::{RATE_HZ, Subject, run};
use bitloam_host::{BlockInput, Format, Plugin, Setup, Tail, Told};
use bitloam_shell::Patch;
use bitloam_shell::common::ROUTES;

fn play_silence(plugin: &mut Plugin) {
    plugin
        .processor()
        .unwrap()
        .process(&BlockInput { frames: 64, ..BlockInput::default() })
        .unwrap();
}

/// Adapt moves the tail as the sound goes on, which cannot be known beforehand.
fn without_adapt(mut patch: Patch) -> Patch {
    ROUTES.iter().for_each(|route| patch.set_position(&route.source, 0.0));
    patch
}

pub fn the_tail_is_true_between_blocks(subject: &Subject) {
    let (mut faults, setup) = (Faults::default(), subject.setup(44_100.0));
    let mut running = subject.load(&subject.patch(&[]), setup);
    for (name, patch) in subject.cases() {
        let (patch, mut reports) = (without_adapt(patch), Vec::new());
        let mut plugin = subject.create();
        plugin.load_state_json(&patch.to_state_json()).unwrap();
        if subject.format() == Format::Vst3 {
            plugin.prepare(setup).unwrap();
            reports.push(("after setupProcessing", plugin.tail()));
        }
        plugin.activate(setup).unwrap();
        reports.push(("before the first block", plugin.tail()));
        reports.push(("on the audio thread", plugin.processor().unwrap().tail()));
        play_silence(&mut plugin);
        let truth = plugin.tail();
        assert_ne!(truth, Tail::Frames(0), "{name}: even the guard has a tail");
        plugin.processor().unwrap().stop();
        reports.push(("after a stop", plugin.tail()));
        plugin.processor().unwrap().start().unwrap();
        reports.push(("after a start", plugin.tail()));

        play_silence(&mut running);
        running.load_state_json(&patch.to_state_json()).unwrap();
        reports.push(("after a load", running.tail()));

        let (mut texts_only, mut changes) = (patch.clone(), Vec::new());
        for param in &subject.info.params {
            texts_only.set_position(param, param.default_position());
            changes.push(subject.move_to(param, patch.position(param)));
        }
        let mut flushed = subject.load(&texts_only, setup);
        flushed.flush(&changes).unwrap();
        reports.push(("after a flush", flushed.tail()));
        for (when, tail) in reports {
            faults.unless(tail == truth, format!("{name}: {tail:?} {when}, not {truth:?}"));
        }
    }
}

pub fn latency_is_known_at_once_and_asks_for_no_restart(subject: &Subject) {
    let mut faults = Faults::default();
    for rate_hz in [RATE_HZ, 96_000.0] {
        let (mut plugin, mut reports) = (subject.create(), Vec::new());
        let setup = Setup { offline: false, ..subject.setup(rate_hz) };
        if subject.format() == Format::Vst3 {
            plugin.prepare(setup).unwrap();
            reports.push(("after setupProcessing", plugin.latency()));
        }
        plugin.activate(setup).unwrap();
        reports.push(("before the first block", plugin.latency()));
        for offline in [true, false] {
            run(&mut plugin, subject.tone(0.01, rate_hz));
            plugin.idle();
            plugin.set_offline(offline).unwrap();
            reports.push(("after an offline switch", plugin.latency()));
        }
        run(&mut plugin, subject.tone(0.01, rate_hz));
        plugin.idle();
        let truth = plugin.latency();
        plugin.processor().unwrap().stop();
        reports.push(("after a stop", plugin.latency()));
        for (when, latency) in reports {
            faults.unless(latency == truth, format!("{latency} frames {when}, not {truth}"));
        }
        for (told, _) in plugin.take_told() {
            // CLAP's news of the latency is part of activation; VST3's asks for another.
            let is_restart = told == Told::Restart
                || (told == Told::LatencyChanged && subject.format() == Format::Vst3);
            faults.unless(!is_restart, format!("{told:?} at {rate_hz} Hz"));
        }
    }
}
