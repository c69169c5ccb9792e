//! The RDFS semantics: materialisation, reduction, cuts, disjointness and rewriting.
