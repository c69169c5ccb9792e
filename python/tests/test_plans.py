import json
import pickle
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

import owlrev
from owlrev import KnowledgeBase, Text

TRAINEE = "DELETE DATA { :john a :StudentTrainee }"
PREFIXES = "@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"


def texts(facts):
    return sorted(map(str, facts))


def command(*words):
    return subprocess.run([Path(sys.executable).with_name("owlrev"), *words], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("settings", "flags"),
    [
        ({}, []),
        ({"semantics": "all"}, ["--semantics", "all"]),
        ({"semantics": "all", "limit": 1}, ["--semantics", "all", "--limit", "1"]),
        ({"semantics": "all", "ties": "meet"}, ["--semantics", "all", "--ties", "meet"]),
        ({"semantics": "mat2"}, ["--semantics", "mat2"]),
        ({"keep_implied": True}, ["--keep-implied"]),
        ({"protect": "?x a :Student"}, ["--protect", "?x a :Student"]),
        ({"protect": iter(["?x a ?y"])}, ["--protect", "?x a ?y"]),
        ({"revise": "all"}, ["--revise", "all"]),
        ({"entailment": "none"}, ["--entailment", "none"]),
        ({"delete": ["any"], "insert": "cautious"}, ["--delete", "any", "--insert", "cautious"]),
        ({"weights": (0, 2.5)}, ["--delete-weight", "0", "--insert-weight", "2.5"]),
        (
            {"semantics": "priority", "trust": {Path("ontologies/trainee.ttl"): 2}, "insert_priority": 1},
            ["--semantics", "priority", "--trust", "ontologies/trainee.ttl=2", "--insert-priority", "1"],
        ),
    ],
)
def test_keywords_are_the_flags_of_the_command(settings, flags):
    plan = KnowledgeBase("ontologies/trainee.ttl").plan(TRAINEE, **settings)
    assert plan.to_dict() == json.loads(
        command("update", "ontologies/trainee.ttl", "-e", TRAINEE, "--json", *flags).stdout
    )


def test_a_tie_is_settled_by_a_function_and_saved_with_an_undo_file():
    before = Path("ontologies/trainee.ttl").read_text()
    kb = KnowledgeBase("ontologies/trainee.ttl")
    plan = kb.plan(TRAINEE, semantics="all")
    assert (plan.status, plan.outcomes) == ("tie", 2)
    with pytest.raises(owlrev.PlanError) as caught:
        kb.apply(plan)
    assert caught.value.reason == "not-ready"
    plan.choose(lambda choice: None)
    assert plan.status == "tie"
    plan.choose(lambda choice: max(choice.options, key=lambda option: len(option.removed)))
    assert (plan.status, plan.outcomes, plan.choices[0].chosen.number) == ("ready", 1, 2)
    assert texts(plan.removed) == [":john a :Employee", ":john a :SoftwareEngineer", ":john a :StudentTrainee"]
    kb.apply(plan)
    assert Path("ontologies/trainee.ttl").read_text() == before
    assert {path.name for path in kb.save_in_place(undo="undo.ru")} == {"trainee.ttl", "undo.ru"}
    saved = KnowledgeBase("ontologies/trainee.ttl")
    assert not saved.entails(":john a :Employee")
    saved.apply(saved.plan(Path("undo.ru"), semantics="plain"))
    assert saved.entails(":john a :SoftwareEngineer", ":john a :StudentTrainee")


def test_an_undo_file_never_replaces_the_data():
    kb = KnowledgeBase("ontologies/trainee.ttl")
    before = Path("ontologies/trainee.ttl").read_bytes()
    with pytest.raises(owlrev.UsageError):
        kb.save_in_place(undo="ontologies/../ontologies/trainee.ttl")
    with pytest.raises(owlrev.UsageError):
        kb.save("out.ttl", undo="out.ttl")
    assert Path("ontologies/trainee.ttl").read_bytes() == before == kb.serialize()
    assert not Path("out.ttl").exists()


def test_a_plan_serves_one_state_and_takes_only_its_own_options():
    kb = KnowledgeBase("ontologies/trainee.ttl")
    plan, other = kb.plan(TRAINEE, semantics="all"), kb.plan(TRAINEE, semantics="all")
    with pytest.raises(owlrev.UsageError):
        plan.choose(other.choices[0].options[0])
    with pytest.raises(TypeError):
        plan.choose(lambda choice: 1)
    plan.choose(plan.choices[0].options[0])
    with pytest.raises(owlrev.UsageError):
        plan.choices[0].options[1].losses()
    kb.apply(plan)
    for stale in (lambda: kb.apply(plan), other.losses, plan.reasons[0].explain):
        with pytest.raises(owlrev.PlanError) as caught:
            stale()
        assert caught.value.reason == "stale"
    assert "- :john a :Student\n" in str(plan)


def test_losses_and_reasons():
    kb = KnowledgeBase("ontologies/managers.ttl")
    plan = kb.plan("DELETE DATA { :ann a :Employee }")
    assert texts(plan.losses()) == [":ann a :Person"]
    [reason] = plan.reasons
    assert (reason.kind, str(reason.fact), reason.assertions) == ("entails", ":ann a :Employee", plan.removed)
    assert reason.explain().axioms == [":Manager SubClassOf :Employee"]
    keeping = kb.plan("DELETE DATA { :bob a :Trainee }", keep_implied=True)
    assert [texts(option.losses()) for option in keeping.choices[0].options] in (
        [[":bob a :Student"], [":bob a :Employee"]],
        [[":bob a :Employee"], [":bob a :Student"]],
    )


def test_a_refusal_is_a_plan():
    plan = KnowledgeBase("ontologies/trainee.ttl").plan("DELETE DATA { :Secretary rdfs:subClassOf :Employee }")
    assert (plan.status, plan.refusal.reason, plan.outcomes, plan.removed) == ("refused", "schema", 0, [])


def test_repairing_data_and_a_schema():
    kb = KnowledgeBase("ontologies/conflict.ttl")
    assert not kb.check()
    assert ":mary a :Retired" in texts(kb.check().conflict.assertions)
    conflicts = kb.explain_inconsistency()
    assert (len(conflicts), conflicts.complete, kb.explain_inconsistency(limit=1).complete) == (2, True, False)
    with pytest.raises(owlrev.InconsistentError):
        kb.query("ASK {}")
    kb.apply(kb.repair(protect="?x a :Retired"))
    assert kb.check()
    garden = KnowledgeBase("ontologies/garden.ttl")
    assert garden.coherence().roots == ["<http://example.org/Budding>"]
    assert garden.explain_unsatisfiable()[0].conclusion == ":Budding SubClassOf owl:Nothing"
    garden.apply(garden.repair(coherent=True, ties="first"))
    assert garden.coherence()


def test_errors_name_their_place_and_survive_pickling():
    Path("bad.ttl").write_text(PREFIXES + ":a :b :c .\n:a :b ; .\n")
    with pytest.raises(owlrev.ParseError) as caught:
        KnowledgeBase("bad.ttl")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.reason, error.file, error.line, error.column) == ("syntax", "bad.ttl", 3, 7)
    with pytest.raises(owlrev.InputError) as caught:
        KnowledgeBase("missing.ttl")
    assert (caught.value.file, caught.value.line) == ("missing.ttl", None)
    with pytest.raises(owlrev.UsageError, match="Text"):
        KnowledgeBase(PREFIXES)
    kb = KnowledgeBase("ontologies/trainee.ttl")
    with pytest.raises(owlrev.ParseError) as caught:
        kb.plan("DELETE DATA {\n :john a }")
    assert caught.value.line == 2
    for wrong in ({"semantics": "bravest"}, {"limit": 0}, {"timeout": -1}, {"timeout": float("nan")}):
        with pytest.raises(owlrev.UsageError):
            kb.plan(TRAINEE, **wrong)
    with pytest.raises(TypeError, match="protect"):
        kb.plan(TRAINEE, protect=3)
    with pytest.warns(owlrev.OwlrevWarning, match="Studnet") as warned:
        assert not kb.entails(":john a :Studnet")
    assert warned[0].filename == __file__


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_a_notebook_shows_text_as_text():
    kb = KnowledgeBase(
        Text(PREFIXES + ':x1 :says "</pre><script>1</script>&amp;" ; rdfs:label "<img src=x>\\u001b[2J" .')
    )
    plan = kb.plan('DELETE { :x1 :says ?o } INSERT { :x1 :says "<b>" } WHERE { :x1 :says ?o }', semantics="plain")
    page = Page(plan._repr_html_())
    assert page.tags == {"pre", "span"}
    assert page.text == str(plan)
    assert "</pre><script>1</script>&amp;" in page.text
    assert "<img src=x>" in page.text
    assert "\x1b" not in page.text


def test_the_installed_command_gives_its_exit_codes():
    assert command("--version").stdout.split() == ["owlrev", owlrev.__version__]
    assert command("check", "ontologies/conflict.ttl").returncode == 1
    assert command("update", "ontologies/trainee.ttl", "-e", TRAINEE, "--semantics", "all").returncode == 3
    wrong = command("check", "--json", "--no-such-flag")
    assert (wrong.returncode, json.loads(wrong.stdout)["reason"]) == (2, "usage")


def test_rdflib_and_pandas_are_not_needed():
    script = """
import sys
sys.modules["rdflib"] = sys.modules["pandas"] = None
import owlrev
kb = owlrev.KnowledgeBase("ontologies/managers.ttl")
plan = kb.plan("DELETE DATA { :ann a :Person }")
assert kb.entails(*plan.removed) and len(kb.query("SELECT * { ?x a :Person }")) == 2
"""
    subprocess.run([sys.executable, "-c", script], check=True)
