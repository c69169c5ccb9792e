//! What a plan says of its losses, keeping them, staying near, and advice that keeps data.

use crate::support::{Folder, facts};

const STAFF: &str = ":Manager rdfs:subClassOf :Employee . :Employee rdfs:subClassOf :Person . :ann a :Manager .";
const DEMOTE: &str = "DELETE DATA { :ann a :Manager }";
const TRAINEE: &str = ":Trainee owl:equivalentClass [ owl:intersectionOf (:Student :Employee) ] .
    :Student rdfs:subClassOf :Person . :Employee rdfs:subClassOf :Person .";

#[test]
fn a_plan_counts_its_losses_and_json_lists_them_on_request() {
    let folder = Folder::with(STAFF);
    folder.update(DEMOTE, &[]).exits(0).says("Also lost: 2 facts\n  ~ :ann a :Employee").says("--keep-implied");
    assert!(folder.update(DEMOTE, &["--json"]).json().get("lost").is_none());
    let report = folder.update(DEMOTE, &["--json", "--losses"]).json();
    assert_eq!(facts(&report["lost"]), [":ann a :Employee", ":ann a :Person"]);
    folder.update(DEMOTE, &["--keep-implied"]).exits(0).says("+ :ann a :Employee").says("No other fact is lost.");
    folder.update(DEMOTE, &["--semantics", "plain", "--losses"]).exits(2).says("OWL semantics");
    folder.update(DEMOTE, &["--semantics", "mat2", "--keep-implied"]).exits(2).says("OWL semantics");
}

#[test]
fn a_long_list_is_cut_unless_all_is_asked_for() {
    let wards: String = (0..40).map(|number| format!(":ann :guards :w{number} .\n")).collect();
    let rule = ":Manager rdfs:subClassOf [ owl:onProperty :guards ; owl:allValuesFrom :Safe ] .";
    let folder = Folder::with(&format!("{STAFF}{rule}{wards}"));
    folder.update(DEMOTE, &[]).says("42 facts").says("~ :ann a :Person").says("and 34 more (--losses lists all)");
    assert_eq!(folder.update(DEMOTE, &["--losses"]).stdout.matches('~').count(), 42);
}

#[test]
fn values_and_equalities_are_lost_and_only_values_kept() {
    let folder = Folder::with(
        ":nick a owl:DatatypeProperty ; rdfs:subPropertyOf :name . :id a owl:InverseFunctionalProperty, owl:ObjectProperty .
         :a :id :k ; :nick \"Al\" . :b :id :k .",
    );
    let report = folder.update("DELETE DATA { :b :id :k }", &["--json", "--losses", "--keep-implied"]).exits(0).json();
    assert_eq!(facts(&report["kept"]), [":b :name \"Al\"", ":b :nick \"Al\""]);
    assert_eq!(facts(&report["add"]), [":b :nick \"Al\""]);
    assert!(facts(&report["lost"]).iter().all(|fact| fact.contains("sameAs")) && report["lost"][0].is_string());
}

#[test]
fn ties_in_what_is_kept_stay_separate_choices() {
    let people: String = (0..300).map(|number| format!(":p{number} a :Trainee .\n")).collect();
    let folder = Folder::with(&format!("{TRAINEE}{people}"));
    let report = folder.update("DELETE WHERE { ?x a :Trainee }", &["--json", "--keep-implied"]).exits(3).json();
    assert_eq!(report["choices"].as_array().unwrap().len(), 300);
    assert_eq!((facts(&report["kept"]).len(), facts(&report["add"]).len()), (300, 0));
    assert_eq!(facts(&report["choices"][0]["options"][0]["add"]), [":p0 a :Employee"]);
}

#[test]
fn a_removed_expression_does_not_come_back_in_pieces() {
    let folder = Folder::with(
        ":A a owl:Class . :B a owl:Class . :C a owl:Class . :B rdfs:subClassOf :C . :x a [ owl:intersectionOf (:A :B) ] .",
    );
    let report = folder.update("DELETE DATA { :x a :B }", &["--json", "--keep-implied"]).exits(0).json();
    assert_eq!(facts(&report["add"]), [":x a :A", ":x a :C"]);
}

#[test]
fn an_inserted_expression_counts_against_the_losses() {
    let update = "DELETE { :ann a :Manager } INSERT { :ann a [ owl:intersectionOf (:Person :Free) ] } WHERE {}";
    let report = Folder::with(STAFF).update(update, &["--json", "--losses"]).exits(0).json();
    assert_eq!(facts(&report["lost"]), [":ann a :Employee"]);
}

#[test]
fn operations_and_batches_report_their_net_losses_and_what_stays_kept() {
    let folder = Folder::with(STAFF);
    let twice = format!("{DEMOTE} ; DELETE DATA {{ :ann a :Employee }}");
    let report = folder.update(&twice, &["--json", "--keep-implied"]).exits(0).json();
    assert_eq!(facts(&report["kept"]), [":ann a :Person"]);
    assert_eq!(facts(&report["add"]), [":ann a :Person"]);
    folder.write("batch/1.ru", DEMOTE);
    folder.write("batch/2.ru", "INSERT DATA { :ann a :Person }");
    folder.run(&["update", "kb.ttl", "-u", "batch"]).exits(0).says("Also lost: 1 fact\n  ~ :ann a :Employee");
}

#[test]
fn a_removal_further_away_points_to_near() {
    let folder = Folder::with(
        ":Shelf rdfs:subClassOf [ owl:onProperty :holds ; owl:allValuesFrom :Book ] . :shelf a :Shelf ; :holds :b1, :b2, :b3 .",
    );
    let update = "DELETE DATA { :b1 a :Book . :b2 a :Book }";
    folder.update(update, &[]).says("removes :shelf a :Shelf").says("--semantics near").says("~ :b3 a :Book");
    let report = folder.update(update, &["--semantics", "near", "--json"]).json();
    assert_eq!(facts(&report["remove"]), [":shelf :holds :b1", ":shelf :holds :b2"]);
    assert_eq!(report["warnings"], serde_json::json!([]));
}

#[test]
fn the_mend_in_a_refusal_makes_the_file_consistent_and_keeps_every_value() {
    let schema = ":name rdfs:range xsd:string . :age rdfs:range xsd:integer .";
    for (data, values) in [
        (r#":ann :name "Ann \"A\""@en ."#, &[r#""Ann \"A\"""#][..]),
        (r#":ann :name "Ann"@en . :bob :name "Bob"@de, "B" ."#, &[r#""Ann""#, r#""Bob""#, r#""B""#]),
        (r#"[] :age "41" . :bob :age "7" ."#, &["41", "7"]),
        (r#"[] :age " 41" ."#, &["41"]),
        (
            r#":ann :name "Ann"@en . [ a owl:Axiom ; owl:annotatedSource :ann ; owl:annotatedProperty :name ;
                owl:annotatedTarget "Ann"@en ; rdfs:comment "from her passport" ] ."#,
            &[r#""Ann""#, "from her passport"],
        ),
        (r#":g { :ann :name 12 }"#, &[r#""12""#]),
    ] {
        let folder = Folder::new();
        folder.turtle("kb.trig", &format!("{schema}\n{data}"));
        let refusal = folder.run(&["update", "kb.trig", "-e", "INSERT DATA { :cy :age 3 }"]).exits(1).says("plain");
        let mend = refusal.stdout.lines().find(|line| line.contains("DELETE")).unwrap().trim();
        assert_eq!(folder.run(&["check", "kb.trig", "--json"]).exits(1).json()["mend"], mend);
        folder.run(&["repair", "kb.trig"]).says(mend);
        folder.run(&["update", "kb.trig", "--semantics", "plain", "-e", mend, "--in-place"]).exits(0);
        folder.run(&["check", "kb.trig"]).exits(0);
        assert!(values.iter().all(|value| folder.read("kb.trig").contains(value)), "{}", folder.read("kb.trig"));
    }
    let hopeless = Folder::with(&format!("{schema} :ann :age \"old\" ."));
    let refusal = hopeless.update("INSERT DATA { :cy :age 3 }", &[]).exits(1).says("plain").says("owlrev repair");
    assert!(!refusal.stdout.contains("DELETE"));
}

#[test]
fn a_repair_gives_one_update_that_mends_the_values_of_every_property() {
    let faults = (0..8).map(|n| format!(r#":p{n} rdfs:range xsd:string . :ann :p{n} "a"@en . :bob :p{n} "b"@en ."#));
    let folder = Folder::new();
    folder.turtle("kb.ttl", &faults.collect::<String>());
    let report = folder.run(&["repair", "kb.ttl", "--json"]).json();
    let mut warnings = report["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    let (_, mend) = warnings.find_map(|warning| warning.split_once("--semantics plain: ")).unwrap();
    folder.run(&["update", "kb.ttl", "--semantics", "plain", "-e", mend, "--in-place"]).says("16 removed, 16 added");
    folder.run(&["check", "kb.ttl"]).exits(0);
}
