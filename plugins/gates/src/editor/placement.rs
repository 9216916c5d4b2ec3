//! Where each gate stands on the screen.

use super::scene::{Node, Scene};
use bitloam_dsp::gates::MAX_INPUTS;
use egui::{Pos2, Rect, Vec2, pos2, vec2};

/// While wiring, the counter shows at least so many bits, and one more than is read.
const OFFERED_INPUTS: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Arrangement {
    /// Symbols and wires.
    #[default]
    Full,
    /// Cells of one size, and no wires.
    Compact,
    /// Every layer stretched to the same height, as the finger finds it.
    Square,
}

pub struct Placement {
    pub arrangement: Arrangement,
    pub rect: Rect,
    /// From the left, each from the bottom. Only the square has no column for the counter.
    columns: Vec<Vec<Node>>,
    gate_cells: Vec<Rect>,
    input_cells: Vec<Rect>,
}

impl Placement {
    /// While it `is_steady`, for wiring or listening, a gate stays where it is whatever changes.
    pub fn new(scene: &Scene, arrangement: Arrangement, is_steady: bool, room: Rect) -> Self {
        let layers =
            scene.network.layers().iter().map(|layer| layer.clone().map(Node::Gate).collect());
        let (rect, columns) = match arrangement {
            // Unsorted, so that a recorded touch still finds its gates after a wire is moved.
            Arrangement::Square => {
                let square =
                    Rect::from_center_size(room.center(), Vec2::splat(room.size().min_elem()));
                (square, layers.collect())
            }
            _ if is_steady => {
                let inputs = (scene.network.inputs() + 1).clamp(OFFERED_INPUTS, MAX_INPUTS);
                (room, [(0..inputs).map(Node::Input).collect()].into_iter().chain(layers).collect())
            }
            _ => (room, sorted_columns(scene)),
        };
        let mut gate_cells = vec![Rect::NOTHING; scene.network.gates().len()];
        let mut input_cells = vec![Rect::NOTHING; MAX_INPUTS];
        let tallest = columns.iter().map(Vec::len).max().unwrap_or(1);
        for (column, nodes) in columns.iter().enumerate() {
            let rows = if arrangement == Arrangement::Compact { tallest } else { nodes.len() };
            let size = rect.size() / vec2(columns.len() as f32, rows as f32);
            let bottom = rect.center().y + size.y * nodes.len() as f32 / 2.0;
            for (row, &node) in nodes.iter().enumerate() {
                let corner =
                    pos2(rect.left() + column as f32 * size.x, bottom - (row + 1) as f32 * size.y);
                *match node {
                    Node::Input(bit) => &mut input_cells[bit],
                    Node::Gate(number) => &mut gate_cells[number],
                } = Rect::from_min_size(corner, size);
            }
        }
        Self { arrangement, rect, columns, gate_cells, input_cells }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.columns.iter().flatten().copied()
    }

    /// The room that belongs to a node, and answers to the pointer.
    pub fn cell(&self, node: Node) -> Rect {
        match node {
            Node::Input(bit) => self.input_cells[bit],
            Node::Gate(number) => self.gate_cells[number],
        }
    }

    pub fn node_at(&self, point: Pos2) -> Option<Node> {
        let column = (point.x - self.rect.left()) / self.rect.width() * self.columns.len() as f32;
        self.columns
            .get(column as usize)?
            .iter()
            .copied()
            .find(|&node| self.cell(node).contains(point))
    }

    pub fn gate_at(&self, point: Pos2) -> Option<usize> {
        match self.node_at(point)? {
            Node::Gate(number) => Some(number),
            Node::Input(_) => None,
        }
    }

    /// The gate at a point, and its side: A is the upper half.
    pub fn operand_at(&self, point: Pos2) -> Option<(usize, usize)> {
        let number = self.gate_at(point)?;
        Some((number, usize::from(point.y > self.gate_cells[number].center().y)))
    }

    /// The gates that a straight stroke crosses, however thin they are.
    pub fn gates_along(&self, from: Pos2, to: Pos2) -> impl Iterator<Item = usize> {
        let (reach, along) = (Rect::from_two_pos(from, to), to - from);
        (0..self.gate_cells.len()).filter(move |&number| {
            let cell = self.gate_cells[number];
            let (offset, half) = (cell.center() - from, cell.size() / 2.0);
            let aside = (along.x * offset.y - along.y * offset.x).abs();
            cell.intersects(reach) && aside <= along.x.abs() * half.y + along.y.abs() * half.x
        })
    }
}

/// Puts each gate near those that it reads. The counter and the output keep the order of their bits.
fn sorted_columns(scene: &Scene) -> Vec<Vec<Node>> {
    let network = &scene.network;
    let mut columns = vec![(0..network.inputs()).map(Node::Input).collect::<Vec<_>>()];
    let mut rows_before: Vec<usize> = (0..network.inputs()).collect();
    for layer in network.layers() {
        let mut numbers: Vec<usize> = layer.clone().collect();
        if *layer != network.outputs() {
            numbers.sort_by_key(|&number| {
                let gate = network.gates()[number];
                let [first, second] = gate.operands.map(|place| rows_before[usize::from(place)]);
                match network.element(number).function.reads() {
                    [true, false] => 2 * first,
                    [false, true] => 2 * second,
                    _ => first + second,
                }
            });
        }
        rows_before = vec![0; numbers.len()];
        for (row, number) in numbers.iter().enumerate() {
            rows_before[number - layer.start] = row;
        }
        columns.push(numbers.into_iter().map(Node::Gate).collect());
    }
    columns
}
