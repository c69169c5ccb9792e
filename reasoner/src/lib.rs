//! OWL 2 DL reasoning over integer ids. It knows nothing of files, SPARQL or updates.
//!
//! A [`Reasoner`] is a compiled schema with what is known of one [`Graph`]. A [`Scope`] puts questions to it: what
//! is entailed, and which assertions that rests on.

mod abox;
mod conclusion;
pub mod datatypes;
mod facts;
mod hitting_tree;
mod interrupt;
mod locality;
mod matching;
mod mentions;
pub mod model;
mod normalize;
mod premises;
mod program;
mod reasoner;
mod relevance;
mod rules;
mod saturation;
mod scope;
pub mod sets;
mod tableau;
mod unique_names;

pub use conclusion::{Claim, Undecided, judge, roll_up};
pub use facts::{Graph, Id, IdMap, Lexicon, Literal, Triple};
pub use interrupt::{Interrupt, Interrupted};
pub use locality::{Locality, Module};
pub use normalize::{Omissions, Rejection, Source};
pub use premises::{Inquiry, PremisePool, Proof, Prover, Thesis, empty_properties, root_groups};
pub use reasoner::{Reasoner, Schema};
pub use relevance::{Lookup, Relevant, Unbounded};
pub use rules::Circuit;
pub use scope::{LossSearch, Oracle, Scope, Support, Survey};
pub use unique_names::UniqueNames;
