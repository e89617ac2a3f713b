//! Asks the gramlens command, and puts its answers as the oracle puts ANTLR's.

use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

pub struct Ours<'a> {
    pub grammar: &'a Path,
    pub start: Option<&'a str>,
}

#[derive(Deserialize)]
pub struct Checked {
    pub word: Vec<String>,
    pub accepted: bool,
}

pub struct Parsed {
    /// Such as `(sum (sum ID) + (sum ID))`.
    pub tree: String,
    /// Those of the leaves.
    pub texts: Vec<String>,
    pub has_two_trees: bool,
}

#[derive(Deserialize)]
pub struct Ambiguity {
    pub verdict: String,
    pub witness: Option<Witness>,
}

#[derive(Deserialize)]
pub struct Witness {
    pub word: Vec<String>,
    pub text: Option<String>,
}

/// The children stay unread, as a whole tree can be too deep for `serde_json`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Node {
    terminal: Option<String>,
    text: String,
    nonterminal: String,
    helper: bool,
    children: Vec<Box<RawValue>>,
}

impl Ours<'_> {
    pub fn check(&self, files: &[PathBuf]) -> Result<Vec<Checked>, String> {
        #[derive(Deserialize)]
        struct Answer {
            results: Vec<Checked>,
        }
        self.run(&["check"], files).map(|answer: Answer| answer.results)
    }

    pub fn first_tree(&self, file: &Path) -> Result<Parsed, String> {
        #[derive(Deserialize)]
        struct Answer {
            trees: String,
            shown: [Node; 1],
        }
        let answer: Answer = self.run(&["tree"], &[file.to_owned()])?;
        let mut texts = Vec::new();
        let tree = bracket(&answer.shown[0], &mut texts).join(" ");
        Ok(Parsed { tree, texts, has_two_trees: answer.trees != "1" })
    }

    pub fn ambiguity(&self) -> Result<Ambiguity, String> {
        self.run(&["ambiguity", "--timeout", "1"], &[])
    }

    fn run<T: DeserializeOwned>(&self, arguments: &[&str], files: &[PathBuf]) -> Result<T, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gramlens"));
        command.timeout(Duration::from_secs(60)).args(arguments).arg("--json").arg(self.grammar);
        command.args(self.start.iter().flat_map(|start| ["--start", start]));
        command.args(files.iter().flat_map(|file| [Path::new("--file"), file]));
        let output = command.output().unwrap();
        serde_json::from_slice(&output.stdout).map_err(|error| {
            let [answer, messages] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
            format!("`{}` gives {}, {error}\n{answer}{messages}", arguments[0], output.status)
        })
    }
}

/// The node as one item, or for a helper its children. The texts of its leaves are added to `texts`.
fn bracket(node: &Node, texts: &mut Vec<String>) -> Vec<String> {
    if let Some(name) = &node.terminal {
        texts.push(node.text.clone());
        return vec![name.clone()];
    }
    let children = node.children.iter().flat_map(|child| bracket(&serde_json::from_str(child.get()).unwrap(), texts));
    if node.helper {
        return children.collect();
    }
    vec![format!("({}{})", node.nonterminal, children.map(|child| format!(" {child}")).collect::<String>())]
}
