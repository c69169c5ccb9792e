//! The update evaluation and syntax tests, under the plain semantics.

use owlrev::{Control, Error, Format, KnowledgeBase, Plan, PlanOptions, Semantics, Source, Sparql};
use oxrdf::dataset::CanonicalizationAlgorithm;
use oxrdf::{Dataset, GraphName, NamedNode, Quad};
use oxrdfio::{RdfFormat, RdfParser};

use super::manifest::{Manifest, Node, read};

fn dataset(description: Node<'_>) -> Dataset {
    let default = description.all("data").into_iter().map(|file| (file, GraphName::DefaultGraph));
    let named = description.all("graphData").into_iter();
    let named = named.map(|graph| (graph.one("graph"), NamedNode::new_unchecked(graph.one("label").text()).into()));
    let quads = default.chain(named).flat_map(|(file, name)| {
        read(&file.path(), &file.text()).into_iter().map(move |quad| Quad { graph_name: name.clone(), ..quad })
    });
    quads.collect()
}

fn open(data: &Dataset) -> KnowledgeBase {
    KnowledgeBase::open([Source::bytes("data", data.to_string(), Format::NQuads)]).unwrap()
}

fn plan(base: &KnowledgeBase, request: Node<'_>) -> Result<Plan, Error> {
    let options = PlanOptions::new().semantics(Semantics::Plain).allow_load(true);
    base.plan(Sparql::read(request.path())?, &options, &Control::new())
}

fn evaluates(test: Node<'_>) -> Result<bool, Error> {
    let mut base = open(&dataset(test.one("action")));
    base.apply(&plan(&base, test.one("action").one("request"))?)?;
    let mut written = Vec::new();
    base.write(&mut written, Some(Format::NQuads), &Control::new())?;
    let found = RdfParser::from_format(RdfFormat::NQuads).for_slice(&written).map(Result::unwrap).collect();
    let mut both = [found, dataset(test.one("result"))];
    for data in &mut both {
        data.canonicalize(CanonicalizationAlgorithm::Unstable);
    }
    Ok(both[0] == both[1])
}

#[test]
#[ignore = "needs ../shared"]
fn every_update_test_passes() {
    let mut failed = Vec::new();
    let mut counts = [0, 0];
    for part in Manifest::open("manifest-sparql11-update.ttl").list("include") {
        for test in Manifest::open(&part.relative_path()).list("entries") {
            let parses = || !matches!(plan(&open(&Dataset::new()), test.one("action")), Err(Error::Syntax { .. }));
            let (passed, kind) = match test.one("type").name().as_str() {
                "UpdateEvaluationTest" => (evaluates(test).unwrap_or(false), 0),
                "PositiveUpdateSyntaxTest11" => (parses(), 1),
                "NegativeUpdateSyntaxTest11" | "NegativeSyntaxTest11" => (!parses(), 1),
                other => panic!("unknown kind of test {other}"),
            };
            counts[kind] += 1;
            if !passed {
                failed.push(test.text());
            }
        }
    }
    assert_eq!((failed, counts), (Vec::new(), [94, 63]));
}
