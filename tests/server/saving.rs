//! Changes going back into the source files.

use crate::harness::Server;
use crate::support::Folder;

const STAFF: &str = "# staff\n:Manager rdfs:subClassOf [ owl:onProperty :leads ; owl:someValuesFrom :Team ] .\n\
    :ann a :Manager .\n:bob a :Manager .\n";

#[test]
fn without_the_flag_the_file_is_offered_and_never_written() {
    let folder = Folder::with(STAFF);
    let before = folder.read("kb.ttl");
    let server = Server::start(&folder, &["kb.ttl"]);
    server.update("DELETE DATA { :bob a :Manager }").is(200);
    server.post("/save", &[("version", "1")]).fails(403, "not-allowed");
    let download = server.get("/file", &[("number", "0")]).is(200);
    assert_eq!(download.body, before.replace(":bob a :Manager .\n", ""));
    assert_eq!(download.header("content-disposition"), Some("attachment; filename*=UTF-8''%6B%62%2E%74%74%6C"));
    let files = server.post("/page/files", &[]).json();
    assert!(files["files"][0]["diff"].as_str().unwrap().contains("\n-:bob a :Manager .\n"), "{files}");
    assert_eq!((folder.read("kb.ttl"), folder.names().len()), (before, 1));
}

#[test]
fn saving_follows_changes_and_undoings_with_or_without_a_store() {
    for store in [&[][..], &["--store", "store"]] {
        let folder = Folder::with(STAFF);
        let before = folder.read("kb.ttl");
        let server = Server::start(&folder, &[&["kb.ttl", "--allow-save"], store].concat());
        server.update("DELETE DATA { :bob a :Manager }").is(200);
        server.post("/save", &[("version", "0")]).fails(409, "stale");
        assert_eq!(folder.read("kb.ttl"), before);
        server.post("/save", &[("version", "1")]).is(200);
        assert_eq!(folder.read("kb.ttl"), before.replace(":bob a :Manager .\n", ""));
        assert_eq!(server.post("/page/files", &[]).json()["files"][0]["is_changed"], false);
        server.post("/undo", &[]).is(200);
        server.post("/save", &[("version", "2")]).is(200);
        assert!(folder.read("kb.ttl").contains(":bob a :Manager ."));

        server.update("DELETE DATA { :ann a :Manager }").is(200);
        let edited = folder.read("kb.ttl") + ":cat a :Manager .\n";
        folder.write("kb.ttl", &edited);
        server.post("/save", &[("version", "3")]).fails(400, "input").says("has changed");
        assert_eq!(folder.read("kb.ttl"), edited);
    }
}

#[test]
fn a_store_saves_after_a_restart_and_leaves_other_blank_nodes_as_they_are() {
    let folder = Folder::with(&format!(":ann :home [ :city :Rome ] .\n{STAFF}"));
    let before = folder.read("kb.ttl");
    let first = Server::start(&folder, &["kb.ttl", "--allow-save", "--store", "store", "--semantics", "plain"]);
    first.update("DELETE WHERE { :ann :home ?h . ?h :city :Rome }").is(200);
    first.post("/save", &[("version", "1")]).is(200);
    first.update("DELETE DATA { :bob a :Manager }").is(200);
    assert_eq!(first.terminate(), Some(0));
    let second = Server::start(&folder, &["--allow-save", "--store", "store"]);
    second.post("/save", &[("version", "2")]).is(200);
    let wanted = before.replace(":ann :home [ :city :Rome ] .\n", "").replace(":bob a :Manager .\n", "");
    assert_eq!(folder.read("kb.ttl"), wanted);
}
