//! No blessing overwrites a released sound.

use bitloam_contract::fixtures::Sounds;

#[test]
fn a_changed_sound_is_only_kept_beside_the_first_and_under_a_listed_correction() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sounds.txt");
    let check = |blessing: Option<&str>, level_db: f64| {
        Sounds::with(path.clone(), vec!["pitch".into()], blessing.map(String::from))
            .check("bell", &[level_db])
    };
    assert!(check(None, -10.0).is_err() && !path.exists());
    check(Some("1"), -10.0).unwrap();
    let first = std::fs::read(&path).unwrap();
    for blessing in [None, Some("1"), Some("unlisted")] {
        assert!(check(blessing, -11.0).is_err() && check(blessing, -10.05).is_ok());
    }
    check(Some("pitch"), -11.0).unwrap();
    assert!(folder.path().join("sounds.pitch.txt").exists());
    assert!(check(None, -11.0).is_ok() && check(None, -10.0).is_err());
    assert!(check(Some("pitch"), -12.0).is_err());
    assert_eq!(std::fs::read(&path).unwrap(), first);
}
