//! The text that a frame has painted.

use egui::epaint::{ClippedShape, Shape};
use egui::{FullOutput, Rect};

/// A piece of text as it was painted.
pub(super) struct Text {
    pub words: String,
    pub ink: Rect,
    pub clip: Rect,
    pub is_cut_short: bool,
}

pub(super) fn texts(output: &FullOutput) -> Vec<Text> {
    fn gather(shape: &Shape, clip: Rect, texts: &mut Vec<Text>) {
        match shape {
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| gather(shape, clip, texts)),
            Shape::Text(text) if !text.galley.text().trim().is_empty() => texts.push(Text {
                words: text.galley.text().into(),
                ink: text.visual_bounding_rect(),
                clip,
                is_cut_short: text.galley.elided,
            }),
            _ => {}
        }
    }
    let mut texts = Vec::new();
    for ClippedShape { clip_rect, shape, .. } in &output.shapes {
        gather(shape, *clip_rect, &mut texts);
    }
    texts
}
