//! Files that are dropped on the editor.

use std::path::{Path, PathBuf};

use bitloam_ui::FileDrag;

use super::{Subject, User};

impl User {
    /// Writes a file to drop.
    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join("dropped").join(name);
        std::fs::create_dir_all(self.folder.path().join("dropped")).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    /// Drops files on the window.
    pub fn drop_files(&mut self, paths: &[&Path]) {
        self.drag_files(FileDrag::Dropped(paths.iter().map(Into::into).collect()));
    }

    fn drag_files(&mut self, drag: FileDrag) {
        self.harness.state_mut().drag_files(drag);
        self.look();
    }
}

/// A drop is announced, and is one step to undo. A wrong one is named, and changes nothing.
pub fn dropped_files_are_opened_or_refused(subject: Subject) {
    let mut user = User::new(subject);
    user.given("gain", "-3 dB");
    let before = user.remote.patch();
    let preset = subject.info.factory_presets().flatten().nth(1).unwrap();
    let [good, twin] = ["é 1.TOML", "twin.toml"].map(|name| user.file(name, preset.to_text()));
    let picture = user.file("cat.png", "meow");

    user.drag_files(FileDrag::Over(vec![good.clone()]));
    assert!(user.reads("Drop to open a preset"));
    user.drag_files(FileDrag::Over(vec![picture.clone()]));
    assert!(user.reads("cat.png: this plugin takes a preset (.toml)"));
    user.drag_files(FileDrag::Left);
    assert!(!user.reads("cat.png") && user.remote.patch() == before);

    let foreign = user.file("foreign.toml", preset.to_text().replace(subject.info.about.id, "x"));
    let (binary, missing) = (user.file("binary.toml", [1, 2, 3]), good.with_file_name("no.toml"));
    let refusals: [(&[&Path], &str); 6] = [
        (&[&good, &picture], "cat.png: this plugin takes"),
        (&[&good, &twin], "only one file of each kind"),
        (&[&foreign], "made for"),
        (&[&binary], "binary.toml: not a text file"),
        (&[&missing], "no.toml: it is not a file"),
        (&[], "not a file"),
    ];
    for (paths, words) in refusals {
        user.drop_files(paths);
        assert!(user.reads(words), "{words}: {:?}", user.remote.notice());
        assert!(user.remote.patch() == before && user.gestures().is_empty(), "{words}");
    }
    user.click("Save");
    user.drop_files(&[&good]);
    assert!(user.reads("Close the dialog") && user.remote.patch() == before);
    user.click("Cancel");

    user.drop_files(&[&good]);
    assert!(user.remote.patch() == preset.patch && user.remote.preset_name() == preset.name);
    assert!(user.reads("Opened é") && user.remote.notice().is_none());
    user.click("Undo");
    assert!(user.remote.patch() == before);
    tunings_are_dropped(&mut user, &good);
}

fn tunings_are_dropped(user: &mut User, preset: &Path) {
    let before = user.remote.patch();
    let scale = user.file("fifths.scl", "! fifths.scl\r\nFifths\r\n 2\r\n 3/2\r\n 2/1\r\n");
    let keymap = user.file("low.kbm", "0\n0\n127\n60\n69\n415.0\n0\n");
    user.drop_files(&[&keymap, &scale, preset]);
    if !user.remote.info().has_voice_stage() {
        assert!(user.reads("low.kbm: this plugin takes") && user.remote.patch() == before);
        return;
    }
    assert_eq!(user.remote.tuning().title(), "Fifths");
    assert!(user.setting("keymap").contains("415"));
    for (text, words) in [("Bad\n1\nx\n", "line 3"), (" ", "empty")] {
        user.drop_files(&[&user.file("bad.scl", text)]);
        assert!(user.reads(words) && user.remote.tuning().title() == "Fifths", "{words}");
    }
    user.click("Undo");
    assert!(user.remote.patch() == before);
}
