//! The user's library: categories, favourites, renaming and deleting.

use crate::probe;
use bitloam_shell::{Library, Preset};
use std::fs::{read_to_string, write};
use std::path::PathBuf;
use tempfile::TempDir;

const HEAD: &str = "format = 1\nplugin = 'probe'\n";

fn library_with(text: &str) -> (Library, PathBuf, TempDir) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("Old.toml");
    write(&path, format!("{HEAD}{text}")).unwrap();
    (Library::in_folder(probe().info, folder.path().into()), path, folder)
}

#[test]
fn a_category_stays_with_its_preset_through_sorting_and_replacing() {
    let (library, _, _folder) = library_with("category = 'Pad'\n[values]");
    let old = library.find("old").unwrap().preset;
    library.save(&Preset { name: "A".into(), ..old.clone() }, false).unwrap();
    library.save(&old, true).unwrap();
    let listing = library.list();
    let line = |index: usize| (&*listing.entries[index].preset.name, listing.category(index));
    assert_eq!([1, 2].map(line), [("A", ""), ("Old", "Pad")]);
}

#[test]
fn renaming_changes_only_the_name_and_takes_the_star_along() {
    let rest = " # é\n[values]\nknob = 5 # mine\n";
    let (library, path, _folder) = library_with(&format!("name = 'Old'{rest}"));
    library.set_favourite("old", true).unwrap();
    let renamed = library.rename(&path, " ../New ").unwrap();
    assert_eq!(read_to_string(&renamed).unwrap(), format!("{HEAD}name = \"../New\"{rest}"));
    assert!(!path.exists() && renamed.parent() == library.folder());
    let favourites = library.favourites().unwrap();
    assert!(favourites.contains("../New") && !favourites.contains("Old"));
    assert_eq!(library.rename(&renamed, "../NEW").as_ref(), Ok(&renamed));
    assert!(library.rename(&renamed, "two\nlines").is_err());
}

#[test]
fn a_preset_is_renamed_however_it_was_written() {
    for heading in ["", "name = “Old”\n", "'name' = '''Old'''\r\n", "name = 7\n"] {
        let (library, path, _folder) = library_with(&format!("{heading}[values]\nknob = 5"));
        let before = Preset::from_file(probe().info, &path).unwrap();
        let name = "a \"b\" \\ 'c'";
        library.rename(&path, name).unwrap();
        assert_eq!(library.find(name).unwrap().preset, Preset { name: name.into(), ..before });
    }
}

#[test]
fn deleting_twice_under_one_name_loses_neither() {
    let (library, path, _folder) = library_with("name = 'Old'\n[values]\nknob = 5");
    let first_text = read_to_string(&path).unwrap();
    let first = library.delete(&path).unwrap();
    assert!(!library.has_user_preset("Old"));
    write(&path, first_text.replace('5', "6")).unwrap();
    assert!(library.restore(&first).unwrap_err().to_string().contains("exists already"));
    library.delete(&path).unwrap();
    assert_eq!(library.deleted().entries.len(), 2);
    assert_eq!(read_to_string(library.restore(&first).unwrap()).unwrap(), first_text);
    assert!(library.has_user_preset("Old"));
}

#[test]
fn favourites_are_read_as_people_save_them_and_never_overwritten_unread() {
    let (library, _, folder) = library_with("[values]");
    let file = folder.path().join("favourites.txt");
    write(&file, "\u{FEFF}Café \r\n\r\n  OLD").unwrap();
    library.set_favourite("Half", true).unwrap();
    library.set_favourite("old", false).unwrap();
    assert_eq!(read_to_string(&file).unwrap(), "Café\nHalf\n");
    write(&file, b"\x01\x02\x03").unwrap();
    let refusal = library.set_favourite("Half", true).unwrap_err().to_string();
    assert!(refusal.contains("favourites.txt") && refusal.contains("not a text file"));
    assert_eq!(std::fs::read(&file).unwrap(), b"\x01\x02\x03");
}
