//! What the browser lists, and which part of it is on show.

use std::sync::Arc;

use bitloam_shell::{Entry, Favourites, Listing};

use crate::Model;
use crate::model::categories;

/// A line of the browser's left column.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Section {
    #[default]
    All,
    Favourites,
    Yours,
    Category(String),
    Deleted,
}

impl Section {
    pub fn title(&self) -> &str {
        match self {
            Self::All => "All",
            Self::Favourites => "Favourites",
            Self::Yours => "Yours",
            Self::Category(name) => name,
            Self::Deleted => "Deleted",
        }
    }

    /// Why it may have nothing in it.
    pub fn hint(&self) -> &'static str {
        match self {
            Self::Favourites => "Click the star beside a preset to keep it here.",
            Self::Yours => "Press Save to keep a sound of your own here.",
            _ => "Nothing is here.",
        }
    }
}

/// The library as it was last read.
pub(super) struct Catalogue {
    presets: Arc<Listing>,
    deleted: Listing,
    pub favourites: Favourites,
    pub sections: Vec<Section>,
    /// Why some files could not be read.
    pub errors: Vec<String>,
}

impl Catalogue {
    pub fn read(model: &Model) -> Self {
        model.forget_listing();
        let (presets, favourites) = (model.listing(), model.library.favourites());
        let errors = presets.mistakes.iter().chain(favourites.as_ref().err());
        let mut catalogue = Self {
            presets: presets.clone(),
            deleted: model.library.deleted(),
            errors: errors.map(ToString::to_string).collect(),
            favourites: favourites.unwrap_or_default(),
            sections: vec![Section::All, Section::Favourites, Section::Yours],
        };
        let named = categories(model.info(), &presets).into_iter();
        for section in named.map(|name| Section::Category(name.into())).chain([Section::Deleted]) {
            if !catalogue.matches(&section, "").is_empty() {
                catalogue.sections.push(section);
            }
        }
        catalogue
    }

    pub fn listing(&self, section: &Section) -> &Listing {
        if *section == Section::Deleted { &self.deleted } else { &self.presets }
    }

    /// Which entries of the section's listing belong to it and hold every word of `search`.
    pub fn matches(&self, section: &Section, search: &str) -> Vec<usize> {
        let (listing, search) = (self.listing(section), search.to_lowercase());
        let is_match = |&index: &usize| {
            let (Entry { preset, path }, category) =
                (&listing.entries[index], listing.category(index));
            let belongs = match section {
                Section::All | Section::Deleted => true,
                Section::Favourites => self.favourites.contains(&preset.name),
                Section::Yours => path.is_some(),
                Section::Category(name) => name.to_lowercase() == category.to_lowercase(),
            };
            let holds = |word: &str| {
                let texts = [&preset.name, &preset.description, category];
                texts.iter().any(|text| text.to_lowercase().contains(word))
            };
            belongs && search.split_whitespace().all(holds)
        };
        (0..listing.entries.len()).filter(is_match).collect()
    }
}
