//! Parse trees, and pictures.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramlens::{Error, Format, Node, Picture, Rendering};
use pyo3::prelude::*;

use crate::json;
use crate::work::{Bounds, Result, aside, here};

/// The contents of a file; or, beside arguments for Graphviz, the input from which that makes them.
pub type Drawing = (Vec<u8>, Option<Vec<&'static str>>);

/// In the format that the ending of `name` stands for.
pub fn draw(picture: Picture<'_>, name: &Path) -> Result<Drawing> {
    match picture.render(Format::of_path(name)?, &Bounds::default().limits())? {
        Rendering::File(bytes) => Ok((bytes, None)),
        Rendering::ForGraphviz { dot, arguments } => Ok((dot.into_bytes(), Some(arguments))),
        _ => Err(Error::Internal("the package does not know this kind of picture".into())),
    }
}

#[pyclass(frozen, module = "gramlens._native")]
#[derive(Clone)]
pub struct Tree(Arc<gramlens::Tree>);

impl From<gramlens::Tree> for Tree {
    fn from(tree: gramlens::Tree) -> Self {
        Self(Arc::new(tree))
    }
}

/// `_Entry` of `_tree.py`: label, text, whether terminal, whether helper, from, to, and the size of the subtree.
type Entry<'a> = (&'a str, Option<&'a str>, bool, bool, usize, usize, usize);

impl Tree {
    fn preorder(&self) -> impl Iterator<Item = Node<'_>> {
        let mut waiting = vec![self.0.root()];
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            let others = waiting.len();
            waiting.extend(node.children());
            waiting[others..].reverse();
            Some(node)
        })
    }
}

#[pymethods]
impl Tree {
    /// The nodes in preorder.
    fn entries(&self, py: Python<'_>) -> PyResult<Vec<Entry<'_>>> {
        here(py, || {
            let nodes: Vec<_> = self.preorder().collect();
            // From the back, each node finds the sizes of its children one after another behind it.
            let mut sizes = vec![1; nodes.len()];
            for (index, node) in nodes.iter().enumerate().rev() {
                sizes[index] = node.children().fold(1, |size, _| size + sizes[index + size]);
            }
            let entries = nodes.into_iter().zip(sizes).map(|(node, size)| {
                let span = node.span();
                (node.label(), node.text(), node.is_terminal(), node.is_helper(), span.start, span.end, size)
            });
            Ok(entries.collect())
        })
    }

    /// The subtree at this place of the preorder, with brackets.
    fn text(&self, py: Python<'_>, index: usize) -> PyResult<String> {
        here(py, || Ok(format!("{:?}", self.preorder().nth(index).expect("the index is that of a node"))))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        here(py, || json::text_of(&*self.0))
    }

    fn draw(&self, py: Python<'_>, name: PathBuf) -> PyResult<Drawing> {
        let tree = Arc::clone(&self.0);
        aside(py, move || draw(tree.picture(), &name))
    }
}
