//! The text and the lines that a frame has painted.

use egui::epaint::{ClippedShape, Shape};
use egui::{FullOutput, Pos2, Rect};

/// A piece of text as it was painted.
pub(super) struct Text {
    pub words: String,
    pub ink: Rect,
    pub clip: Rect,
    pub is_cut_short: bool,
}

/// The points of each line of many that lies within `rect`, from back to front.
pub(super) fn lines(output: &FullOutput, rect: Rect) -> Vec<Vec<Pos2>> {
    let paths = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
        Shape::Path(path) => Some(path.points.clone()),
        _ => None,
    });
    paths.filter(|points| points.iter().all(|&point| rect.contains(point))).collect()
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
