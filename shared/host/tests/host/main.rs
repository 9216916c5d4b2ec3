//! The host, against a plugin whose right output is obvious.

mod bars;
mod probe;
mod vst3;

use bitloam_host::{
    Audio, ChannelLayout, Event, Job, Lane, Library, Note, ParamId, Playback, Plugin, Render,
    Setup, Source, Transport, WavFile, phrase,
};
use std::panic::{AssertUnwindSafe, catch_unwind};

const BLOCKS: [&[usize]; 4] = [&[1], &[7], &[512], &[0, 33, 1, 0, 1115]];

fn probe(layout: ChannelLayout) -> Plugin {
    // SAFETY: the framework's own macro made the entry.
    let library = unsafe { Library::from_entry(&probe::clap_entry) }.unwrap();
    let mut plugin = library.create(&library.ids()[0]).unwrap();
    plugin.activate(Setup { layout, ..Setup::default() }).unwrap();
    plugin
}

fn count(frames: usize) -> Vec<f32> {
    (1..=frames).map(|frame| frame as f32).collect()
}

#[test]
fn latency_is_removed_and_the_tail_follows_the_input() {
    let mut expected = count(1024);
    expected.resize(1024 + probe::TAIL as usize, 0.0);
    for blocks in BLOCKS {
        let job = Job::with_tail().input(vec![count(1024)]).blocks(blocks);
        assert_eq!(job.render(&mut probe(ChannelLayout::STEREO)).unwrap()[0], expected);
    }
    let late = Job::frames(5).input(vec![count(5)]).keep_latency();
    assert_eq!(
        late.render(&mut probe(ChannelLayout::STEREO)).unwrap()[0],
        [0.0, 0.0, 0.0, 1.0, 2.0]
    );
}

#[test]
fn an_endless_tail_is_cut_after_ten_seconds() {
    let mut plugin = probe(ChannelLayout::STEREO);
    plugin.set("endless", "on").unwrap();
    let output = Job::with_tail().input(vec![count(10)]).render(&mut plugin).unwrap();
    assert_eq!(output[0].len(), 480_010);
}

#[test]
fn notes_and_the_sidechain_arrive_at_their_frames() {
    for blocks in BLOCKS {
        let notes = [Event::NoteOn(Note::key(60), 1.0).at(600), Event::Midi([0x90, 64, 1]).at(7)];
        let job = Job::frames(700).events(notes).sidechain(vec![vec![0.5; 2]]).blocks(blocks);
        let output = job.render(&mut probe(ChannelLayout::STEREO.with_sidechain())).unwrap();
        let marks: Vec<_> =
            output[0].iter().copied().enumerate().filter(|mark| mark.1 != 0.0).collect();
        assert_eq!(marks, [(0, 0.5), (1, 0.5), (7, 64.0), (600, 60.0)]);
    }
}

#[test]
fn automation_is_a_straight_line_whatever_the_blocks() {
    let renders = BLOCKS.map(|blocks| {
        let lane = Lane::gliding(ParamId::of("level"), vec![(100, 0.0), (1124, 1.0), (1124, 0.25)]);
        let job = Job::frames(1200).input(vec![vec![1.0; 1200]]).automate(lane).blocks(blocks);
        job.render(&mut probe(ChannelLayout::STEREO)).unwrap().remove(0)
    });
    assert!(renders.iter().all(|render| *render == renders[0]));
    let level = &renders[0];
    assert_eq!([level[0], level[100], level[640], level[1124]], [0.0, 0.0, 540.0 / 512.0, 0.5]);
}

#[test]
fn the_song_position_follows_tempo_changes_and_jumps() {
    for blocks in BLOCKS {
        let jump = Transport { tempo_bpm: 60.0, position_beats: 8.0, ..Transport::PLAYING };
        let job = Job::frames(2000).transport(1000, jump).blocks(blocks);
        let beats = job.render(&mut probe(ChannelLayout::STEREO)).unwrap().remove(1);
        assert!((beats[960] - 0.04).abs() < 1e-6 && (beats[1480] - 8.01).abs() < 1e-6);
    }
}

#[test]
fn state_and_typed_values_pass_through_the_plugin() {
    let (mut saved, mut loaded) = (probe(ChannelLayout::STEREO), probe(ChannelLayout::STEREO));
    saved.deactivate();
    saved.set("level", "0.5").unwrap();
    loaded.load_state(&saved.save_state().unwrap()).unwrap();
    assert_eq!(loaded.value(ParamId::of("level")), Some(0.25));
    assert_eq!(loaded.text_of(ParamId::of("endless"), 1.0).as_deref(), Some("On"));
    assert_eq!(loaded.params().len(), 3);
    assert!(loaded.set("lever", "1").is_err() && loaded.set("level", "loud").is_err());
    assert!(loaded.activate(Setup { layout: ChannelLayout::QUAD, ..Setup::default() }).is_err());
}

#[test]
fn an_unfinished_file_leaves_the_old_one_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("take.wav");
    std::fs::write(&path, "old").unwrap();
    WavFile::create(&path, 1, 48_000).unwrap().write(&[&[0.5]]).unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn the_phrase_is_near_minus_18_lufs_at_any_rate() {
    for rate_hz in [16_000, 48_000, 96_000] {
        let audio = phrase::audio(rate_hz.into());
        let mut meter = ebur128::EbuR128::new(2, rate_hz, ebur128::Mode::I).unwrap();
        meter.add_frames_planar_f32(&[&audio[0], &audio[1]]).unwrap();
        let loudness = meter.loudness_global().unwrap();
        assert!((loudness + 18.0).abs() < 0.5, "{loudness} LUFS at {rate_hz} Hz");
        assert!(audio.concat().iter().all(|sample| sample.abs() < 0.8));
    }
}

#[test]
fn a_render_reads_on_after_its_input_has_failed_once() {
    struct Stumbling(Playback, usize);
    impl Source for Stumbling {
        fn read(&mut self, frames: usize, block: &mut Audio) -> anyhow::Result<()> {
            self.1 += 1;
            anyhow::ensure!(self.1 != 2, "not ready");
            self.0.read(frames, block)
        }
    }
    let mut plugin = probe(ChannelLayout::STEREO);
    let job =
        Job::frames(20).blocks(&[8]).input_from(Stumbling(Playback::once(vec![count(20)]), 0));
    let (mut render, mut block) = (Render::new(job, &mut plugin).unwrap(), Audio::new());
    assert!(render.read(20, &mut block).is_err());
    render.read(20, &mut block).unwrap();
    assert_eq!(block[0], count(20));
}

#[test]
fn a_panic_beside_the_audio_thread_leaves_the_plugin_active() {
    let mut plugin = probe(ChannelLayout::STEREO);
    let fail = AssertUnwindSafe(|| plugin.in_parallel(|_| (), |_| panic!("on the main thread")));
    assert!(catch_unwind(fail).is_err());
    assert_eq!(Job::frames(5).input(vec![count(5)]).render(&mut plugin).unwrap()[0], count(5));
}

#[test]
fn a_draft_keeps_every_byte_and_writes_whole_pages() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bytes");
    let bytes: Vec<u8> = (0..1_000_003_u32).map(|at| (at % 251) as u8).collect();
    let (mut draft, mut written) = (bitloam_host::Draft::create(&path).unwrap(), 0);
    for length in [58, 32_768, 0, 400_000, 1, 131_072, 436_104] {
        draft.append(&bytes[written..][..length]).unwrap();
        written += length;
        assert_eq!(draft.writer.get_ref().metadata().unwrap().len() % 4096, 0, "at {written}");
    }
    draft.finish().unwrap();
    assert!(std::fs::read(path).unwrap() == bytes);
}
