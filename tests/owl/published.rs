//! Published ontologies.

use crate::support::{Folder, shared};

#[test]
#[ignore = "needs ../shared"]
fn a_chair_of_lubm_can_be_deleted_in_exactly_two_ways() {
    let department = "<http://www.Department0.University0.edu>";
    let professor = "<http://www.Department0.University0.edu/FullProfessor7>";
    let ub = "<http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";
    let wanted = [
        format!("{department} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> {ub}Department>"),
        format!("{professor} {ub}headOf> {department}"),
    ];
    for (option, removed) in (1..).zip(wanted) {
        let folder = Folder::new();
        for entry in shared("data/lubm").read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        let files: Vec<String> = folder.names().into_iter().filter(|name| name.starts_with("University0_")).collect();
        assert_eq!(files.len(), 15);
        let run = |command: &str, flags: &[&str]| {
            folder.run(&[&[command], &files.iter().map(String::as_str).collect::<Vec<_>>()[..], flags].concat())
        };
        let stored = || {
            let query = "CONSTRUCT WHERE { ?s ?p ?o }";
            let run = run("query", &["-e", query, "--entailment", "none", "--format", "ntriples"]).exits(0);
            run.stdout.lines().filter(|line| !line.contains("_:")).map(str::to_owned).collect::<crate::Facts>()
        };
        let before = stored();
        let fact = format!("{professor} a {ub}Chair>");
        let update = format!("DELETE DATA {{ {fact} }}");
        assert_eq!(run("update", &["-e", &update, "--json"]).exits(3).json()["outcomes"], "2");
        run("update", &["-e", &update, "--choose", &format!("1={option}"), "--in-place"]).exits(0);
        run("entails", &["--fact", &fact]).exits(1);
        assert_eq!(Vec::from_iter(&before ^ &stored()), [format!("{removed} .")]);
    }
}
