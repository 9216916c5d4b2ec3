//! A small file cannot take much memory, whatever it claims.
#![cfg(target_os = "linux")]

use crate::sandbox::Sandbox;

fn refuses_in_256_mb(sandbox: &Sandbox, line: &str, words: &str) {
    let output = sandbox.shell(&format!("ulimit -v 262144; bitloam render {line} -o out.wav"));
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains(words), "{line}: {output:?}");
}

#[test]
fn absurd_headers_are_refused() {
    let headers: [(&[u8], &str); 7] = [
        (b"FORM\0\0\x13\x88AIFFCOMM\0\0\0\x12\x01\x01\0\0\0\x09\0\x10\x40\x0E\xAC\x44\0\0\0\0\0\0SSND\0\0\x13\0", "257 channels"),
        (b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\xFF\x7F\x44\xAC\0\0\0\0\0\0\xFE\xFF\x10\0data\0\x10\0\0", "32767 channels"),
        (b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\xFF\xFF\xFF\x7F\0\0\0\0\x02\0\x10\0data\0\x10\0\0", "sample rate"),
        (b"caff\0\x01\0\0desc\0\0\0\0\0\0\0\x20\x40\xE5\x88\x80\0\0\0\0alac\0\0\0\0\0\0\0\0\0\0\x10\0\x7F\xFF\xFF\xFF", "limit is 64"),
        (b"DSD \x1C\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0fmt \x34\0\0\0\0\0\0\0\x01\0\0\0\0\0\0\0\x02\0\0\0\xFF\xFF\xFF\xFF", "limit is 64"),
        (b"FRM8\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFFDSD PROP\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xF0", "cut off"),
        (b"ID3\x04\0\0\x7F\x7F\x7F\x7FAPIC\x7F\x7F\x7F\0", "no audio"),
    ];
    let sandbox = Sandbox::new();
    for (index, (header, words)) in headers.into_iter().enumerate() {
        sandbox.put(&index.to_string(), [header, &[0; 5000]].concat());
        refuses_in_256_mb(&sandbox, &format!("crusher -i {index}"), words);
    }
}

#[test]
fn the_largest_texts_and_songs_take_a_small_multiple_of_their_size() {
    let sandbox = Sandbox::new();
    sandbox.put(
        "deep.toml",
        format!("format = 1\nplugin = 'gates'\na = [{}]", "{},".repeat(2_700_000)),
    );
    refuses_in_256_mb(&sandbox, "gates --preset deep.toml", "not a Bitloam preset");
    let notes = [&b"\0\x90\x45\x64"[..], &b"\x01\x45\0\x01\x45\x64".repeat(2_790_000)].concat();
    let header = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk";
    sandbox.put("long.mid", [&header[..], &(notes.len() as u32).to_be_bytes(), &notes].concat());
    let output = sandbox
        .shell("ulimit -v 262144; bitloam render gates --midi long.mid --seconds 1 -o out.wav");
    assert!(output.status.success(), "{output:?}");
}
