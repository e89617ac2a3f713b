//! The automaton of an LR table, and a layout of it in which no lines cross.
//!
//! States are numbered breadth first, so the transitions by which each is first met form a tree. That is drawn from left
//! to right, with each subtree in a band of its own. Every other transition is a short arrow to the name of its target,
//! as textbooks draw it.

use itertools::Itertools;

use super::sheet::token_span;
use super::{FONT_SIZE, NOTE_SIZE, Point};
use crate::course::Parsing;
use crate::lr::{ItemSet, ShownItem};
use crate::render::palette::{ACCENT_TINT, Colour, PAPER, SHADE};
use crate::render::text::{Line, Role, Span, abridged, line_width, widest};
use crate::render::tidy::{Extent, Packing, Placement, Slot};
use crate::render::too_large;
use crate::support::{Result, subscript};

const MOST_STATES: usize = 200;
const MOST_ITEMS: usize = 4000;
const MOST_LOOKAHEADS: usize = 16;
const LINE_HEIGHT: f32 = 21.0;
const PADDING: f32 = 8.0;
/// The height that an arrow takes, with its label above it.
const ARROW_BAND: f32 = 28.0;
/// Between a state and the line down which its arrows leave.
const TRUNK: f32 = 12.0;
const GAP: f32 = 14.0;

pub(in crate::render) struct State {
    pub name: Line,
    pub has_conflict: bool,
    pub kernel: Vec<Line>,
    /// The items that the closure adds.
    pub added: Vec<Line>,
    pub transitions: Vec<(Span, usize)>,
}

pub(in crate::render) struct Automaton {
    pub title: String,
    pub states: Vec<State>,
}

/// A part of a picture that is laid out, in pixels.
pub(in crate::render) enum Shape {
    /// A corner, a size and a colour.
    Frame(Point, Point, Colour),
    /// It ends pointing to the right.
    Arrow(Vec<Point>),
    /// The middle of its left end, and its size.
    Text(Point, Line, f32),
}

/// A transition as it is drawn.
struct Arrow<'a> {
    label: &'a Span,
    to: usize,
    /// Whether it leads to the name of its target, which is drawn elsewhere.
    is_short: bool,
    /// The band that it leads into.
    slot: usize,
}

/// The tree that is drawn. Its nodes are the states, and as leaves, the names at the ends of short arrows.
struct SpanningTree<'a> {
    slots: Vec<Slot>,
    /// By state, as are the next two.
    slot_of: Vec<usize>,
    depths: Vec<usize>,
    arrows: Vec<Vec<Arrow<'a>>>,
}

impl<'a> SpanningTree<'a> {
    fn new(states: &'a [State]) -> Self {
        let band = |parent, height| Slot { parent, extent: Extent { start: 0.0, end: height }, rows_passed: 0 };
        let room_for = |state: usize| states[state].size().1 + GAP;
        let mut tree = Self {
            slots: vec![band(None, room_for(0))],
            slot_of: vec![0; states.len()],
            depths: vec![0; states.len()],
            arrows: Vec::new(),
        };
        // No transition leads to the start.
        let mut is_met = vec![false; states.len()];
        for (from, state) in states.iter().enumerate() {
            let mut arrows = Vec::new();
            // The short arrows come first, to stay near their state.
            let (short, long): (Vec<_>, Vec<_>) = state.transitions.iter().partition(|&&(_, to)| is_met[to]);
            for &(ref label, to) in short.into_iter().chain(long) {
                let (is_short, slot) = (is_met[to], tree.slots.len());
                if !is_short {
                    is_met[to] = true;
                    tree.slot_of[to] = slot;
                    tree.depths[to] = tree.depths[from] + 1;
                }
                tree.slots.push(band(Some(tree.slot_of[from]), if is_short { ARROW_BAND } else { room_for(to) }));
                arrows.push(Arrow { label, to, is_short, slot });
            }
            tree.arrows.push(arrows);
        }
        tree
    }
}

impl Automaton {
    pub const CAPTION: &str = "Shaded items are those that the closure adds.";

    pub fn new(parsing: &Parsing, is_blank: bool) -> Result<Self> {
        let items: usize = parsing.states.iter().map(|set| set.items.len()).sum();
        if parsing.states.len() > MOST_STATES || items > MOST_ITEMS {
            let what = format!("an automaton of {} states and {items} items", parsing.states.len());
            return Err(too_large(&what, "the JSON holds all of it, and another start symbol gives a part"));
        }
        let added_start = parsing.added_start();
        let state = |(number, set): (usize, &ItemSet)| {
            let has_conflict = !is_blank && parsing.disputes.iter().any(|dispute| dispute.row == number);
            let line = |item| match item_line(parsing, &added_start, item) {
                // Blanks as wide as a rule leave room to write one.
                _ if is_blank => vec![Span::note(". ".repeat(12).trim_end())],
                line => line,
            };
            let (kernel, added) = set.items.split_at(set.kernel_size);
            State {
                name: [state_name(number)]
                    .into_iter()
                    .chain(has_conflict.then(|| Span { text: "conflict".into(), role: Role::Stressed }))
                    .collect(),
                has_conflict,
                kernel: kernel.iter().map(line).collect(),
                added: added.iter().map(line).collect(),
                transitions: set
                    .transitions
                    .iter()
                    .map(|&(over, to)| (Span::symbol(&parsing.grammar, over), to))
                    .collect(),
            }
        };
        let states = parsing.states.iter().enumerate().map(state).collect();
        Ok(Self { title: format!("The {} automaton", parsing.method), states })
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let SpanningTree { slots, slot_of, depths, arrows } = SpanningTree::new(&self.states);
        // A state is level with its first arrow.
        let placement = Placement::new(&slots, Packing::Bands { gap: 0.0 }, |_| 0.0);
        let top_of = |slot: usize| LINE_HEIGHT + placement.positions[slot];
        let arrow_level = |slot: usize| top_of(slot) + LINE_HEIGHT - 2.0;
        let lefts = self.column_lefts(&depths);

        let caption = vec![Span::note(format!("{}. {}", self.title, Self::CAPTION))];
        let mut shapes = vec![Shape::Text((0.0, NOTE_SIZE / 2.0), caption, NOTE_SIZE)];
        for (from, state) in self.states.iter().enumerate() {
            let (left, next_left) = (lefts[depths[from]], lefts[depths[from] + 1]);
            state.draw((left, top_of(slot_of[from])), &mut shapes);
            let (right, exit) = (left + state.size().0, arrow_level(slot_of[from]));
            let trunk = right + TRUNK;
            for arrow in &arrows[from] {
                let y = arrow_level(arrow.slot);
                shapes.push(Shape::Arrow(vec![(right, exit), (trunk, exit), (trunk, y), (next_left, y)]));
                shapes.push(Shape::Text((trunk + PADDING, y - 11.0), vec![arrow.label.clone()], FONT_SIZE));
                if arrow.is_short {
                    shapes.push(Shape::Text((next_left + 4.0, y), vec![state_name(arrow.to)], FONT_SIZE));
                }
            }
        }
        shapes
    }

    /// By depth, and one more: each column has room for its states and the labels of their arrows.
    fn column_lefts(&self, depths: &[usize]) -> Vec<f32> {
        let mut widths = vec![0.0_f32; depths.iter().max().map_or(0, |last| last + 1)];
        for (state, &depth) in self.states.iter().zip(depths) {
            let labels = state.transitions.iter().map(|(label, _)| line_width(std::slice::from_ref(label)));
            let arrow = TRUNK + labels.fold(0.0, f32::max) * FONT_SIZE + 3.0 * PADDING;
            widths[depth] = widths[depth].max(state.size().0 + arrow);
        }
        let mut lefts = vec![0.0];
        for width in widths {
            lefts.push(lefts[lefts.len() - 1] + width);
        }
        lefts
    }
}

impl State {
    pub fn fill(&self) -> Colour {
        if self.has_conflict { ACCENT_TINT } else { PAPER }
    }

    fn size(&self) -> Point {
        let lines = [&self.name].into_iter().chain(&self.kernel).chain(&self.added);
        let width = widest(lines) * FONT_SIZE + 2.0 * PADDING;
        (width.ceil(), height_of(1 + self.kernel.len()) + height_of(self.added.len()))
    }

    fn draw(&self, (left, mut top): Point, shapes: &mut Vec<Shape>) {
        let head = [&self.name].into_iter().chain(&self.kernel).collect_vec();
        for (lines, fill) in [(head, self.fill()), (self.added.iter().collect(), SHADE)] {
            if lines.is_empty() {
                continue;
            }
            shapes.push(Shape::Frame((left, top), (self.size().0, height_of(lines.len())), fill));
            for (number, &line) in lines.iter().enumerate() {
                let middle = top + PADDING / 2.0 + (number as f32 + 0.5) * LINE_HEIGHT;
                shapes.push(Shape::Text((left + PADDING, middle), line.clone(), FONT_SIZE));
            }
            top += height_of(lines.len());
        }
    }
}

fn height_of(lines: usize) -> f32 {
    if lines == 0 { 0.0 } else { lines as f32 * LINE_HEIGHT + PADDING }
}

fn state_name(number: usize) -> Span {
    Span { text: format!("I{}", subscript(number)), role: Role::Heading }
}

/// `A → α • β , a / b`.
fn item_line(parsing: &Parsing, added_start: &str, item: &ShownItem) -> Line {
    let symbol = |symbol| Span::symbol(&parsing.grammar, symbol);
    let (lhs, rhs) = parsing.sides_of(item);
    let mut line = vec![
        lhs.map_or_else(|| Span::named(added_start, Role::Nonterminal), |lhs| symbol(lhs.into())),
        Span::note("→"),
    ];
    line.extend(rhs.into_iter().map(symbol));
    line.insert(2 + item.dot, Span { text: "•".into(), role: Role::Stressed });
    for (index, at) in abridged(item.lookaheads.len(), MOST_LOOKAHEADS).enumerate() {
        line.push(Span::note(if index == 0 { "," } else { "/" }));
        line.push(at.map_or_else(|| Span::note("…"), |at| token_span(parsing, item.lookaheads[at])));
    }
    line
}
