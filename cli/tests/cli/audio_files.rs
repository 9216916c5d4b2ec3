//! Audio as people really have it. With `mix=0%`, what comes out is what was read.

use crate::sandbox::{Sandbox, Take, distance, peak, sine};

/// Half a second at 44.1 kHz of [`tone`], as FFmpeg encodes it.
const FLAC: &[u8] = include_bytes!("files/tone.flac");
const MP3: &[u8] = include_bytes!("files/tone.mp3");
const OGG: &[u8] = include_bytes!("files/tone.ogg");
const FRAMES: usize = 22_050;

fn tone() -> [Vec<f32>; 2] {
    [sine(441.0, 0.5, 44_100, FRAMES), sine(882.0, 0.25, 44_100, FRAMES)]
}

fn read(bytes: &[u8]) -> Take {
    let sandbox = Sandbox::new();
    sandbox.put("Café loop.dat", bytes);
    sandbox.render("crusher -i Café~loop.dat --set mix=0% --set clock=48k")
}

fn assert_is_tone(name: &str, bytes: &[u8], tolerance: f32) {
    let take = read(bytes);
    assert_eq!((take.rate_hz, take.channels.len()), (44_100, 2), "{name}");
    for (found, expected) in take.channels.iter().zip(tone()) {
        assert!(distance(found, &expected) <= tolerance, "{name}: {}", distance(found, &expected));
        assert_eq!(peak(&found[FRAMES..]), 0.0, "{name} has something after its end");
    }
}

fn samples<const N: usize>(encode: impl Fn(f32) -> [u8; N]) -> Vec<u8> {
    let [left, right] = tone();
    left.into_iter().zip(right).flat_map(<[f32; 2]>::from).flat_map(encode).collect()
}

fn pcm16() -> Vec<u8> {
    samples(|sample| ((sample * 32_768.0) as i16).to_le_bytes())
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

fn format(tag: u16, bits: u16) -> Vec<u8> {
    let frame_bytes = 2 * bits.div_ceil(8);
    let rates = [44_100, 44_100 * u32::from(frame_bytes)].map(u32::to_le_bytes).concat();
    let words = |words: [u16; 2]| words.map(u16::to_le_bytes).concat();
    chunk(b"fmt ", &[words([tag, 2]), rates, words([frame_bytes, bits])].concat())
}

fn wav(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE", &chunks.concat()[..]].concat())
}

fn plain_wav() -> Vec<u8> {
    wav(&[format(1, 16), chunk(b"data", &pcm16())])
}

fn with_lengths(mut wav: Vec<u8>, total: u32, data: u32) -> Vec<u8> {
    let at = wav.windows(4).position(|id| id == b"data").unwrap() + 4;
    wav[4..8].copy_from_slice(&total.to_le_bytes());
    wav[at..at + 4].copy_from_slice(&data.to_le_bytes());
    wav
}

fn aiff() -> Vec<u8> {
    let chunk = |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_be_bytes(), body].concat();
    let rate = b"\x40\x0E\xAC\x44\0\0\0\0\0\0";
    let common = [b"\0\x02", &(FRAMES as u32).to_be_bytes()[..], b"\0\x10", rate].concat();
    let sound = [vec![0; 8], samples(|sample| ((sample * 32_768.0) as i16).to_be_bytes())].concat();
    chunk(b"FORM", &[b"AIFF".to_vec(), chunk(b"COMM", &common), chunk(b"SSND", &sound)].concat())
}

#[test]
fn every_depth_of_wav_reads_to_its_own_precision() {
    let whole = |sample: f32| ((sample * 2f32.powi(31)) as i32).to_le_bytes();
    let depths = [
        (1, 8, samples(|sample| [(sample * 128.0 + 128.0) as u8]), 1.0 / 127.0),
        (1, 12, pcm16(), 4e-5),
        (1, 16, pcm16(), 4e-5),
        (1, 20, samples(|sample| *whole(sample).last_chunk::<3>().unwrap()), 2e-7),
        (1, 24, samples(|sample| *whole(sample).last_chunk::<3>().unwrap()), 2e-7),
        (1, 32, samples(whole), 1e-9),
        (3, 32, samples(f32::to_le_bytes), 0.0),
        (3, 64, samples(|sample| f64::from(sample).to_le_bytes()), 0.0),
    ];
    for (tag, bits, data, tolerance) in depths {
        assert_is_tone(
            &format!("{bits} bits"),
            &wav(&[format(tag, bits), chunk(b"data", &data)]),
            tolerance,
        );
    }
}

#[test]
fn untidy_wav_headers_read_like_a_plain_one() {
    let (format, data) = (format(1, 16), chunk(b"data", &pcm16()));
    let (list, odd) = (chunk(b"LIST", b"INFOINAM\xFF\0\0\0broken"), chunk(b"bext", &[0x7F; 603]));
    let long_lengths = chunk(b"ds64", &[0, 4 * FRAMES as u64, 0, 0].map(u64::to_le_bytes).concat());
    let mut rf64 =
        with_lengths(wav(&[long_lengths, format.clone(), data.clone(), odd.clone()]), !0, !0);
    rf64[..4].copy_from_slice(b"RF64");
    let files = [
        ("extra chunks", wav(&[odd.clone(), format.clone(), list, data.clone(), odd])),
        ("format last", wav(&[data, format])),
        ("from a pipe", with_lengths(plain_wav(), !0, !0)),
        ("from SoX's pipe", with_lengths(plain_wav(), 0x7FFF_F024, 0x7FFF_F000)),
        ("from a recorder that stopped", with_lengths(plain_wav(), 36, 0)),
        ("wrong total", with_lengths(plain_wav(), 36, 4 * FRAMES as u32)),
        ("RF64", rf64),
    ];
    let plain = read(&plain_wav());
    for (name, bytes) in files {
        assert!(read(&bytes) == plain, "{name}");
    }
}

#[test]
fn other_formats_read_in_time_and_without_padding() {
    assert_is_tone("AIFF", &aiff(), 4e-5);
    assert_is_tone("FLAC", FLAC, 4e-5);
    assert_is_tone("tagged FLAC", &[FLAC, b"TAG", &[0; 125]].concat(), 4e-5);
    let ape = [&b"APETAGEX\xD0\x07\0\0\x20"[..], &[0; 19]].concat();
    assert_is_tone("FLAC with an APE tag", &[FLAC, &ape].concat(), 4e-5);
    assert_is_tone("MP3", MP3, 0.03);
    assert_is_tone("Ogg", OGG, 0.03);
}

#[test]
fn joined_files_are_read_one_after_the_other() {
    for (name, file) in [("FLAC", FLAC), ("Ogg", OGG)] {
        let (once, twice) = (read(file), read(&file.repeat(2)));
        assert!(twice.channels[0][FRAMES..] == once.channels[0], "{name}");
        assert!(twice.channels[1][..FRAMES] == once.channels[1][..FRAMES], "{name}");
    }
}

#[test]
fn a_stretch_of_a_flac_stream_gives_its_whole_frames() {
    const FLAC_FRAME: usize = 4608;
    let first = FLAC.windows(2).position(|mark| mark == b"\xFF\xF8").unwrap();
    let (whole, stretch) = (read(FLAC), read(&FLAC[first + 9..FLAC.len() - 9]));
    let (found, rest) = stretch.channels[0].split_at(3 * FLAC_FRAME);
    assert!(*found == whole.channels[0][FLAC_FRAME..4 * FLAC_FRAME] && peak(rest) == 0.0);
}

#[test]
fn a_mask_says_where_channels_are_folded_to_and_is_kept() {
    let sandbox = Sandbox::new();
    let put = |mask: u32, levels: [f32; 4]| {
        let words =
            |words: &[u16]| words.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<_>>();
        let format = [
            words(&[0xFFFE, 4]),
            [48_000, 768_000].map(u32::to_le_bytes).concat(),
            words(&[16, 32, 22, 32]),
            mask.to_le_bytes().into(),
            b"\x03\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71".into(),
        ];
        let data = levels.map(f32::to_le_bytes).concat().repeat(9);
        sandbox.put("in.wav", wav(&[chunk(b"fmt ", &format.concat()), chunk(b"data", &data)]));
    };
    let folded = |mask: u32| {
        put(mask, [0.0, 0.0, 0.5, 0.0]);
        let sides = sandbox.render("crusher -i in.wav --set mix=0 --channels 2").channels;
        [sides[0][0], sides[1][0]]
    };
    let (quad, four_zero) = (0x33, 0x107);
    assert!(matches!(folded(quad), [0.1..0.5, 0.0]));
    assert!(matches!(folded(four_zero), [left @ 0.1..0.5, right] if left == right));
    sandbox.render("crusher -i in.wav");
    assert_eq!(sandbox.bytes("take.wav")[40..44], four_zero.to_le_bytes());
}

#[test]
fn up_to_64_channels_are_read_whole() {
    let sandbox = Sandbox::new();
    for count in [24, 36, 64] {
        let channels: Vec<_> = (1..=count).map(|n| vec![n as f32 / 128.0; 99]).collect();
        sandbox.put_audio("in.wav", 48_000, &channels);
        let take = sandbox.render("crusher -i in.wav --set mix=0 --seconds 2ms");
        assert!(take.channels.iter().map(|it| it[95]).eq(channels.iter().map(|it| it[95])));
    }
    sandbox.put_audio("in.wav", 48_000, &vec![vec![0.0; 9]; 65]);
    sandbox.refuses("render crusher -i in.wav -o out.wav", "the limit is 64");
}

#[test]
fn empty_cut_off_and_foreign_files_are_refused() {
    let half = |bytes: &[u8]| bytes[..bytes.len() / 2].to_vec();
    let flipped = |bytes: &[u8]| {
        let mut bytes = bytes.to_vec();
        *bytes.iter_mut().nth_back(1000).unwrap() ^= 0x10;
        bytes
    };
    let files = [
        (Vec::new(), "empty"),
        (b"just words".repeat(50), "not WAV, AIFF"),
        (b"MThd\0\0\0\x06\0\0\0\x01\0\x60".into(), "--midi"),
        (wav(&[format(1, 16), chunk(b"data", &[])]), "no audio"),
        (plain_wav()[..30].into(), "cut off"),
        (half(&plain_wav()), "cut off"),
        (half(&aiff()), "cut off"),
        (half(FLAC), "cut off"),
        (half(MP3), "cut off"),
        (MP3.repeat(2), "joined"),
        (plain_wav().repeat(2), "joined"),
        (flipped(FLAC), "damaged"),
        (flipped(OGG), "damaged"),
        (OGG[..OGG.len() - 100].into(), "cut off"),
    ];
    let sandbox = Sandbox::new();
    sandbox.put("out.wav", "an earlier take");
    for (index, (bytes, words)) in files.iter().enumerate() {
        sandbox.put(&format!("{index}.wav"), bytes);
        sandbox.refuses(&format!("render crusher -i {index}.wav -o out.wav"), words);
    }
}

#[test]
fn every_channel_of_a_surround_file_is_processed_in_its_place() {
    let sandbox = Sandbox::new();
    for count in [1, 3, 6] {
        let channels: Vec<_> =
            (1..=count).map(|n| sine(200.0 * n as f32, 0.3, 48_000, 4800)).collect();
        sandbox.put_audio("in.wav", 48_000, &channels);
        let take = sandbox
            .render("crusher -i in.wav --set order=8 --set clock=dsd64 --set rot=0 --set drive=0");
        assert_eq!(take.channels.len(), count);
        for (found, expected) in take.channels.iter().zip(&channels) {
            let error = distance(&found[500..], &expected[500..4300]);
            assert!(error > 0.0 && error < 0.03, "{count} channels: {error}");
        }
    }
}

#[test]
fn channels_are_folded_or_repeated_on_request() {
    let sandbox = Sandbox::new();
    let firsts = |input: &[f32], channels: usize| -> Vec<f32> {
        sandbox.put_audio(
            "in.wav",
            48_000,
            &input.iter().map(|&level| vec![level; 9]).collect::<Vec<_>>(),
        );
        let take = sandbox.render(&format!("crusher -i in.wav --set mix=0 --channels {channels}"));
        take.channels.iter().map(|channel| channel[0]).collect()
    };
    assert_eq!(firsts(&[0.5], 2), [0.5, 0.5]);
    assert_eq!(firsts(&[0.5, 0.25], 1), [0.375]);
    let centre = 0.5 / (2.0 + 2f32.sqrt());
    assert!(distance(&firsts(&[0.0, 0.0, 0.5, 0.9, 0.0, 0.0], 2), &[centre; 2]) < 1e-6);
}

#[test]
fn another_rate_keeps_pitch_level_and_timing() {
    let sandbox = Sandbox::new();
    for (from_hz, to_hz) in [(44_100, 48_000), (96_000, 44_100), (8000, 22_050)] {
        sandbox.put_audio("in.wav", from_hz, &[sine(1000.0, 0.5, from_hz, from_hz as usize / 2)]);
        let take = sandbox
            .render(&format!("crusher -i in.wav --set mix=0 --set clock=48k --rate {to_hz}"));
        let (frames, found) = (to_hz as usize / 2, &take.channels[0]);
        let expected = sine(1000.0, 0.5, to_hz, frames);
        assert!(distance(&found[2000..], &expected[2000..frames - 2000]) < 1e-4, "{from_hz} Hz");
        assert!(peak(&found[frames - 20..frames]) > 0.4 && peak(&found[frames..]) == 0.0);
    }
}

#[test]
fn a_sidechain_at_another_rate_is_heard_at_its_own_pitch() {
    let sandbox = Sandbox::new();
    sandbox.put_audio("in.wav", 48_000, &[vec![0.0; 12_000]]);
    sandbox.put_audio("side.wav", 22_050, &vec![sine(500.0, 0.5, 22_050, 11_025); 2]);
    let sound = "--set logic=mean --set operand=sidechain --set order=2 --set clock=dsd64 --set rot=0 --set drive=0 --set idle=run";
    let take =
        sandbox.render(&format!("crusher -i in.wav --sidechain side.wav --seconds 0.25 {sound}"));
    let expected = sine(500.0, 0.25, 48_000, 12_000);
    assert!(distance(&take.channels[0][4000..], &expected[4000..]) < 0.03);
}

#[test]
fn both_sides_of_a_sidechain_reach_a_mono_input() {
    let sandbox = Sandbox::new();
    let (silence, tone) = (vec![0.0; 12_000], sine(500.0, 0.5, 48_000, 12_000));
    sandbox.put_audio("in.wav", 48_000, std::slice::from_ref(&silence));
    sandbox.put_audio("left.wav", 48_000, &[tone.clone(), silence.clone()]);
    sandbox.put_audio("right.wav", 48_000, &[silence, tone]);
    let sound = "--set logic=mean --set operand=sidechain --set idle=run --seconds 0.25";
    for channels in [1, 2] {
        let line = format!("crusher -i in.wav --channels {channels} {sound}");
        let take = |side| sandbox.render(&format!("{line} --sidechain {side}.wav"));
        assert!(take("left") == take("right") && take("left") != sandbox.render(&line));
    }
}
