//! Layouts keep their order and never overlap.

use fastrand::Rng;
use itertools::Itertools;

use super::random_tree;
use crate::render::figure::{Kind, Layout, Sketch, Trees};
use crate::support::Budget;
use crate::testing::{random_text, spaced};

const SLACK: f32 = 0.05;

/// Sketches of random trees whose names differ much in width, some of them folded.
fn sketches() -> impl Iterator<Item = (Sketch, String)> {
    (0..300).flat_map(|seed| {
        let text = random_text(seed).replace('A', "Ξ_a_very_long_name").replace('b', "語語語");
        let (grammar, mut rng) = (spaced(&text), Rng::with_seed(seed));
        let mut tree = |steps| random_tree(&grammar, &mut rng, steps);
        let figures = tree(8).zip(tree(40)).zip(tree(if seed % 10 == 0 { 2000 } else { 20 })).map(|((a, b), c)| {
            let plain = Trees::plain(&[a.clone(), c], &Budget::default()).unwrap();
            // These are trees of two words, which folding does not mind.
            [plain.sketches, Trees::witness(&[a, b], &Budget::default()).unwrap().sketches].concat()
        });
        figures.into_iter().flatten().map(move |sketch| (sketch, text.clone()))
    })
}

#[test]
fn each_row_keeps_the_order_of_the_tree_and_nothing_in_it_touches() {
    let mut kinds = Vec::new();
    for (sketch, text) in sketches() {
        let layout = Layout::new(&sketch);
        // In preorder, what each row holds: boxes, and the points at which edges pass down through it.
        let mut rows = vec![Vec::new(); layout.top.len()];
        for (index, mark) in sketch.marks.iter().enumerate() {
            let (x, row) = (layout.x[index], layout.row[index]);
            let first = mark.parent.map_or(0, |parent| layout.row[parent] + 1);
            assert!(first <= row, "{text}");
            rows[first..row].iter_mut().for_each(|passed| passed.push((x, x)));
            rows[row].push((x - mark.width() / 2.0, x + mark.width() / 2.0));
            kinds.extend(Some(mark.kind).filter(|kind| !kinds.contains(kind)));
        }
        for row in rows {
            assert!(row.iter().tuple_windows().all(|(one, next)| one.1 + 5.0 < next.0), "{row:?} in {text}");
            assert!(row.iter().all(|&(left, right)| left > -SLACK && right < layout.width + SLACK), "{text}");
        }
        assert!(layout.top.iter().tuple_windows().all(|(upper, lower)| upper + Layout::ROW_HEIGHT < *lower), "{text}");
    }
    assert!([Kind::Epsilon, Kind::Token, Kind::Phrase].iter().all(|kind| kinds.contains(kind)), "only saw {kinds:?}");
}

#[test]
fn parents_are_centred_and_the_bottom_row_is_the_word() {
    for (sketch, text) in sketches() {
        let layout = Layout::new(&sketch);
        for (parent, children) in sketch.children().iter().enumerate() {
            if let (Some(&first), Some(&last)) = (children.first(), children.last()) {
                assert!((layout.x[parent] - (layout.x[first] + layout.x[last]) / 2.0).abs() < SLACK, "{text}");
            }
        }
        let bottom = layout.row.iter().positions(|&row| row + 1 == layout.top.len());
        let tokens = bottom.map(|index| sketch.marks[index].span.clone()).collect_vec();
        assert!(sketch.marks[0].span.is_empty() || tokens.iter().all(|span| !span.is_empty()), "{text}");
        assert!(tokens.into_iter().flatten().eq(sketch.marks[0].span.clone()), "{text}");
    }
}
