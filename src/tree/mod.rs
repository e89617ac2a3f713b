//! Parse trees and derivations, always in the user's grammar.

mod derivation;
mod flatten;
mod fork;
mod kept;
mod parse_tree;
mod parting;
mod preference;
mod shared_forest;

pub(crate) use derivation::{Derivation, Side, Step};
pub(crate) use flatten::flattened_together;
pub(crate) use fork::{Rivals, Smallest};
pub(crate) use parse_tree::Visit;
pub use parse_tree::{Node, Tree};
pub(crate) use parting::Parting;
pub(crate) use preference::{Pick, Preference};
pub(crate) use shared_forest::{Family, ForestNode, Fork, SharedForest};
