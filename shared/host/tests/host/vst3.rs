//! The VST3 side, against the framework's own wrapper. That plays a queue's corners as steps, and
//! so shows which were sent.

use bitloam_host::{ChannelLayout, Event, Job, Lane, Library, Note, ParamId, Plugin, Setup};

fn library() -> Library {
    // SAFETY: the framework's own macro made the factory.
    unsafe { Library::from_vst3_factory(crate::probe::GetPluginFactory().cast()) }.unwrap()
}

pub fn probe() -> Plugin {
    let mut plugin = library().create(&library().ids()[0]).unwrap();
    plugin
        .activate(Setup { layout: ChannelLayout::STEREO.with_sidechain(), ..Setup::default() })
        .unwrap();
    plugin
}

#[test]
fn the_factory_describes_its_class() {
    let info = library().vst3_info().unwrap().clone();
    assert_eq!((info.vendor.as_str(), info.classes[0].name.as_str()), ("Bitloam", "Probe"));
    assert_eq!(info.classes[0].subcategories, ["Fx", "Tools"]);
    assert_eq!(library().ids(), ["70726F62652070726F62652070726F62"]);
}

#[test]
fn a_job_gives_what_it_gives_through_clap() {
    let job = || {
        let events = [
            Event::NoteOn(Note::key(60), 1.0).at(600),
            Event::Midi([0x90, 64, 1]).at(7),
            Event::Param(ParamId::of("level"), 0.25).at(300),
            Event::Param(ParamId::of("level"), 1.0).at(512),
        ];
        Job::with_tail().input(vec![crate::count(700)]).sidechain(vec![vec![0.5; 2]]).events(events)
    };
    let through_clap =
        job().render(&mut crate::probe(ChannelLayout::STEREO.with_sidechain())).unwrap();
    assert_eq!(job().render(&mut probe()).unwrap()[0], through_clap[0]);
    assert!(job().events([Event::Choke(Note::key(60)).at(0)]).render(&mut probe()).is_err());
}

#[test]
fn a_line_goes_as_its_corners_and_the_ends_of_blocks() {
    let lane = Lane::gliding(ParamId::of("level"), vec![(100, 0.0), (1124, 1.0), (1124, 0.25)]);
    let job = Job::frames(2000).input(vec![vec![1.0; 2000]]).automate(lane);
    let mut steps: Vec<_> =
        job.render(&mut probe()).unwrap().remove(0).into_iter().enumerate().collect();
    steps.dedup_by_key(|step| step.1);
    let on_the_line = |frame: usize| (frame, (frame - 100) as f32 / 512.0);
    assert_eq!(
        steps,
        [(0, 0.0), on_the_line(511), on_the_line(1023), on_the_line(1123), (1124, 0.5)]
    );
}

#[test]
fn state_and_typed_values_pass_through_the_plugin() {
    let (mut saved, mut loaded) = (probe(), probe());
    saved.set("show", "2").unwrap();
    saved.deactivate();
    saved.set("level", "0.5").unwrap();
    loaded.load_state(&saved.save_state().unwrap()).unwrap();
    assert_eq!(["level", "show"].map(|id| loaded.value(ParamId::of(id))), [Some(0.25), Some(2.0)]);
    assert_eq!(loaded.params(), crate::probe(ChannelLayout::STEREO).params());
    assert!(loaded.activate(Setup { layout: ChannelLayout::QUAD, ..Setup::default() }).is_err());
}
