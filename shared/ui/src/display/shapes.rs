//! Shapes that egui lacks.

use egui::{Color32, Mesh, Pos2, Shape, Stroke, Vec2};

/// The area between two edges, given as a coloured point on each for every step along it.
pub fn ribbon(steps: impl IntoIterator<Item = [(Pos2, Color32); 2]>) -> Mesh {
    let mut mesh = Mesh::default();
    for (step, ends) in (0..).zip(steps) {
        for (point, colour) in ends {
            mesh.colored_vertex(point, colour);
        }
        if step > 0 {
            mesh.add_triangle(2 * step - 2, 2 * step - 1, 2 * step);
            mesh.add_triangle(2 * step - 1, 2 * step, 2 * step + 1);
        }
    }
    mesh
}

/// A triangle that reaches `along` from its base to its `tip`.
pub fn arrow_head(tip: Pos2, along: Vec2, colour: Color32) -> Shape {
    let (base, aside) = (tip - along, along.rot90() * 0.45);
    Shape::convex_polygon(vec![tip, base + aside, base - aside], colour, Stroke::NONE)
}
