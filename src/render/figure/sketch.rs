//! One tree as it is drawn: its shown nodes, with ε leaves and folded phrases.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::{FONT_SIZE, NOTE_SIZE};
use crate::render::palette::{ACCENT, ACCENT_TINT, Colour, FAINT, INK, MUTED, PAPER, SHADE, TOKEN, TOKEN_TINT};
use crate::render::text::{Line, abridged, label, line_width, width};
use crate::tree::{Node, Tree, Visit};

const MOST_TOKENS_IN_PHRASE: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::render) enum Kind {
    Nonterminal,
    Epsilon,
    Token,
    /// A nonterminal that stands in a sentential form.
    Unexpanded,
    /// Several tokens whose nodes are folded away.
    Phrase,
}

impl Kind {
    pub fn is_in_word(self) -> bool {
        matches!(self, Self::Token | Self::Unexpanded | Self::Phrase)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::render) enum Tone {
    Plain,
    /// The same in both trees of a witness.
    Shared,
    Differs,
    /// Where the two trees first differ.
    Parting,
}

impl Tone {
    /// The colour and width of the edges below a node.
    pub fn stroke(self) -> (Colour, f32) {
        match self {
            Self::Plain => (INK, 1.2),
            Self::Shared => (FAINT, 1.2),
            Self::Differs | Self::Parting => (ACCENT, 2.4),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(in crate::render) struct Look {
    pub text: Colour,
    pub bold: bool,
    /// The colour of the box, if there is one.
    pub fill: Option<Colour>,
}

#[derive(Debug, Clone)]
pub(in crate::render) struct Mark {
    pub label: String,
    pub kind: Kind,
    pub tone: Tone,
    pub parent: Option<usize>,
    /// Whether nodes between this one and its parent are left out.
    pub is_folded: bool,
    pub span: Range<usize>,
}

impl Mark {
    pub fn look(&self) -> Look {
        let (text, bold, fill) = match (self.kind, self.tone) {
            (Kind::Epsilon, _) | (Kind::Nonterminal, Tone::Shared) => (MUTED, false, None),
            (Kind::Nonterminal, Tone::Plain) => (INK, false, None),
            (Kind::Nonterminal, Tone::Differs) => (ACCENT, true, Some(ACCENT_TINT)),
            (Kind::Nonterminal, Tone::Parting) => (PAPER, true, Some(ACCENT)),
            (Kind::Unexpanded, _) => (INK, false, Some(SHADE)),
            (Kind::Token | Kind::Phrase, Tone::Shared) => (MUTED, false, Some(SHADE)),
            (Kind::Token | Kind::Phrase, _) => (TOKEN, true, Some(TOKEN_TINT)),
        };
        Look { text, bold, fill }
    }

    /// In pixels, box included.
    pub fn width(&self) -> f32 {
        let Look { bold, fill, .. } = self.look();
        let text = width(&self.label, bold) * FONT_SIZE;
        if fill.is_some() { (text + 12.0).max(26.0) } else { text }
    }
}

#[derive(Debug, Clone)]
pub(in crate::render) struct Sketch {
    /// In preorder.
    pub marks: Vec<Mark>,
    pub caption: Line,
}

/// The mark from which the children of a node hang.
#[derive(Clone, Copy)]
struct Hook {
    mark: usize,
    /// If not, the node is left out, and the mark is an ancestor's.
    is_own: bool,
}

impl Sketch {
    /// Hangs each shown node from its nearest shown ancestor. The root must be shown, and leaves always are.
    ///
    /// Of `[S [A a b] c]` without its `A`, the `S` has the phrase `a b` on a dashed line, and `c` on a solid one.
    pub(super) fn new(tree: &Tree, shown: &FixedBitSet, tone: impl Fn(Node) -> Tone, caption: Line) -> Self {
        let mut sketch = Self { marks: Vec::new(), caption };
        let mut path: Vec<Hook> = Vec::new();
        for visit in tree.root().walk() {
            match visit {
                Visit::Enter(node) => {
                    let (above, is_shown) = (path.last().copied(), shown[node.index()]);
                    path.push(match above {
                        Some(above) if !is_shown => Hook { mark: above.mark, is_own: false },
                        _ => Hook { mark: sketch.marks.len(), is_own: true },
                    });
                    let kind = match node.rule() {
                        Some(_) if !is_shown => continue,
                        Some(_) => Kind::Nonterminal,
                        None if node.is_terminal() => Kind::Token,
                        None => Kind::Unexpanded,
                    };
                    sketch.add(Mark {
                        label: label(&node.short_label()),
                        kind,
                        tone: tone(node),
                        parent: above.map(|above| above.mark),
                        is_folded: above.is_some_and(|above| !above.is_own || !is_shown),
                        span: node.span(),
                    });
                }
                Visit::Leave(node) => {
                    let Some(hook) = path.pop() else { break };
                    let has_nothing_below = hook.is_own && hook.mark + 1 == sketch.marks.len();
                    if has_nothing_below && node.rule().is_some() {
                        sketch.add(Mark {
                            label: "ε".into(),
                            kind: Kind::Epsilon,
                            tone: tone(node),
                            parent: Some(hook.mark),
                            is_folded: !node.is_epsilon(),
                            span: node.span(),
                        });
                    }
                }
            }
        }
        for phrase in sketch.marks.iter_mut().filter(|mark| mark.kind == Kind::Phrase) {
            let token = |at| label(tree.word().shown_token(phrase.span.start + at));
            let shown = abridged(phrase.span.len(), MOST_TOKENS_IN_PHRASE);
            phrase.label = shown.map(|at| at.map_or("…".into(), token)).join(" ");
        }
        sketch
    }

    /// Folded tokens that follow each other under one parent become a phrase.
    fn add(&mut self, mark: Mark) {
        let is_loose = |mark: &Mark| mark.is_folded && mark.kind.is_in_word();
        match self.marks.last_mut() {
            Some(last) if is_loose(last) && is_loose(&mark) && (last.parent, last.tone) == (mark.parent, mark.tone) => {
                (last.kind, last.span.end) = (Kind::Phrase, mark.span.end);
            }
            _ => self.marks.push(mark),
        }
    }

    pub fn caption_width(&self) -> f32 {
        line_width(&self.caption) * NOTE_SIZE
    }

    /// For each mark, its children from left to right.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.marks.len()];
        for (index, mark) in self.marks.iter().enumerate() {
            mark.parent.into_iter().for_each(|parent| children[parent].push(index));
        }
        children
    }

    /// The marks along the bottom, from left to right.
    pub fn word(&self) -> impl Iterator<Item = usize> {
        self.marks.iter().positions(|mark| mark.kind.is_in_word())
    }
}
