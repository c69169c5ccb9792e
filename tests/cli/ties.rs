//! Reporting and settling ties.

use crate::support::facts;
use crate::{folder, trainees};

const DELETE: &str = "DELETE WHERE { ?x a :Trainee }";

#[test]
fn choices_can_be_settled_some_at_a_time_and_keep_their_numbers() {
    let folder = folder(&trainees(3));
    assert_eq!(folder.update(DELETE, &["--json"]).exits(3).json()["outcomes"], "8");
    let partly = folder.update(DELETE, &["--json", "--choose", "2=2"]).exits(3).json();
    assert_eq!(facts(&partly["remove"]), [":p1 a :Student"]);
    assert_eq!((&partly["outcomes"], &partly["choices"][1]["number"]), (&"4".into(), &3.into()));
    folder.update(DELETE, &["--choose", "2=2"]).says("--choose 2=2 --choose 1=N,3=N");

    let wanted = [":p0 a :Employee", ":p1 a :Student", ":p2 a :Employee"];
    for flags in [&["--choose", "1=1,2=2", "--choose", "3=1"], &["--choose", "2=2", "--ties", "first"]] {
        assert_eq!(
            facts(&folder.update(DELETE, &[&flags[..], &["--json"]].concat()).exits(0).json()["remove"]),
            wanted
        );
    }
    assert_eq!(facts(&folder.update(DELETE, &["--json", "--ties", "meet"]).exits(0).json()["remove"]).len(), 6);
}

#[test]
fn numbers_that_the_plan_did_not_print_are_refused() {
    let folder = folder(&trainees(1));
    folder.update(DELETE, &["--choose", "2=1"]).exits(2).says("no choice 2");
    folder.update(DELETE, &["--choose", "1-99999999999=1"]).exits(2).says("no choice 2");
    folder.update(DELETE, &["--choose", "1=3"]).exits(2).says("no option 3");
    folder.update(DELETE, &["--choose", "1=1,1=2"]).exits(2).says("two options");
    folder.update(DELETE, &["--choose", "1=2", "--limit", "1"]).exits(2).says("higher --limit");
    assert_eq!(folder.update(DELETE, &["--limit", "1", "--json"]).exits(3).json()["choices"][0]["complete"], false);
}

#[test]
fn the_plan_depends_neither_on_threads_nor_on_the_order_of_the_input() {
    let reversed: Vec<_> = trainees(70).lines().rev().map(String::from).collect();
    let plan = folder(&trainees(70)).update(DELETE, &["--json", "--threads", "1"]).exits(3).json();
    assert_eq!(plan, folder(&reversed.join("\n")).update(DELETE, &["--json", "--threads", "4"]).json());
    assert_eq!(plan["outcomes"], (1_u128 << 70).to_string());
}

#[test]
fn many_choices_stay_as_they_are_when_later_operations_do_not_depend_on_them() {
    let folder = folder(&(trainees(40) + ":q a :Alive ."));
    let update = format!("{DELETE} ; INSERT {{ ?x a :Dead }} WHERE {{ ?x a :Alive }} ; INSERT DATA {{ [] a :Alive }}");
    let plan = folder.update(&update, &["--json"]).exits(3).json();
    assert_eq!((plan["choices"].as_array().unwrap().len(), facts(&plan["remove"])), (40, vec![":q a :Alive".into()]));
}

#[test]
fn too_many_outcomes_that_matter_later_are_reported_and_not_guessed() {
    let folder = folder(&trainees(40));
    let update = format!("{DELETE} ; INSERT {{ ?x a :Alive }} WHERE {{ ?x a :Student }}");
    folder.update(&update, &["-o", "out.ttl"]).exits(4).says("--ties first");
    folder.update(&update, &["-o", "out.ttl", "--ties", "first"]).exits(0);
}

#[test]
fn a_later_operation_can_dissolve_a_tie() {
    let update = format!("{DELETE} ; DELETE DATA {{ :p0 a :Student , :Employee }}");
    let plan = folder(&trainees(2)).update(&update, &["--json"]).exits(3).json();
    assert_eq!(facts(&plan["remove"]), [":p0 a :Employee", ":p0 a :Student"]);
    assert_eq!(plan["outcomes"], "2");
}

#[test]
fn outcomes_after_which_the_request_is_refused_are_not_offered() {
    let update = format!("{DELETE} ; INSERT {{ ?x rdfs:subClassOf :B }} WHERE {{ ?x a :Student }}");
    let plan = folder(&trainees(1)).update(&update, &["--json"]).exits(0).says("not offered").json();
    assert_eq!(facts(&plan["remove"]), [":p0 a :Student"]);
}
