//! A WebAssembly program for ScoreCard, Ian Clester's player of music that fits in a QR code.
//!
//! The player gives no imports, calls `p` for each sample at 44.1 kHz, and shows the text at
//! address `d` of memory `m`. Code for each gate would take some ten bytes, so the gates are a
//! table of three or four bytes each, which a small loop reads.

use super::netlist::Netlist;
use super::steps::Steps;
use bitloam_shell::InputError;

const RATE_HZ: i32 = 44_100;
const TITLE: &[u8] = b"Bitloam Gates\0";
const PAGE_BYTES: usize = 1 << 16;

// The instructions that are used. Those on memory come with their alignment, and want an offset.
const LOOP: [u8; 2] = [0x03, 0x40];
const IF: [u8; 2] = [0x04, 0x40];
const END: [u8; 1] = [0x0B];
const AGAIN_IF: [u8; 2] = [0x0D, 0];
const AGAIN_OUTSIDE: [u8; 2] = [0x0C, 1];
const LOAD: [u8; 2] = [0x28, 0];
const LOAD_BYTE: [u8; 2] = [0x2D, 0];
const STORE_BYTE: [u8; 3] = [0x3A, 0, 0];
const LESS: [u8; 1] = [0x48];
const AT_LEAST: [u8; 1] = [0x4E];
const ADD: [u8; 1] = [0x6A];
const SUBTRACT: [u8; 1] = [0x6B];
const MULTIPLY: [u8; 1] = [0x6C];
const AND: [u8; 1] = [0x71];
const XOR: [u8; 1] = [0x73];
const SHIFT_RIGHT: [u8; 1] = [0x76];
const FLOAT: [u8; 1] = [0x43];
const TO_FLOAT: [u8; 1] = [0xB2];
const DIVIDE_FLOATS: [u8; 1] = [0x95];
const I32: u8 = 0x7F;
const F32: u8 = 0x7D;

// Two locals: a place in the row of bits, and a table entry's address or the sample.
const GET_PLACE: [u8; 2] = [0x20, 0];
const SET_PLACE: [u8; 2] = [0x21, 0];
const TEE_PLACE: [u8; 2] = [0x22, 0];
const GET_WORD: [u8; 2] = [0x20, 1];
const SET_WORD: [u8; 2] = [0x21, 1];
const TEE_WORD: [u8; 2] = [0x22, 1];
// Two globals: the next count, and how overdue it is, in 44,100ths of a count.
const GET_COUNT: [u8; 2] = [0x23, 0];
const SET_COUNT: [u8; 2] = [0x24, 0];
const GET_DUE: [u8; 2] = [0x23, 1];
const SET_DUE: [u8; 2] = [0x24, 1];

/// Joins pieces of code.
macro_rules! code {
    ($($piece:expr),* $(,)?) => { [$(&$piece[..]),*].concat() };
}

/// In memory lie the row of bits, one to a byte, then the title, then the table.
struct Layout {
    places: usize,
    /// An entry is a function's four bits, and then two places of this many bits.
    place_bits: usize,
    entry_bytes: usize,
}

pub(super) fn bytes(netlist: &Netlist) -> Result<Vec<u8>, InputError> {
    netlist.check_clock("ScoreCard")?;
    let steps = Steps::new(netlist);
    let places = netlist.counter_bits + steps.list.len();
    let place_bits = places.next_power_of_two().ilog2() as usize;
    let layout = Layout { places, place_bits, entry_bytes: (4 + 2 * place_bits).div_ceil(8) };
    let mut data = TITLE.to_vec();
    for (op, [x, y]) in &steps.list {
        let entry = op.table() as u64 | (*x as u64) << 4 | (*y as u64) << (4 + place_bits);
        data.extend(&entry.to_le_bytes()[..layout.entry_bytes]);
    }
    // The last entry is read as a whole word.
    let pages = (places + data.len() + 4).div_ceil(PAGE_BYTES);
    let variable = code![[I32, 1], whole(0), END];
    let body = code![[1, 2, I32], next_sample(netlist, &steps, &layout), END];
    let sections = [
        (1, vec![1, 0x60, 0, 1, F32]), // one type of function, which gives a float
        (3, vec![1, 0]),               // one function of that type
        (5, code![[1, 0], unsigned(pages)]),
        (6, code![[3], variable, variable, [I32, 0], whole(places as i32), END]),
        (7, vec![3, 1, b'p', 0, 0, 1, b'm', 2, 0, 1, b'd', 3, 2]), // the exports
        (10, code![[1], sized(&body)]),
        (11, code![[1, 0], whole(places as i32), END, sized(&data)]),
    ];
    let sections = sections.map(|(id, contents)| code![[id], sized(&contents)]);
    Ok(code![b"\0asm\x01\0\0\0", sections.concat()])
}

#[rustfmt::skip]
fn next_sample(netlist: &Netlist, steps: &Steps, layout: &Layout) -> Vec<u8> {
    let mut one_count = one_count(netlist.counter_bits, layout);
    if !netlist.has_memory() {
        // Of the counts in a frame, only the last is heard.
        one_count = code![GET_DUE, whole(RATE_HZ), LESS, IF, one_count, END];
    }
    let (first, full_scale) = (steps.first_output, netlist.full_scale());
    code![
        LOOP, GET_DUE, whole(0), AT_LEAST, IF,
            one_count,
            GET_COUNT, whole(1), ADD, SET_COUNT,
            GET_DUE, whole(RATE_HZ), SUBTRACT, SET_DUE,
        AGAIN_OUTSIDE, END, END,
        GET_DUE, whole(netlist.clock_hz as i32), ADD, SET_DUE,

        // The sample's bits, from the highest down.
        whole(0), SET_WORD, whole(netlist.outputs.len() as i32), SET_PLACE,
        LOOP,
            GET_WORD, GET_WORD, ADD, GET_PLACE, LOAD_BYTE, unsigned(first - 1), ADD, SET_WORD,
        GET_PLACE, whole(1), SUBTRACT, TEE_PLACE, AGAIN_IF, END,

        // A quarter of full scale, as in the plugin.
        GET_WORD, GET_WORD, ADD, whole(full_scale as i32), SUBTRACT, TO_FLOAT,
        FLOAT, (4.0 * full_scale as f32).to_le_bytes(), DIVIDE_FLOATS,
    ]
}

#[rustfmt::skip]
fn one_count(counter_bits: usize, layout: &Layout) -> Vec<u8> {
    let &Layout { places, place_bits, entry_bytes } = layout;
    let again_below = |end: usize| code![GET_PLACE, whole(1), ADD, TEE_PLACE, whole(end as i32), LESS, AGAIN_IF, END];
    let operand = |first_bit: usize| code![
        GET_WORD, LOAD, unsigned(first_bit / 8), whole(first_bit as i32 % 8), SHIFT_RIGHT,
        whole((1 << place_bits) - 1), AND, LOAD_BYTE, [0],
    ];
    let table = (places + TITLE.len()) as i32 - (counter_bits * entry_bytes) as i32;
    code![
        whole(0), SET_PLACE,
        LOOP,
            GET_PLACE, GET_COUNT, GET_PLACE, SHIFT_RIGHT, whole(1), AND, STORE_BYTE,
        again_below(counter_bits),
        LOOP,
            // The bit at this place becomes `function >> (3 - 2x - y) & 1`.
            GET_PLACE,
            GET_PLACE, whole(entry_bytes as i32), MULTIPLY, whole(table), ADD, TEE_WORD, LOAD, [0],
            operand(4), whole(2), MULTIPLY, operand(4 + place_bits), ADD, whole(3), XOR,
            SHIFT_RIGHT, whole(1), AND, STORE_BYTE,
        again_below(places),
    ]
}

/// The instruction that gives a number, which follows in signed LEB128.
fn whole(mut number: i32) -> Vec<u8> {
    let mut bytes = vec![0x41];
    while !(-64..64).contains(&number) {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    code![bytes, [number as u8 & 0x7F]]
}

/// In unsigned LEB128.
fn unsigned(number: usize) -> Vec<u8> {
    match number {
        ..0x80 => vec![number as u8],
        _ => code![[number as u8 | 0x80], unsigned(number >> 7)],
    }
}

fn sized(contents: &[u8]) -> Vec<u8> {
    code![unsigned(contents.len()), contents]
}
