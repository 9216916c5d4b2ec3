//! The feedback network, through a real CLAP host.

mod editor;
mod playing;

bitloam_contract::suite!(effect bitloam_feedback, steady: [
    ("mix", "100 %"),
    ("size", "10 ms"),
    ("feedback", "30 %"),
    ("adaptation", "0 %"),
    ("stabiliser", "limiter"),
    ("overrides", "all: process=plain setting=100 colour=0"),
], audible: [
    heard("output", &[("overrides", "all: process=bit setting=100 colour=100")]),
    heard("speed", &[("adaptation", "100 %"), ("speed", "100 ms")]),
    heard("adaptation", &[("speed", "100 ms")]),
    heard("transpose", &[("overrides", "all: process=filter colour=0")]),
]);
bitloam_contract::editor_tests!(bitloam_feedback);

#[test]
fn the_latency_is_what_the_manual_says() {
    let latency_ms = subject().with(&[]).latency() as f64 / 48.0;
    assert!((latency_ms - 4.5).abs() < 0.05, "{latency_ms}");
}
