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
]);
bitloam_contract::editor_tests!(bitloam_feedback);
