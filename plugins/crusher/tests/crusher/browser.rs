//! The preset browser and the dialogs, which all editors share.

use bitloam_contract::editor::{Subject, User};
use bitloam_shell::{Library, PresetFile};
use egui::{Event, Key, MissingGlyphPolicy, PointerButton};

/// An editor whose user has saved some presets, each with a category.
fn user_with(presets: &[(&str, &str)]) -> (User, Library) {
    let user = User::new(Subject::of::<bitloam_crusher::Parts, _>());
    for (seed, (name, category)) in presets.iter().enumerate() {
        let text = format!(
            "format = 1\nplugin = 'crusher'\nname = '{name}'\ncategory = '{category}'\n\
             [values]\nseed = {seed}"
        );
        std::fs::write(user.folder.path().join(format!("{name}.toml")), text).unwrap();
    }
    let library = Library::in_folder(bitloam_crusher::info(), user.folder.path().into());
    (user, library)
}

/// Types with no click, and with nothing selected first.
fn just_type(user: &mut User, text: &str) {
    assert_eq!(format!("{:?}", bitloam_ui::key_capture(&user.harness.ctx)), "CaptureAll");
    user.send(Event::Text(text.into()));
    user.look();
}

fn shows(user: &User, name: &str) -> bool {
    user.find(name).is_some()
}

#[test]
fn every_dialog_takes_typing_as_it_opens_and_gives_the_keys_back() {
    let (mut user, library) = user_with(&[]);
    for name in ["First", "Second"] {
        user.click("Save");
        just_type(&mut user, name);
        user.key(Key::Enter);
        assert!(library.has_user_preset(name) && !user.harness.ctx.text_edit_focused());
    }

    user.pick("Mask options", "Edit in a larger field…");
    just_type(&mut user, "more ");
    assert!(user.reads("more 0xFFFFFFFF"));
    user.key(Key::Escape);
    assert!(!user.harness.ctx.text_edit_focused());

    let file = user.folder.path().join("mask.txt");
    user.pick("Mask options", "Save to a file…");
    just_type(&mut user, file.to_str().unwrap());
    user.key(Key::Enter);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "0xFFFFFFFF");

    user.pick("Mask options", "Load from a file…");
    just_type(&mut user, file.parent().unwrap().to_str().unwrap());
    user.key(Key::Enter);
    std::fs::write(&file, "0xF0").unwrap();
    just_type(&mut user, "mask.txt");
    user.key(Key::Enter);
    assert_eq!(user.setting("mask"), "0xF0");
}

#[test]
fn the_list_takes_a_search_as_it_opens_and_forgets_it() {
    let (mut user, _) = user_with(&[("Zither", "Mine")]);
    user.click("Presets");
    just_type(&mut user, "mine ZITH");
    assert!(shows(&user, "Zither") && !shows(&user, "Old Vinyl"));
    user.key(Key::Enter);
    assert_eq!(user.remote.preset_name(), "Zither");
    assert!(!shows(&user, "Search presets") && !user.harness.ctx.text_edit_focused());

    user.click("Presets");
    assert!(shows(&user, "Old Vinyl") && !user.reads("ZITH"));
    assert!(shows(&user, "Rename Zither"), "the list has not scrolled to the present preset");
    just_type(&mut user, "qqq");
    user.key(Key::Enter);
    assert!(user.reads("No preset matches"));
    user.key(Key::Escape);
    assert!(!shows(&user, "Search presets") && !user.harness.ctx.text_edit_focused());
}

#[test]
fn the_arrow_keys_go_through_sections_and_their_presets() {
    let (mut user, _) = user_with(&[("a", "Zoo"), ("b", ""), ("c", "zoo"), ("Old Vinyl", "Zoo")]);
    let after = |user: &mut User, keys: &[Key]| {
        keys.iter().for_each(|&key| user.key(key));
        user.remote.preset_name()
    };
    user.click("Presets");
    let second = bitloam_crusher::info().factory_presets().nth(1).unwrap().unwrap();
    assert_eq!(after(&mut user, &[Key::ArrowDown; 2]), second.name);
    assert_eq!(user.remote.patch(), second.patch);
    assert_eq!(after(&mut user, &[Key::ArrowRight, Key::ArrowRight, Key::ArrowDown]), "a");
    assert_eq!(after(&mut user, &[Key::ArrowDown]), "b");

    user.click("Show Zoo");
    assert!(!shows(&user, "Show zoo") && !shows(&user, "b"));
    user.click("a");
    assert_eq!(after(&mut user, &[Key::ArrowDown]), "c");
    assert_eq!(after(&mut user, &[Key::ArrowDown; 3]), "Old Vinyl");
    assert_eq!(after(&mut user, &[Key::ArrowUp, Key::Enter]), "c");
    assert!(!shows(&user, "Search presets"));
}

#[test]
fn a_star_is_kept_on_disk_and_lists_its_preset_under_favourites() {
    let (mut user, library) = user_with(&[]);
    let first = bitloam_crusher::info().factory_presets().next().unwrap().unwrap().name;
    user.pick("Presets", &format!("Favourite {first}"));
    assert!(library.favourites().unwrap().contains(&first));
    assert_eq!(user.remote.preset_name(), "");
    user.click("Show Favourites");
    let stars = user.widgets().into_iter().filter(|it| it.name.starts_with("Favourite "));
    assert_eq!(stars.count(), 1);
    user.click(&format!("Favourite {first}"));
    assert!(user.reads("Click the star") && !library.favourites().unwrap().contains(&first));
}

#[test]
fn a_preset_is_renamed_in_its_line_and_back() {
    let (mut user, library) = user_with(&[("One", ""), ("Two", "")]);
    user.pick("Presets", "Show Yours");
    user.click("One");
    user.click("Rename One");
    just_type(&mut user, "Never");
    user.key(Key::Escape);
    user.click("Rename One");
    just_type(&mut user, "two");
    user.key(Key::Enter);
    assert!(user.reads("exists already"));
    user.type_text("Uno");
    user.key(Key::Enter);
    assert!(library.has_user_preset("Uno") && !library.has_user_preset("One"));
    assert_eq!(user.remote.preset_name(), "Uno");
    user.click("Take that back");
    assert!(library.has_user_preset("One") && !library.has_user_preset("Uno"));
    assert_eq!(user.remote.preset_name(), "One");
}

#[test]
fn a_deleted_preset_comes_back_at_once_or_later() {
    let (mut user, library) = user_with(&[("One", ""), ("Two", "")]);
    user.click("Presets");
    assert!(!user.widgets().iter().any(|it| it.name.starts_with("Delete Old")));
    user.click("Show Yours");
    user.press(user.rect("Delete One").center(), PointerButton::Primary, 2);
    assert!(!library.has_user_preset("One") && library.has_user_preset("Two"));
    user.click("Take that back");
    assert!(shows(&user, "One") && !shows(&user, "Show Deleted"));

    user.click("Delete Two");
    user.key(Key::Escape);
    user.pick("Presets", "Show Deleted");
    user.click("Put back Two");
    assert!(library.has_user_preset("Two") && shows(&user, "Delete Two"));
}

#[test]
fn the_save_dialog_takes_a_category_and_offers_it_again() {
    let (mut user, library) = user_with(&[]);
    let category = |name: &str| {
        let path = library.find(name).unwrap().path.unwrap();
        PresetFile::read(bitloam_crusher::info(), &path).unwrap().category
    };
    user.click("Save");
    just_type(&mut user, "One");
    user.enter("Category", "For the gig");
    assert_eq!(category("One"), "For the gig");

    user.click("Save");
    just_type(&mut user, "Two");
    user.key(Key::Enter);
    assert_eq!(category("Two"), "For the gig");

    user.click("Save");
    just_type(&mut user, "Thr");
    user.click("Space");
    just_type(&mut user, "ee");
    user.key(Key::Enter);
    assert_eq!(category("Three"), "Space");
}

#[test]
#[ignore = "needs a font with Chinese, Japanese and Korean"]
fn system_fonts_draw_a_name_and_are_not_loaded_before() {
    const NAME: &str = "低音 ベース 베이스";
    let (mut user, _) = user_with(&[]);
    let ctx = user.harness.ctx.clone();
    ctx.set_missing_glyph_policy(MissingGlyphPolicy::Tofu);
    user.click("Presets");
    assert!(ctx.fonts(|fonts| fonts.discovered_fonts().is_empty()));
    // No font has the last letter, which must not keep the others from being drawn.
    user.remote.set_preset_name(&format!("{NAME}\u{10FFFD}"));
    let font = bitloam_ui::theme::strong(13.0);
    let is_drawn = (0..3000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        user.harness.step();
        ctx.fonts_mut(|fonts| fonts.has_glyphs(&font, NAME))
    });
    assert!(is_drawn);
}

#[test]
fn the_keyboard_goes_on_from_the_button_that_opened_a_dialog_or_the_list() {
    let (mut user, library) = user_with(&[]);
    let is_focused = |user: &User, name| {
        let ctx = &user.harness.ctx;
        let focused = ctx.memory(|memory| memory.focused()).and_then(|id| ctx.read_response(id));
        focused.is_some_and(|it| it.rect == user.rect(name))
    };
    for opener in ["Presets", "Save"] {
        let is_reached = (0..10).any(|_| {
            user.key(Key::Tab);
            is_focused(&user, opener)
        });
        assert!(is_reached, "{opener}");
        user.key(Key::Enter);
        just_type(&mut user, "Hiss");
        user.key(if opener == "Save" { Key::Enter } else { Key::Escape });
        assert!(is_focused(&user, opener) && !shows(&user, "Cancel"), "{opener}");
        assert!(!shows(&user, "Search presets"));
    }
    assert!(library.has_user_preset("Hiss"));

    // Whoever uses the mouse expects the next Enter to reach the host.
    user.click("Presets");
    user.key(Key::Enter);
    assert!(user.harness.ctx.memory(|memory| memory.focused().is_none()));
}

#[test]
fn a_preset_that_is_put_back_is_scrolled_to() {
    let (mut user, _) = user_with(&[("Zither", "")]);
    user.pick("Presets", "Show Yours");
    user.click("Delete Zither");
    user.click("Show All");
    user.click("Take that back");
    assert!(user.rect("Delete Zither").bottom() < user.rect("Take that back").top());
}

#[test]
fn an_edited_throw_of_the_dice_is_still_marked_after_the_next_is_undone() {
    let (mut user, _) = user_with(&[]);
    user.click("Dice");
    user.enter("Seed", "65535");
    let edited = format!("{} *", user.remote.preset_name());
    user.click("Dice");
    user.click("Undo");
    assert!(user.reads(&edited));
}
