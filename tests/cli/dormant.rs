//! Axioms outside OWL 2 DL: their plain readings, and what wakes the others.

use owlrev::{Control, Entailment, Error, Format, KnowledgeBase, PlanOptions, Semantics, Source};

use crate::support::{Folder, facts, seeds, shared};

const LOOP_FREE: &str = ":in a owl:TransitiveProperty, owl:IrreflexiveProperty .";
const COUNTED: &str = ":in a owl:TransitiveProperty . :Crate rdfs:subClassOf :Box .
    :Box rdfs:subClassOf [ owl:onProperty :in ; owl:minCardinality 2 ] .";

fn open(turtle: &str) -> KnowledgeBase {
    KnowledgeBase::open([Source::bytes("kb.ttl", Folder::with(turtle).read("kb.ttl"), Format::Turtle)]).unwrap()
}

fn holds(turtle: &str, fact: &str) -> bool {
    open(turtle).entails(&[fact], &Control::new()).unwrap().entailed
}

/// The message of the refusal to reason, if that is the result.
fn refusal<T>(result: Result<T, Error>) -> Option<String> {
    match result {
        Ok(_) => None,
        Err(error @ Error::Unsupported(_)) => Some(error.to_string()),
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn an_inverse_functional_data_property_is_a_key() {
    for declaration in ["", "owl:DatatypeProperty,"] {
        let schema = format!(":badge a {declaration} owl:InverseFunctionalProperty .");
        let turtle = format!("{schema} :ann :badge '17' . :anne :badge '17' . :bob :badge '18' .");
        assert!(holds(&turtle, ":ann owl:sameAs :anne") && !holds(&turtle, ":ann owl:sameAs :bob"));
    }
}

#[test]
fn a_cardinality_that_counts_nothing_needs_no_simple_property() {
    let with = |demand: &str| {
        format!(
            ":holds a owl:TransitiveProperty . :Box owl:equivalentClass [ owl:onProperty :holds ; {demand} ] . :b :holds :c ."
        )
    };
    assert!(holds(&with("owl:minCardinality 1"), ":b a :Box") && !holds(&with("owl:minCardinality 1"), ":c a :Box"));
    assert!(holds(&with("owl:minCardinality 0"), ":c a :Box"));
    for demand in ["owl:maxQualifiedCardinality 0", "owl:qualifiedCardinality 0"] {
        let turtle = with(&format!("{demand} ; owl:onClass :Egg")) + " :b a :Box . :c :holds :d . :d a :Egg .";
        assert!(!open(&turtle).check(&Control::new()).unwrap().consistent);
    }
}

#[test]
fn a_dormant_axiom_gives_one_warning_and_stops_nothing() {
    let folder = Folder::with(&format!(
        "{LOOP_FREE} :alsoA rdfs:subPropertyOf rdf:type . :Car rdfs:subClassOf :Vehicle . :c a :Car ."
    ));
    let plan = folder.run(&["update", "kb.ttl", "-e", "DELETE DATA { :c a :Vehicle }", "--json"]).exits(0).json();
    assert_eq!(facts(&plan["remove"]), [":c a :Car"]);
    assert_eq!(plan["warnings"].as_array().unwrap().len(), 1);
    assert!(plan["warnings"][0].as_str().unwrap().starts_with("2 axioms outside OWL 2 DL are dormant"));
    folder.run(&["check", "kb.ttl"]).exits(0).says("`Irreflexive: :in`").says("`:alsoA rdfs:subPropertyOf rdf:type`");
}

#[test]
fn an_assertion_wakes_what_it_leads_to() {
    let unreadable = "[ owl:onProperty :p ; owl:minCardinality 'many' ]";
    let cases = [
        (LOOP_FREE.to_owned(), ":a :in :b"),
        (format!("{LOOP_FREE} :holds owl:inverseOf :in ."), ":a :holds :b"),
        (COUNTED.to_owned(), ":a a :Crate"),
        (format!("{COUNTED} :on rdfs:range :Crate ."), ":a :on :b"),
        (":alsoA rdfs:subPropertyOf rdf:type .".to_owned(), ":a :alsoA :Car"),
        (":alsoA a owl:ObjectProperty ; rdfs:subPropertyOf rdf:type .".to_owned(), ":a :alsoA :Car"),
        (format!(":A rdfs:subClassOf {unreadable} . :B rdfs:subClassOf :A ."), ":a a :B"),
        (format!(":A owl:equivalentClass [ owl:intersectionOf ( :B {unreadable} ) ] ."), ":a a :B"),
        (format!(":A owl:disjointWith {unreadable} ."), ":a a :A"),
        (format!(":q rdfs:domain {unreadable} ."), ":a :q :b"),
        (":d a owl:DatatypeProperty . :r owl:propertyChainAxiom ( :q :d ) . :b :d 1 .".to_owned(), ":a :q :b"),
    ];
    for (schema, waker) in cases {
        let control = Control::new();
        let asleep = open(&format!("{schema} :x a :Other ."));
        assert_eq!(asleep.check(&control).unwrap().dormant.len(), 1, "{schema}");
        let stored = refusal(open(&format!("{schema} {waker} .")).check(&control)).unwrap();
        assert!(stored.contains("woken by :"), "{stored}");
        let inserted = refusal(asleep.plan(format!("INSERT DATA {{ {waker} }}"), &PlanOptions::new(), &control));
        assert!(inserted.unwrap().contains(&format!("woken by inserting {waker}\n")), "{schema}");
    }
}

#[test]
fn what_can_apply_to_anything_is_never_dormant() {
    let unreadable = "[ owl:onProperty :p ; owl:maxCardinality 'few' ]";
    for turtle in [
        format!(":A owl:equivalentClass {unreadable} ."),
        format!("owl:Thing rdfs:subClassOf {unreadable} ."),
        format!(":a a {unreadable} ."),
        ":kind owl:equivalentProperty rdf:type .".to_owned(),
        ":in a owl:TransitiveProperty . :a a [ owl:onProperty :in ; owl:maxCardinality 1 ] .".to_owned(),
        ":in a owl:TransitiveProperty . [ owl:onProperty :in ; owl:maxCardinality 1 ] rdfs:subClassOf :A .".to_owned(),
    ] {
        assert!(refusal(open(&turtle).check(&Control::new())).unwrap().contains("never dormant"), "{turtle}");
    }
}

#[test]
fn a_question_wakes_an_axiom_only_by_what_it_supposes() {
    let base = open(&format!("{COUNTED} :x a :Other ."));
    let control = Control::new();
    let query = |text: &str| refusal(base.query(text, Entailment::Owl, &control));
    let plan = |text: &str| refusal(base.plan(text, &PlanOptions::new(), &control));
    assert_eq!(query("SELECT * { ?x a :Crate ; ?p ?o }"), None);
    assert_eq!(query("SELECT * { :Other rdfs:subClassOf ?c }"), None);
    assert_eq!(plan("DELETE DATA { :x a :Crate }"), None);
    assert_eq!(refusal(base.entails(&[":Other rdfs:subClassOf :Box"], &control)), None);

    assert!(query("SELECT * { :Crate rdfs:subClassOf ?c }").unwrap().contains("the question about :Crate"));
    assert!(query("SELECT * { ?c rdfs:subClassOf :Other }").is_some());
    assert!(query("SELECT * { ?x a [ owl:complementOf :Crate ] }").is_some());
    assert!(plan("DELETE WHERE { ?x a :Other . :Crate rdfs:subClassOf ?c }").is_some());
    assert!(plan("INSERT DATA { :x a [ owl:onProperty :on ; owl:someValuesFrom :Crate ] }").is_some());
    assert!(plan("INSERT DATA { :y a :Other } ; INSERT { ?y a :Crate } WHERE { ?y a :Other }").is_some());
    for goal in [":Crate rdfs:subClassOf :Other", ":Crate owl:disjointWith :Other"] {
        assert!(refusal(base.entails(&[goal], &control)).is_some(), "{goal}");
    }
}

#[test]
fn a_loaded_knowledge_base_follows_changes_made_without_reasoning() {
    let mut base = open(&format!("{LOOP_FREE} :a a :Other ."));
    let control = Control::new();
    let plain = PlanOptions::new().semantics(Semantics::Plain);
    for (request, is_awake) in [("INSERT DATA { :a :in :a }", true), ("DELETE DATA { :a :in :a }", false)] {
        _ = base.check(&control);
        let plan = base.plan(request, &plain, &control).unwrap();
        base.apply(&plan).unwrap();
        assert_eq!(refusal(base.check(&control)).is_some(), is_awake);
        assert_eq!(refusal(base.query("ASK { :a a :Other }", Entailment::Owl, &control)).is_some(), is_awake);
    }
}

#[test]
fn a_refusal_is_short_and_grouped_by_cause() {
    let counted = |n| format!(":C{n} rdfs:subClassOf [ owl:onProperty :in ; owl:maxCardinality 1 ] . :a a :C{n} .");
    let folder = Folder::with(&format!(
        ":in a owl:TransitiveProperty . :a :in :b . {}",
        (0..40).map(counted).collect::<String>()
    ));
    let refuse = |flags: &[&str]| folder.run(&[&["check", "kb.ttl"], flags].concat()).exits(2).stderr;
    let short = refuse(&[]);
    assert!(short.lines().count() <= 10 && short.contains("38 more") && !short.contains("http"), "{short}");
    assert_eq!(short.matches(":in is not simple").count(), 1);
    assert_eq!(refuse(&["--full"]).matches("SubClassOf").count(), 40);

    let warn =
        |flags: &[&str]| folder.run(&[&["check", "kb.ttl", "--ignore-unsupported"], flags].concat()).exits(0).stderr;
    assert_eq!((warn(&[]).lines().count(), warn(&["--full"]).lines().count()), (1, 40));
}

#[test]
#[ignore = "needs ../shared"]
fn published_vocabularies_open_with_no_flag_and_few_warnings() {
    let vocabularies = ["foaf.nq", "schemaorg-current-https.ttl", "dbo-snapshots.ttl", "vivo.owl"];
    let files = vocabularies.map(|name| format!("vocab/{name}"));
    for file in files.iter().map(String::as_str).chain(["obo/ro.owl", "obo/stato.owl", "idmp/AboutIDMPProd.rdf"]) {
        let path = shared(&format!("data/field/{file}"));
        let run = Folder::new().run(&["check", path.to_str().unwrap()]).exits(0);
        assert!(run.stderr.lines().count() <= 10, "{file}: {}", run.stderr);
    }
}

/// A class expression in Turtle around another.
fn expression(rng: &mut fastrand::Rng, inner: &str) -> String {
    let class = format!(":C{}", rng.u8(..6));
    let on = format!("owl:onProperty :r{}", rng.u8(..3));
    match rng.u8(..8) {
        0 => format!("[ {on} ; owl:someValuesFrom {inner} ]"),
        1 => format!("[ {on} ; owl:allValuesFrom {inner} ]"),
        2 => format!("[ owl:intersectionOf ( {class} {inner} ) ]"),
        3 => format!("[ owl:unionOf ( {class} {inner} ) ]"),
        4 => format!("[ owl:complementOf {inner} ]"),
        _ => inner.to_owned(),
    }
}

fn axiom(rng: &mut fastrand::Rng, inner: &str) -> String {
    let class = format!(":C{}", rng.u8(..6));
    let property = format!(":r{}", rng.u8(..3));
    let expression = expression(rng, inner);
    match rng.u8(..8) {
        0 => format!("{expression} rdfs:subClassOf {class} ."),
        1 => format!("{class} owl:equivalentClass {expression} ."),
        2 => format!("{class} owl:disjointWith {expression} ."),
        3 => format!("{property} rdfs:domain {expression} ."),
        4 => format!("{property} rdfs:range {expression} ."),
        _ => format!("{class} rdfs:subClassOf {expression} ."),
    }
}

#[test]
fn an_answer_beside_a_dormant_axiom_holds_whatever_that_axiom_means() {
    let declarations: String = (0..6).map(|n| format!(":C{n} a owl:Class . :r{n} a owl:ObjectProperty . ")).collect();
    let mut compared = 0;
    for seed in seeds(100) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut turtle = format!("{declarations} :a a :C{} . {}", rng.u8(..6), axiom(rng, "HOLE"));
        if rng.bool() {
            turtle += &format!(" :a :r{} :b .", rng.u8(..3));
        }
        for _ in 0..3 {
            let class = format!(":C{}", rng.u8(..6));
            turtle += &format!(" {}", axiom(rng, &class));
        }
        let answers = |hole: &str| {
            let base = open(&turtle.replace("HOLE", hole));
            let goals = (0..6)
                .flat_map(|n| [format!(":a a :C{n}"), format!(":b a :C{n}"), format!(":C0 rdfs:subClassOf :C{n}")]);
            Vec::from_iter(
                goals.map(|goal| base.entails(&[goal], &Control::new()).map(|verdict| verdict.entailed).ok()),
            )
        };
        let unsure = answers("[ owl:onProperty :r0 ; owl:maxCardinality 'few' ]");
        for meaning in ["owl:Thing", "owl:Nothing", ":C1"] {
            for (unsure, sure) in unsure.iter().zip(answers(meaning)).filter(|(unsure, _)| unsure.is_some()) {
                assert_eq!(*unsure, sure, "seed {seed}, with {meaning}: {turtle}");
                compared += 1;
            }
        }
    }
    assert!(compared > 500, "{compared}");
}
