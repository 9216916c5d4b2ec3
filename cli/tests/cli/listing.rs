//! `list`, `params` and `presets`.

use crate::sandbox::Sandbox;
use serde_json::Value;

const PLUGINS: [&str; 6] = ["crusher", "oscillator", "gates", "additive", "granulator", "feedback"];

#[test]
fn every_plugin_and_its_presets_are_listed() {
    let sandbox = Sandbox::new();
    let list = sandbox.print("list");
    assert_eq!(
        list.lines().map(|line| line.split(' ').next().unwrap()).collect::<Vec<_>>(),
        PLUGINS
    );
    for plugin in PLUGINS {
        assert!(sandbox.print(&format!("presets {plugin}")).lines().count() >= 16, "{plugin}");
    }
}

#[test]
fn the_defaults_in_the_json_can_be_set_and_change_nothing() {
    let sandbox = Sandbox::new();
    for plugin in PLUGINS {
        let params: Vec<Value> =
            serde_json::from_str(&sandbox.print(&format!("params {plugin} --json"))).unwrap();
        assert_eq!(sandbox.print(&format!("params {plugin}")).lines().count(), params.len() + 1);
        let automatable =
            |id: &str| params.iter().find(|it| it["id"] == id).unwrap()["automatable"].clone();
        assert_eq!([automatable("gain"), automatable("adapt1_target")], [true, false]);

        let save = format!("render {plugin} --save-preset {plugin}.toml");
        sandbox.print(&save);
        let mut again = sandbox.command(&save);
        for param in &params {
            let [id, name, default] =
                ["id", "name", "default"].map(|key| param[key].as_str().unwrap());
            assert!(!name.is_empty());
            again.args(["--set", &format!("{id}={default}")]);
        }
        // Saving over a file only succeeds if the text is the same.
        assert!(again.status().unwrap().success(), "{plugin}");
    }
}

#[test]
fn a_damaged_user_preset_is_named_and_hides_no_other() {
    let sandbox = Sandbox::new();
    let before = sandbox.print("presets crusher");
    sandbox.put("presets/crusher/bad.toml", "format = ");
    let output = sandbox.run("presets crusher");
    assert_eq!(output.stdout, before.as_bytes());
    assert!(String::from_utf8_lossy(&output.stderr).contains("bad.toml"));
}
