//! Files that FFmpeg writes, and ours as it reads them.
#![cfg(unix)]

use crate::sandbox::{Sandbox, Take, distance, peak, sine, tone_and_rest};

const FRAMES: usize = 96_000;
/// The fourth channel of a surround file is the LFE.
const TONES_HZ: [f32; 8] = [300.0, 500.0, 700.0, 60.0, 1100.0, 1300.0, 1700.0, 1900.0];

fn ffmpeg(sandbox: &Sandbox, arguments: &str) {
    let output = sandbox.shell(&format!("ffmpeg -nostdin -y -v error {arguments}"));
    assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
}

fn decoded(sandbox: &Sandbox, name: &str, options: &str) -> Take {
    ffmpeg(sandbox, &format!("-i {name} {options} -c:a pcm_f32le theirs.wav"));
    sandbox.take("theirs.wav")
}

fn read(sandbox: &Sandbox, name: &str) -> Take {
    sandbox.render(&format!("crusher -i {name} --set bypass=on"))
}

fn tones(channels: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    let tones: Vec<_> =
        TONES_HZ[..channels].iter().map(|&hz| sine(hz, 0.3, 48_000, FRAMES)).collect();
    sandbox.put_audio("in.wav", 48_000, &tones);
    sandbox
}

#[test]
#[ignore = "needs FFmpeg"]
fn ffmpeg_writes_files_that_we_read_whole() {
    for (channels, encoding) in [
        (6, "-c:a libvorbis -f ogg x"),
        (8, "-af channelmap=channel_layout=7.1 -c:a libvorbis -f ogg x"),
        (2, "-c:a flac -f ogg x"),
        (2, "-q:a 2 -f mp3 - >x"),
        (2, "-f aiff - >x"),
        (2, "-f flac - >x"),
        (2, "-f caf - >x"),
        (2, "-f w64 - >x"),
        (2, "-c:a pcm_s24le -f wav - >x"),
        (2, "-c:a aac -f ipod x"),
        (1, "-af channelmap=channel_layout=mono:map=0 -c:a aac -movflags faststart -f mp4 x"),
        (2, "-c:a aac -f adts x"),
        (2, "-c:a alac -f ipod x"),
        (6, "-c:a alac -f ipod x"),
        (2, "-c:a alac -f caf x"),
        (6, "-c:a pcm_f32be -f caf x"),
        (2, "-c:a pcm_mulaw -f caf x"),
        (2, "-c:a pcm_alaw -f aiff x"),
        (6, "-c:a pcm_f64le -f w64 x"),
        (2, "-c:a adpcm_ms -f wav x"),
    ] {
        let sandbox = tones(channels);
        ffmpeg(&sandbox, &format!("-i in.wav {encoding}"));
        let is_lossy =
            ["vorbis", "mp3", "aac", "law", "adpcm"].iter().any(|it| encoding.contains(it));
        let expected = if is_lossy { decoded(&sandbox, "x", "") } else { sandbox.take("in.wav") };
        let ours = read(&sandbox, "x");
        assert_eq!((ours.rate_hz, ours.channels.len()), (48_000, channels), "{encoding}");
        for (ours, expected) in ours.channels.iter().zip(&expected.channels) {
            let error = distance(ours, &expected[..FRAMES]);
            assert!(error < if is_lossy { 2e-3 } else { 4e-5 }, "{encoding}: {error}");
            assert_eq!(peak(&ours[expected.len().min(ours.len())..]), 0.0, "{encoding}");
        }
    }
}

#[test]
#[ignore = "needs FFmpeg"]
fn ffmpeg_streams_are_read_to_their_ends() {
    let sandbox = Sandbox::new();
    // The start has the highest bit rate, so a length that is guessed from it is too short.
    let falling =
        "-f lavfi -i 'aevalsrc=if(lt(t\\,1)\\,random(0)-0.5\\,sin(2000*t)/2):d=9:s=48000'";
    ffmpeg(&sandbox, &format!("{falling} -q:a 2 -f mp3 - >x.mp3"));
    assert!(peak(&read(&sandbox, "x.mp3").channels[0][431_000..]) > 0.4);

    // A listener who tunes in gets the headers, and then whichever pages are being sent.
    ffmpeg(&sandbox, &format!("{falling} -c:a libvorbis x.ogg"));
    let file = sandbox.bytes("x.ogg");
    let pages: Vec<_> = (0..file.len()).filter(|&at| file[at..].starts_with(b"OggS")).collect();
    sandbox.put("live.ogg", [&file[..pages[2]], &file[pages[5]..pages[8] + 99]].concat());
    let live = read(&sandbox, "live.ogg");
    assert!(peak(&live.channels[0][140_000..]) > 0.4 && live.frames() < 200_000);
}

#[test]
#[ignore = "needs FFmpeg"]
fn ffmpeg_reads_our_samples_and_speakers() {
    let sandbox = tones(4);
    ffmpeg(&sandbox, "-i in.wav -af channelmap=channel_layout=4.0 -c:a pcm_f32le four.wav");
    for (name, bits) in [
        ("x.wav", 16),
        ("x.wav", 24),
        ("x.wav", 32),
        ("x.flac", 16),
        ("x.flac", 24),
        ("x.aiff", 16),
        ("x.aiff", 24),
        ("x.aiff", 32),
    ] {
        sandbox.print(&format!(
            "render crusher -i four.wav --set bypass=on --seconds 2 -o {name} --bits {bits}"
        ));
        let theirs = decoded(&sandbox, name, "");
        assert_eq!((theirs.frames(), theirs.channels.len()), (FRAMES, 4));
        for (theirs, given) in theirs.channels.iter().zip(sandbox.take("in.wav").channels) {
            assert!(distance(theirs, &given) <= 2f32.powi(2 - bits), "{name}, {bits} bits");
        }
        let layout = sandbox
            .shell(&format!("ffprobe -v error -show_entries stream=channel_layout -of csv {name}"));
        assert_eq!(String::from_utf8_lossy(&layout.stdout).trim(), "stream,4.0", "{name}");
    }
}

#[test]
#[ignore = "needs FFmpeg"]
fn ffmpeg_decodes_order_8_at_over_100_db() {
    let sandbox = Sandbox::new();
    sandbox.put_audio("in.wav", 44_100, &[1000.0, 3000.0].map(|hz| sine(hz, 0.5, 44_100, 44_100)));
    for (name, clock) in
        [("x.dsf", "dsd64"), ("x.dff", "dsd64"), ("x.dsf", "6.144M"), ("x.dff", "dsd256")]
    {
        sandbox.print(&format!(
            "render crusher -i in.wav --set order=8 --set clock={clock} -o {name}"
        ));
        let theirs = decoded(
            &sandbox,
            name,
            "-af aresample=44100:filter_size=512:cutoff=0.9:internal_sample_fmt=dblp:kaiser_beta=16",
        );
        for (channel, hz) in theirs.channels.iter().zip([1000.0, 3000.0]) {
            let (level, rest) = tone_and_rest(&channel[8820..35_280], hz, 44_100);
            let ratio_db = 20.0 * (level / 2f64.sqrt() / rest).log10();
            println!("{name} at {clock}: {ratio_db:.1} dB");
            // Order 8 runs at half depth, which is also DSD's custom.
            assert!(
                (level - 0.25).abs() < 0.002 && ratio_db > 100.0,
                "{name} at {clock}: {level}, {ratio_db} dB"
            );
        }
    }
}
