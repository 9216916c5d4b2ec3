//! Finds the installed font that best draws a letter.

use egui::FontData;
use egui::epaint::text::FontInsert;
use fontdb::{Database, FaceInfo, ID, Stretch, Style};
use skrifa::{FontRef, MetadataProvider, Tag};

/// What Linux, Windows and macOS set their own menus in, for each way of writing.
const JAPANESE: &[&str] = &["Noto Sans CJK JP", "Yu Gothic UI", "Meiryo UI", "Hiragino Sans"];
const KOREAN: &[&str] = &["Noto Sans CJK KR", "Malgun Gothic", "Apple SD Gothic Neo"];
const SIMPLIFIED: &[&str] =
    &["Noto Sans CJK SC", "Microsoft YaHei UI", "PingFang SC", "Hiragino Sans GB"];
const TRADITIONAL: &[&str] =
    &["Noto Sans CJK TC", "Microsoft JhengHei UI", "PingFang TC", "Heiti TC"];
/// These come first. They have no Chinese letters, and draw Greek and Cyrillic at their own width.
const ALPHABETS: &[&str] =
    &["Noto Sans", "Segoe UI", "Nirmala UI", "Leelawadee UI", "Helvetica Neue"];
const MEDIUM_WEIGHT: u16 = 470;

pub(super) struct Finder {
    database: Database,
    /// The best first.
    faces: Vec<ID>,
}

impl Finder {
    /// Reads the names of all installed fonts.
    pub fn new() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        let own = families_of(&sys_locale::get_locale().unwrap_or_default());
        let favoured = [ALPHABETS, own, SIMPLIFIED, JAPANESE, KOREAN, TRADITIONAL].concat();
        // macOS has a font that draws a box for every letter.
        let mut faces: Vec<_> =
            database.faces().filter(|face| !face.post_script_name.contains("LastResort")).collect();
        faces.sort_by_cached_key(|face| rank(face, &favoured));
        Self { faces: faces.iter().map(|face| face.id).collect(), database }
    }

    pub fn font_for(&mut self, letter: char) -> Option<FontInsert> {
        let id = self.faces.iter().copied().find(|&id| {
            self.database.with_face_data(id, |bytes, index| draws(bytes, index, letter))
                == Some(true)
        })?;
        // SAFETY: the file is mapped, as every program maps fonts: installers replace one, and do
        // not write into it. So only the pages of the letters that are drawn take memory.
        let (bytes, index) = unsafe { self.database.make_shared_face_data(id) }?;
        Some(FontInsert::new(&format!("system {id}"), FontData::from_blob(bytes, index), vec![]))
    }
}

/// Chinese, Japanese and Korean share letters but shape them differently, so the user's language decides.
fn families_of(locale: &str) -> &'static [&'static str] {
    let has = |tags: &[&str]| locale.split('-').any(|tag| tags.contains(&tag));
    if has(&["ja"]) {
        JAPANESE
    } else if has(&["ko"]) {
        KOREAN
    } else if has(&["Hant", "TW", "HK", "MO"]) && !has(&["Hans"]) {
        TRADITIONAL
    } else {
        SIMPLIFIED
    }
}

/// The least is the most like our own typeface.
fn rank(face: &FaceInfo, favoured: &[&str]) -> impl Ord + use<> {
    let is_of = |family: &&str| face.families.iter().any(|(name, _)| name == family);
    (
        face.style != Style::Normal || face.stretch != Stretch::Normal,
        favoured.iter().position(is_of).unwrap_or(favoured.len()),
        face.monospaced,
        !face.post_script_name.contains("Sans"),
        face.weight.0.abs_diff(MEDIUM_WEIGHT),
        face.post_script_name.clone(),
    )
}

/// egui draws outlines only. A font of pictures has none, or with `sbix` empty ones.
fn draws(bytes: &[u8], index: u32, letter: char) -> bool {
    FontRef::from_index(bytes, index).is_ok_and(|font| {
        let glyph = font.charmap().map(letter).filter(|glyph| glyph.to_u32() != 0);
        glyph.is_some_and(|glyph| font.outline_glyphs().get(glyph).is_some())
            && font.table_data(Tag::new(b"sbix")).is_none()
    })
}
