//! The fitted presets, made again from their sounds, and fitting in the editor.

use bitloam_contract::editor::{Subject, User};
use bitloam_dsp::math::{exp, sin};
use bitloam_dsp::random::Random;
use bitloam_gates::{FitOptions, Fitted};
use std::f64::consts::TAU;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// Half a second at 8,192 Hz: a sine that falls from 220 to 50 Hz, and a click of noise.
fn kick() -> Vec<f32> {
    let mut random = Random::new(1, 0);
    let sample = |frame: u32| {
        let time_s = f64::from(frame) / 8192.0;
        let turns = 50.0 * time_s + 170.0 * (1.0 - exp(-35.0 * time_s)) / 35.0;
        let click = random.between(-0.3, 0.3) * exp(-150.0 * time_s);
        (0.75 * sin(TAU * turns) * exp(-3.0 * time_s - 28.0 * time_s * time_s) + click) as f32
    };
    (0..4096).map(sample).collect()
}

/// One cycle of 110 Hz in 256 samples, through the three formants of "ah".
fn vowel() -> Vec<f32> {
    let level = |hz: f64| {
        let formant = |(centre_hz, gain): (f64, f64)| {
            gain / (1.0 + (hz - centre_hz) * (hz - centre_hz) / 9000.0)
        };
        30.0 / hz + [(700.0, 1.0), (1150.0, 0.6), (2650.0, 0.3)].map(formant).iter().sum::<f64>()
    };
    let sample = |frame: u32| {
        // Phases that rise with the square of the harmonic keep the peak low.
        let harmonic =
            |n: f64| level(110.0 * n) * sin(TAU * n * (f64::from(frame) / 256.0 + n / 37.0));
        (1..48).map(f64::from).map(harmonic).sum::<f64>() as f32 / 4.0
    };
    (0..256).map(sample).collect()
}

fn fitted(sound: &[f32], rate_hz: u32, max_gates: usize) -> Fitted {
    let mut options = FitOptions::default();
    (options.clock_hz, options.max_gates) = (Some(rate_hz), max_gates);
    options.fit(sound, rate_hz, |_| ControlFlow::Continue(())).unwrap()
}

fn write_wav(path: &Path, sound: &[f32], rate_hz: u32) {
    let mut file = bitloam_host::WavFile::create(path, 1, rate_hz).unwrap();
    file.write(&[sound]).unwrap();
    file.finish().unwrap();
}

/// It leaves each sound and its network in `target/tmp`.
#[test]
fn the_fitted_presets_are_made_again_from_their_sounds() {
    let cases = [("Fitted Kick", kick(), 8192, 1500), ("Fitted Vowel", vowel(), 28_160, 600)];
    let fits = cases.map(|(name, sound, rate_hz, max_gates)| {
        let fit = fitted(&sound, rate_hz, max_gates).fit;
        let path =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(name.to_lowercase().replace(' ', "-"));
        std::fs::create_dir_all(env!("CARGO_TARGET_TMPDIR")).unwrap();
        std::fs::write(path.with_extension("json"), fit.network.to_string()).unwrap();
        write_wav(&path.with_extension("wav"), &sound, rate_hz);
        (name, fit)
    });
    for (name, fit) in fits {
        let mut presets = bitloam_gates::info().factory_presets().map(Result::unwrap);
        let patch = presets.find(|preset| preset.name == name).unwrap().patch;
        let (_, text) = patch.settings().find(|(id, _)| *id == "network").unwrap();
        assert!(text.parse() == Ok(fit.network), "{name} is not the fit of its sound");
        assert!(fit.signal_to_error_db > 25.0, "{name}: {} dB", fit.signal_to_error_db);
    }
}

fn user_with_file(sound: &[f32]) -> (User, PathBuf) {
    let mut user = User::new(Subject::of::<bitloam_gates::Parts, _>());
    let path = user.folder.path().join("é hit.wav");
    write_wav(&path, sound, 8000);
    user.click("Fit a sound");
    (user, path)
}

fn open(user: &mut User, path: &Path) {
    user.click("Open WAV…");
    user.enter("File name", path.to_str().unwrap());
}

fn wait(user: &mut User) {
    for _ in 0..6000 {
        user.look();
        if user.find("Cancel fit").is_none() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    panic!("the fit does not end");
}

#[test]
fn the_editor_fits_a_file_unbent_and_in_one_step_to_undo() {
    let sound = &kick()[..1024];
    let (mut user, path) = user_with_file(sound);
    let bends = [
        ("variation", "9"),
        ("paint", "3=1"),
        ("tune", "tempo"),
        ("start", "50%"),
        ("spread", "40%"),
    ];
    bends.iter().for_each(|(id, typed)| user.given(id, typed));
    user.given("rhythm", "tempo");
    let before = user.remote.patch();
    user.enter("Most gates", "300");
    open(&mut user, &path);
    wait(&mut user);
    let wanted = fitted(sound, 8000, 300);
    let network = wanted.fit.network.to_string();
    assert!(user.remote.patch() == super::patch(&[("network", &network), ("clock", "8000")]));
    assert!(user.reads(&wanted.to_string()) && user.reads("é hit.wav"));
    user.click("Undo");
    assert!(user.remote.patch() == before);

    user.enter("Sample rate", "4 kHz");
    user.enter("Length", "0,064");
    user.click("Fit again");
    wait(&mut user);
    let network: bitloam_dsp::gates::Network = user.setting("network").parse().unwrap();
    assert_eq!((user.setting("clock").as_str(), network.inputs()), ("4 kHz", 8));
}

#[test]
fn a_cancelled_or_refused_fit_changes_nothing() {
    let (mut user, path) = user_with_file(&kick().repeat(16));
    let before = user.remote.patch();
    open(&mut user, &path);
    user.click("Cancel fit");
    assert!(user.reads("Cancelled") && user.find("Fit again").is_some());

    write_wav(&path, &[0.0; 900], 8000);
    open(&mut user, &path);
    wait(&mut user);
    assert!(user.reads("it is silent"));

    std::fs::write(&path, "not sound").unwrap();
    open(&mut user, &path);
    assert!(user.reads("expected a WAV file") && user.remote.patch() == before);
}

#[test]
fn closing_the_panel_cancels_its_fit() {
    let (mut user, path) = user_with_file(&kick().repeat(16));
    let before = user.remote.patch();
    open(&mut user, &path);
    user.click("Close");
    assert!(user.find("Open WAV…").is_none());
    user.click("Fit a sound");
    assert!(user.find("Cancel fit").is_none() && user.remote.patch() == before);
}

#[test]
fn a_fit_frees_the_network_from_routes_and_its_report_goes_with_it() {
    let (mut user, path) = user_with_file(&kick());
    for (route, target) in [("adapt1", "variation"), ("adapt2", "cutoff")] {
        user.given(&format!("{route}_source"), "key");
        user.given(&format!("{route}_target"), target);
    }
    user.enter("Most gates", "100");
    open(&mut user, &path);
    wait(&mut user);
    assert_eq!([1, 2].map(|route| user.setting(&format!("adapt{route}_target"))), ["", "cutoff"]);
    assert!(user.reads("dB of signal to error"));
    user.click("Undo");
    assert_eq!(user.setting("adapt1_target"), "variation");
    assert!(!user.reads("dB of signal to error"));
}

#[test]
fn the_start_of_a_long_file_is_fitted() {
    let (mut user, path) = user_with_file(&kick().repeat(17));
    user.enter("Most gates", "200");
    open(&mut user, &path);
    wait(&mut user);
    assert!(user.reads("1 s") && user.reads("dB of signal to error"));

    user.enter("Length", "0.25");
    open(&mut user, &path);
    wait(&mut user);
    assert!(user.reads("250 ms"), "a length that was asked for stands");
}

#[test]
fn a_dropped_sound_is_fitted_and_a_dropped_network_plays_unbent() {
    let sound = &kick()[..256];
    let (mut user, path) = user_with_file(sound);
    user.enter("Most gates", "100");
    user.click("Close");
    user.drop_files(&[&path]);
    wait(&mut user);
    assert_eq!(user.setting("network"), fitted(sound, 8000, 100).fit.network.to_string());

    user.given("variation", "9");
    user.given("paint", "3=1");
    let before = user.remote.patch();
    for name in ["notes.wav", "notes.json"] {
        user.drop_files(&[&user.file(name, "neither")]);
        assert!(user.reads(name) && user.remote.patch() == before);
    }
    user.drop_files(&[&user.file("network.txt", super::FOUR_TONES.1)]);
    assert!(user.remote.patch() == super::patch(&[super::FOUR_TONES, ("clock", "8000")]));
    user.click("Undo");
    assert!(user.remote.patch() == before);
}
