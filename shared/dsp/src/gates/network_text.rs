//! glitchgate's text form: a JSON list of layers, each a list of `["op", a, b]`.
//! Memory adds four names, and the operand `{"was": N}`.
//!
//! It is read here rather than by a JSON library, so that every fault names its layer and gate.

use super::{Element, Fault, Function, MAX_GATES, Network, Op, Operand};
use crate::quote;
use std::fmt;
use std::str::FromStr;

const OP_NAMES: [&str; 16] = [
    "zero",
    "and",
    "not_implies",
    "a",
    "not_implied_by",
    "b",
    "xor",
    "or",
    "not_or",
    "not_xor",
    "not_b",
    "implied_by",
    "not_a",
    "implies",
    "not_and",
    "one",
];

impl Op {
    /// Its word in a network's text.
    pub fn name(self) -> &'static str {
        OP_NAMES[self.table()]
    }
}

impl Function {
    /// Its word in a network's text.
    pub fn name(self) -> &'static str {
        match self {
            Self::Logic(op) => op.name(),
            Self::Memory(memory) => ["latch", "flip_flop", "toggle", "set_reset"][memory as usize],
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Place(place) => write!(formatter, "{place}"),
            Self::Was(number) => write!(formatter, "{{\"was\":{}}}", u32::from(number) + 1),
        }
    }
}

/// One layer a line.
impl fmt::Display for Network {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gate = |number| {
            let Element { function, operands: [a, b] } = self.element(number);
            format!("[\"{}\",{a},{b}]", function.name())
        };
        let layers = self.layers().iter().map(|layer| {
            let gates: Vec<_> = layer.clone().map(gate).collect();
            format!("[{}]", gates.join(","))
        });
        write!(formatter, "[{}]", layers.collect::<Vec<_>>().join(",\n"))
    }
}

impl FromStr for Network {
    type Err = Fault;

    /// Spacing, letter case, a byte-order mark and trailing commas do not matter.
    fn from_str(text: &str) -> Result<Self, Fault> {
        let mut reader = Reader { rest: text, layers: Vec::new(), layer: Vec::new(), gates: 0 };
        reader.list("a list of layers", Reader::layer)?;
        reader.skip_space();
        if !reader.rest.is_empty() {
            return Err(reader.unexpected("the end of the text"));
        }
        Self::from_elements(&reader.layers)
    }
}

struct Reader<'a> {
    rest: &'a str,
    layers: Vec<Vec<Element>>,
    /// The layer being read.
    layer: Vec<Element>,
    gates: usize,
}

impl<'a> Reader<'a> {
    fn layer(&mut self) -> Result<(), Fault> {
        self.list("a list of gates", Self::gate)?;
        if self.layer.is_empty() {
            return Err(self.fault("the layer is empty"));
        }
        self.layers.push(std::mem::take(&mut self.layer));
        Ok(())
    }

    fn gate(&mut self) -> Result<(), Fault> {
        if self.gates == MAX_GATES {
            return Err(self.fault(format!("a network has at most {MAX_GATES} gates")));
        }
        self.expect('[', "a gate such as [\"xor\", 0, 1]")?;
        let gate =
            Element { function: self.function()?, operands: [self.operand()?, self.operand()?] };
        self.take(',');
        self.expect(']', "] after the gate's two indices")?;
        self.layer.push(gate);
        self.gates += 1;
        Ok(())
    }

    fn function(&mut self) -> Result<Function, Fault> {
        self.expect('"', "a gate's name in double quotes")?;
        let name = self.word();
        self.expect('"', "a closing quote")?;
        if let Some(function) =
            Function::all().find(|known| known.name().eq_ignore_ascii_case(name))
        {
            return Ok(function);
        }
        let known = Function::all().map(Function::name).collect::<Vec<_>>().join(" ");
        Err(self.fault(format!("unknown gate {}; the gates are {known}", quote(name))))
    }

    fn operand(&mut self) -> Result<Operand, Fault> {
        self.expect(',', "a comma and an index")?;
        if !self.take('{') {
            return self.index().map(Operand::Place);
        }
        let before = self.rest;
        if !(self.take('"') && self.word().eq_ignore_ascii_case("was") && self.take('"')) {
            self.rest = before.trim_start();
            return Err(self.unexpected("\"was\", as in {\"was\": 1}"));
        }
        self.expect(':', "a colon and a gate's number")?;
        let number = self.index()?.checked_sub(1);
        let number =
            number.ok_or_else(|| self.fault("was 0 is out of range: gates count from 1"))?;
        self.take(',');
        self.expect('}', "} after the gate's number")?;
        Ok(Operand::Was(number))
    }

    fn index(&mut self) -> Result<u16, Fault> {
        let before = self.rest;
        let word = self.word();
        match word.parse::<f64>() {
            Ok(index) if f64::from(index as u16) == index => Ok(index as u16),
            Ok(index) if index.fract() == 0.0 => {
                Err(self.fault(format!("index {word:.24} is out of range")))
            }
            _ => {
                self.rest = before.trim_start();
                Err(self.unexpected("a whole number"))
            }
        }
    }

    fn list(&mut self, what: &str, item: fn(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        self.expect('[', what)?;
        while !self.take(']') {
            item(self)?;
            if !self.take(',') {
                return self.expect(']', "a comma or ]");
            }
        }
        Ok(())
    }

    fn word(&mut self) -> &'a str {
        self.skip_space();
        let is_in_word = |letter: char| letter.is_alphanumeric() || "_.+-".contains(letter);
        let length = self.rest.find(|letter| !is_in_word(letter)).unwrap_or(self.rest.len());
        let word;
        (word, self.rest) = self.rest.split_at(length);
        word
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches(|at: char| at.is_whitespace() || at == '\u{FEFF}');
    }

    fn take(&mut self, mark: char) -> bool {
        self.skip_space();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char, what: &str) -> Result<(), Fault> {
        if self.take(mark) { Ok(()) } else { Err(self.unexpected(what)) }
    }

    fn unexpected(&self, what: &str) -> Fault {
        self.fault(match self.rest {
            "" => format!("the text is cut short; expected {what}"),
            rest => format!("expected {what}, found {}", quote(rest)),
        })
    }

    fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(self.layers.len(), self.layer.len(), cause)
    }
}
