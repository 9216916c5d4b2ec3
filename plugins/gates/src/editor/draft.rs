//! A network while gates and layers come and go.

use super::scene::Node;
use bitloam_dsp::gates::{Element, Fault, Function, Network, Op, Operand};

/// A gate that is wired to nothing yet, and gives 0.
pub const BLANK: Element =
    Element { function: Function::Logic(Op::constant(false)), operands: [Operand::Place(0); 2] };

/// The bits in which the tables of `a` and `b` differ, and those of `not_a` and `not_b`.
const OTHER_SIDE: usize = 0b0110;

/// A gate that passes its operand on.
fn buffer(operand: Operand) -> Element {
    Element { function: Function::Logic(Op::from_table(3)), operands: [operand; 2] }
}

/// Each gate has the number that it came with, unless it is new. A `was` goes by those numbers.
pub struct Draft<'a> {
    original: &'a Network,
    layers: Vec<Vec<(Option<usize>, Element)>>,
}

impl<'a> Draft<'a> {
    pub fn new(original: &'a Network) -> Self {
        let layers = original.layers().iter().map(|numbers| {
            numbers.clone().map(|number| (Some(number), original.element(number))).collect()
        });
        Self { original, layers: layers.collect() }
    }

    /// Adds a gate at the top of a layer, and returns its place.
    pub fn add_gate(&mut self, layer: usize, element: Element) -> usize {
        self.layers[layer].push((None, element));
        self.layers[layer].len() - 1
    }

    /// Adds a layer that passes on the one before it, so that the sound stays.
    pub fn add_layer_after(&mut self, layer: usize) {
        let places = 0..self.layers[layer].len() as u16;
        self.layers
            .insert(layer + 1, places.map(|it| (None, buffer(Operand::Place(it)))).collect());
    }

    /// What read the gate then reads the one below it. A layer's only gate takes the layer along.
    pub fn remove_gate(&mut self, layer: usize, place: usize) {
        if self.layers[layer].len() == 1 {
            return self.remove_layer(layer);
        }
        self.layers[layer].remove(place);
        let moved =
            |read: u16| if usize::from(read) < place { read } else { read.saturating_sub(1) };
        self.rewire(layer + 1, |read| Operand::Place(moved(read)));
    }

    /// What read one of its gates then reads what that gate did. The only layer leaves an empty board.
    pub fn remove_layer(&mut self, layer: usize) {
        let removed = self.layers.remove(layer);
        self.rewire(layer, |read| {
            let Element { function, operands } = removed[usize::from(read)].1;
            operands[usize::from(function.reads() == [false, true])]
        });
        if self.layers.is_empty() {
            self.layers.push(vec![(None, BLANK)]);
        }
    }

    fn rewire(&mut self, layer: usize, new: impl Fn(u16) -> Operand) {
        for (_, element) in self.layers.get_mut(layer).into_iter().flatten() {
            for operand in &mut element.operands {
                if let Operand::Place(read) = *operand {
                    *operand = new(read);
                }
            }
        }
    }

    /// Wires a node to one side of a gate. From the gate's own layer or a later one, that is a `was`.
    /// From further back than the layer before, buffers carry it; those that are there are shared.
    pub fn connect(&mut self, from: Node, number: usize, side: usize) {
        let (layer, place) = self.original.locate(number);
        let (fed_layer, from_place) = fed_layer_and_place(self.original, from);
        let operand = match from {
            Node::Gate(source) if fed_layer > layer => Operand::Was(source as u16),
            _ => (fed_layer..layer).fold(Operand::Place(from_place as u16), |operand, layer| {
                let carrier = buffer(operand);
                let carries = |(_, it): &(_, Element)| {
                    (it.function, it.operands[0]) == (carrier.function, operand)
                };
                let there = self.layers[layer].iter().position(carries);
                Operand::Place(there.unwrap_or_else(|| self.add_gate(layer, carrier)) as u16)
            }),
        };
        let element = &mut self.layers[layer][place].1;
        element.operands[side] = operand;
        match (element.function, element.function.reads()) {
            (_, [false, false]) => *element = buffer(operand),
            // The other wire is kept, for a user who wires both sides and then picks the function.
            (Function::Logic(op), reads @ ([true, false] | [false, true])) => {
                if !reads[side] {
                    element.function = Function::Logic(Op::from_table(op.table() ^ OTHER_SIDE));
                }
                // A `was` on the side that is not read would be memory that nobody can see.
                if matches!(element.operands[1 - side], Operand::Was(_)) {
                    element.operands[1 - side] = operand;
                }
            }
            _ => {}
        }
    }

    /// The new number of each gate of the original that is left.
    pub fn renumbering(&self) -> Vec<Option<usize>> {
        let mut numbers = vec![None; self.original.gates().len()];
        for (new, (old, _)) in self.layers.iter().flatten().enumerate() {
            old.iter().for_each(|&old| numbers[old] = Some(new));
        }
        numbers
    }

    /// A `was` whose gate has gone reads place 0.
    pub fn finish(&self) -> Result<Network, Fault> {
        let numbers = self.renumbering();
        let renumber = |operand| match operand {
            Operand::Was(old) => {
                numbers[usize::from(old)].map_or(Operand::Place(0), |new| Operand::Was(new as u16))
            }
            place => place,
        };
        let element =
            |(_, it): &(_, Element)| Element { operands: it.operands.map(renumber), ..*it };
        let layers: Vec<_> =
            self.layers.iter().map(|layer| layer.iter().map(element).collect()).collect();
        Network::from_elements(&layers)
    }
}

/// The layer that can read a node by its place, and that place.
pub fn fed_layer_and_place(network: &Network, node: Node) -> (usize, usize) {
    match node {
        Node::Input(bit) => (0, bit),
        Node::Gate(number) => {
            let (layer, place) = network.locate(number);
            (layer + 1, place)
        }
    }
}
