//! What a host shows of a plugin in its own lists: groups, pages of knobs and presets.

use super::Faults;
use crate::alone::alone;
use crate::{Subject, saved_patch};
use bitloam_host::{ParamId, Plugin, Thread, Told};
use bitloam_shell::{Library, Preset, Range};
use std::collections::{BTreeSet, HashSet};

pub fn parameters_are_grouped_and_choices_are_marked(subject: &Subject) {
    let (mut faults, params) = (Faults::default(), subject.create().params());
    assert_eq!(params.len(), subject.info.params.len());
    let mut groups = BTreeSet::new();
    for (param, own) in params.iter().zip(&subject.info.params) {
        let group = param.group.rsplit('/').next().unwrap();
        let route = (1..=4).find(|route| own.id.starts_with(&format!("adapt{route}_")));
        let is_placed = match route {
            Some(route) => group == format!("Adapt {route}"),
            None => !group.is_empty() && !group.starts_with("Adapt"),
        };
        faults.unless(is_placed, format!("{} is in the group '{}'", own.id, param.group));
        groups.extend(route.is_none().then_some(group));
        // A switch may be shown either way.
        let is_marked =
            matches!(own.range, Range::Toggle) || param.choice == own.range.words().is_some();
        faults.unless(is_marked, format!("{}: marked as a choice is {}", own.id, param.choice));
        faults
            .unless(param.stepped || !param.choice, format!("{} is a list with no steps", own.id));
    }
    faults.unless(groups.len() >= 3, format!("the only groups are {groups:?}"));
}

pub fn remote_pages_hold_real_parameters(subject: &Subject) {
    let mut plugin = subject.create();
    let pages = plugin.clap().unwrap().remote_pages().unwrap();
    assert!(pages.len() >= 2, "{pages:?}");
    let known: HashSet<ParamId> = plugin.params().iter().map(|param| param.id).collect();
    for (index, page) in pages.iter().enumerate() {
        let knobs: Vec<ParamId> = page.knobs.into_iter().flatten().collect();
        let distinct: HashSet<ParamId> = knobs.iter().copied().collect();
        assert!(!page.name.is_empty() && knobs.len() >= 2, "{page:?}");
        assert!(distinct.len() == knobs.len() && distinct.is_subset(&known), "{page:?}");
        assert!(
            pages[..index].iter().all(|it| it.id != page.id && it.name != page.name),
            "{page:?}"
        );
    }
}

/// Alone, since discovery creates the user's folder.
pub fn presets_are_discovered_and_loaded(subject: &Subject) {
    alone(&[], || {
        let library = Library::usual(subject.info);
        let folder = library.folder().unwrap();
        // With a file in the way of the factory's copies, the plugin itself holds them.
        let copies = folder.with_file_name("Factory");
        std::fs::create_dir_all(folder.parent().unwrap()).unwrap();
        std::fs::write(&copies, "").unwrap();
        let first = subject.library.discover_presets().unwrap();
        assert_eq!(first.errors, [""; 0]);
        assert!(first.locations.iter().any(|it| it.is_factory && it.path.is_none()));
        assert!(first.locations.iter().any(|it| it.is_user && it.path.as_deref() == Some(folder)));
        assert_eq!(first.presets.len(), subject.presets().len());
        std::fs::remove_file(&copies).unwrap();

        let patch = subject.adapted(subject.patch(&[("seed", "321")]));
        let own =
            Preset { name: "Café / mine".into(), description: "Saved by the user".into(), patch };
        let (file, broken) = (library.save(&own, false).unwrap(), folder.join("broken.toml"));
        std::fs::write(&broken, "?").unwrap();
        let found = subject.library.discover_presets().unwrap();
        assert_eq!(found.errors.len(), 1, "only the broken file is an error: {:?}", found.errors);

        let copies = copies.join(subject.info.about.id);
        assert!(
            found.locations.iter().any(|it| it.is_factory && it.path.as_ref() == Some(&copies))
        );
        let expected: Vec<_> = subject.presets().into_iter().chain([own]).collect();
        assert_eq!(found.presets.len(), expected.len());
        assert!(found.presets.iter().any(|it| it.file.as_ref() == Some(&file)));
        let mut plugin = subject.with(&[]);
        for entry in first.presets.iter().chain(&found.presets) {
            let preset = expected.iter().find(|it| it.name == entry.name).expect(&entry.name);
            assert_eq!(entry.description, preset.description);
            assert_eq!(entry.plugins, [("clap".into(), subject.info.about.clap_id.into())]);
            told(&mut plugin);
            plugin
                .clap()
                .unwrap()
                .load_preset(entry.file.as_deref(), entry.load_key.as_deref())
                .unwrap();
            let told = told(&mut plugin);
            assert!(told.contains(&(Told::PresetLoaded, Thread::Main)), "{told:?}");
            assert!(told.contains(&(Told::RescanValues, Thread::Main)), "{told:?}");
            assert_eq!(saved_patch(subject.info, &mut plugin), preset.patch, "{}", preset.name);
        }

        let mut song: serde_json::Value =
            serde_json::from_slice(&subject.patch(&[("seed", "77")]).to_state_json()).unwrap();
        song["fields"]["locks"] = "seed".into();
        plugin.load_state_json(song.to_string().as_bytes()).unwrap();
        plugin.clap().unwrap().load_preset(Some(&file), None).unwrap();
        let with_locked_seed = subject.adapted(subject.patch(&[("seed", "77")]));
        assert_eq!(saved_patch(subject.info, &mut plugin), with_locked_seed);
        told(&mut plugin);

        let (before, missing) = (plugin.save_state().unwrap(), folder.join("missing.toml"));
        for (file, key) in
            [(Some(&*broken), None), (Some(&*missing), None), (None, Some("No such")), (None, None)]
        {
            assert!(plugin.clap().unwrap().load_preset(file, key).is_err(), "{file:?} {key:?}");
            let told = told(&mut plugin);
            assert!(told.contains(&(Told::PresetError, Thread::Main)), "{file:?} {key:?}");
            assert!(!told.contains(&(Told::PresetLoaded, Thread::Main)));
            assert!(plugin.save_state().unwrap() == before, "{file:?} {key:?} changed the state");
        }
    });
}

fn told(plugin: &mut Plugin) -> Vec<(Told, Thread)> {
    plugin.idle();
    plugin.take_told()
}
