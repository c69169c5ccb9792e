//! Unique names must mean what `owl:differentFrom` between each two names means.

use owlrev_reasoner::{Graph, Id, Lexicon, Triple, UniqueNames};

use crate::for_seeds;
use crate::generate::{FIRST_INDIVIDUAL, Names};

/// For every other seed, the first two individuals are linked.
pub fn of_seed(seed: u64) -> UniqueNames {
    UniqueNames::default().linking(seed.is_multiple_of(2).then_some((Id(FIRST_INDIVIDUAL), Id(FIRST_INDIVIDUAL + 1))))
}

#[test]
fn they_stand_for_a_difference_between_each_two_names() {
    for_seeds(300, 6, 12, |case| {
        let individuals: Vec<Id> = case.generator.individuals.clone().map(Id).collect();
        case.generator.signature.individuals.extend(&individuals);
        case.generator.signature.unique_names = Some(of_seed(case.seed));
        let graph: Graph = case.assertions.iter().copied().collect();
        let part = case.consistent_part()?;
        let mut differences = Vec::new();
        for &one in individuals.iter().filter(|&&id| Names.iri(id).is_some()) {
            for &other in individuals.iter().filter(|&&id| id > one && Names.iri(id).is_some()) {
                if !case.seed.is_multiple_of(2) || other.0 > FIRST_INDIVIDUAL + 1 {
                    differences.push(Triple::new(one, Id::DIFFERENT_FROM, other));
                }
            }
        }
        let found =
            [case.compare_facts(&case.reasoner(&graph)?, &graph)?, case.compare_facts(&case.reasoner(&part)?, &part)?];
        let conflicts = case.minimal(case.reasoner(&graph)?.scope(&graph, &case.interrupt)?.conflicts()?)?;
        assert_eq!(conflicts.is_empty(), found[0].is_some(), "{}", case.describe(&graph));
        case.generator.signature.unique_names = None;
        for (graph, found) in [graph, part].iter().zip(found) {
            let spelled_out: Graph = graph.iter().chain(differences.iter().copied()).collect();
            let wanted = case.compare_facts(&case.reasoner(&spelled_out)?, &spelled_out)?;
            assert_eq!(found, wanted, "{}", case.describe(graph));
        }
        Ok(())
    });
}
