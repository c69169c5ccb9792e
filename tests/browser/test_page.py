"""The page, as a person uses it."""

import shlex
import subprocess

from playwright.sync_api import Locator, Page, expect

from conftest import Servers

SCHEMA = """[ owl:intersectionOf (:Student :Employee) ] rdfs:subClassOf :Trainee .
:Employee rdfs:subClassOf :Paid . :Student owl:disjointWith :Course .
"""
ANN = SCHEMA + ':ann a :Student, :Employee ; rdfs:label "Ann" .'
DELETE = "DELETE WHERE { ?x a :Trainee }"


def press(within: Page | Locator, name: str) -> None:
    """Click the first button whose name has this text."""
    within.get_by_role("button", name=name).first.click()


def preview(page: Page, url: str, update: str = DELETE) -> None:
    """Open the page and plan an update, from the keyboard."""
    page.goto(f"{url}#update")
    expect(page.get_by_label("SPARQL update")).to_be_focused()
    page.keyboard.insert_text(update)
    page.keyboard.press("Control+Enter")


def key(page: Page, heading: str, name: str) -> None:
    """Press a key once the choice with this heading has the focus."""
    expect(page.get_by_role("heading", name=heading)).to_be_focused()
    page.keyboard.press(name)


def query(page: Page, text: str) -> Locator:
    """Run a query, and give the cells of its answer."""
    page.get_by_role("link", name="Query").click()
    page.get_by_label("SPARQL query").fill(text)
    press(page, "Run")
    return page.locator("#query-result td")


def removed(page: Page) -> Locator:
    """Give the facts that the plan removes."""
    return page.locator(".outcome .remove code")


def test_preview_choose_apply_undo(page: Page, servers: Servers) -> None:
    """Each option shows what it removes, why, and what else goes."""
    preview(page, servers.start(ANN))
    option = page.locator(".option").first
    expect(option.locator(".remove")).to_contain_text("Ann · is a · :Employee")
    expect(option.locator(".lost code")).to_have_text([":ann a :Paid"])
    expect(page.locator(".choice .axiom")).to_contain_text("SubClassOf")
    expect(page.get_by_role("button", name="Apply")).to_be_disabled()
    option.hover()
    expect(page.locator(".graph .assertion.cut .words")).to_have_text(["Ann · is a · :Employee"])
    press(option, "Choose")
    expect(removed(page)).to_have_text([":ann a :Employee"])
    press(page, "Apply")
    expect(page.get_by_text("Applied as change 1")).to_be_visible()
    expect(query(page, "SELECT ?c { :ann a ?c }")).to_have_text([":Student"])

    page.get_by_role("link", name="History", exact=True).click()
    page.get_by_text("1 removed, 0 added").click()
    expect(page.locator(".entry .remove")).to_contain_text(":Employee")
    press(page, "Undo")
    expect(page.get_by_text("Change 1 is undone")).to_be_visible()
    expect(query(page, "SELECT ?x { ?x a :Trainee }")).to_have_text(["Ann"])


def test_markup_stays_text(page: Page, servers: Servers) -> None:
    """A label is shown as it is in the options, the graph, an answer and the history."""
    label = "<img src=x onerror=alert(1)><b>"
    preview(page, servers.start(ANN.replace("Ann", label)), f"{DELETE} # {label}")
    expect(page.locator(".option").first).to_contain_text(label)
    expect(page.locator(".graph .goal")).to_contain_text(label)
    expect(page.locator("main img, main b")).to_have_count(0)
    press(page, "Choose")
    press(page, "Apply")
    expect(page.get_by_text("Applied as change 1")).to_be_visible()
    expect(query(page, "SELECT ?l { ?x rdfs:label ?l }")).to_have_text([label])
    page.get_by_role("link", name="History", exact=True).click()
    expect(page.locator(".entry pre")).to_contain_text(label)
    expect(page.locator("main img, main b")).to_have_count(0)


def test_ten_thousand_choices_from_the_keyboard(page: Page, servers: Servers) -> None:
    """One is answered alone and the rest at once, and the command that is shown does the same."""
    people = "".join(f":p{number} a :Student, :Employee .\n" for number in range(10_000))
    preview(page, servers.start(SCHEMA + people))
    key(page, "10,000 choices of the same shape", "g")
    key(page, "Choice 1 of 10,000", "1")
    key(page, "Choice 2 of 10,000", "b")
    key(page, "Choice 1 of 10,000", "2")
    key(page, "Choice 2 of 10,000", "g")
    key(page, "9,999 choices of the same shape", "1")
    expect(page.get_by_role("button", name="Apply")).to_be_focused()
    expect(page.locator(".summary")).to_have_text("10,000 removed, 0 added")
    command = shlex.split(page.locator(".command").inner_text())
    page.keyboard.press("Enter")
    expect(page.get_by_text("Applied as change 1")).to_be_visible()
    expect(query(page, "SELECT ?x { ?x a :Employee }")).to_have_text([":p0"])

    subprocess.run([servers.binary, *command[1:], "--quiet"], cwd=servers.folder, check=True)
    page.get_by_role("link", name="Save", exact=True).click()
    with page.expect_download() as download:
        press(page, "Export")
    assert download.value.path().read_bytes() == (servers.folder / "revised.ttl").read_bytes()


def test_questions_narrow_a_choice(page: Page, servers: Servers) -> None:
    """Each answer leaves the options that fit it."""
    classes = [f":C{number}" for number in range(8)]
    schema = f"[ owl:intersectionOf ({' '.join(classes)}) ] rdfs:subClassOf :Trainee ."
    preview(page, servers.start(f"{schema} :x a {', '.join(classes)} ."))
    question = page.locator(".question")
    for number, left in enumerate([7, 6]):
        expect(question).to_contain_text(f":x a :C{number}")
        expect(question).to_contain_text(f"Keep: {left} options")
        key(page, "Choice 1 of 1", "y")
    expect(question).to_contain_text(":x a :C2")
    key(page, "Choice 1 of 1", "n")
    expect(removed(page)).to_have_text([":x a :C2"])


def test_protect_and_go_back(page: Page, servers: Servers) -> None:
    """Protecting both ways out is a refusal, and going back undoes one protection at a time."""
    preview(page, servers.start(ANN))
    press(page, "Protect Ann · is a · :Employee")
    expect(removed(page)).to_have_text([":ann a :Student"])
    press(page, "Protect Ann · is a · :Student")
    expect(page.get_by_role("alert")).to_contain_text("Refused")
    press(page, "Back")
    expect(removed(page)).to_have_text([":ann a :Student"])
    press(page, "Back")
    expect(page.locator(".option")).to_have_count(2)
    press(page, "Discard")
    expect(page.locator(".plan")).to_have_count(0)
    expect(page.locator("#status")).to_contain_text("version 0")


def test_why_strikes_out_only_what_goes(page: Page, servers: Servers) -> None:
    """It covers the answers given, and an inserted fact in a conflict stays."""
    update = "DELETE { :ann a :Trainee } INSERT { :c a :Student } WHERE {}"
    preview(page, servers.start(ANN + ":c a :Course ."), update)
    key(page, "Choice 1 of 1", "1")
    expect(page.get_by_role("button", name="Apply")).to_be_focused()
    page.locator(".outcome summary").click()
    expect(page.locator(".outcome .assertion")).to_have_count(4)
    struck = page.locator(".outcome .assertion.cut .words").all_text_contents()
    assert sorted(struck) == [":c · is a · :Course", "Ann · is a · :Employee"]


def test_long_iris_in_a_narrow_window(page: Page, servers: Servers) -> None:
    """Words use the end of an IRI, the exact form drops its middle, and nothing leaves its box."""
    name = "x" * 200
    page.set_viewport_size({"width": 380, "height": 700})
    preview(page, servers.start(f"{SCHEMA} <http://example.com/people/{name}> a :Student, :Employee ."))
    fact = page.locator(".option .fact").first
    expect(fact.locator("> span")).to_have_text(f"{name} · is a · :Employee")
    expect(fact.locator("code")).to_have_text(f"<http://example.com/people/x…{name[:27]}> a :Employee")
    expect(fact.locator("code a").first).to_have_attribute("title", f"http://example.com/people/{name}")
    goal = page.locator(".graph .goal")
    assert goal.evaluate("box => box.scrollWidth <= box.clientWidth && box.getBoundingClientRect().right < innerWidth")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_compare_leads_to_a_plan(page: Page, servers: Servers) -> None:
    """A plan cannot be applied once its request is edited, or the data has changed."""
    url = servers.start(ANN)
    preview(page, url)
    press(page, "Compare semantics")
    expect(page.locator(".comparison thead th", has_text="maxichoice")).to_contain_text("tie of 2 outcomes")
    press(page, "meet")
    expect(removed(page)).to_have_text([":ann a :Employee", ":ann a :Student"])
    page.get_by_label("SPARQL update").fill("DELETE DATA { :ann a :Paid }")
    expect(page.locator("#update-result")).to_have_attribute("inert", "")
    press(page, "Preview")
    expect(removed(page)).to_have_text([":ann a :Employee"])
    assert page.request.post(f"{url}update", form={"update": "INSERT DATA { :bob a :Student }"}).ok
    press(page, "Apply")
    expect(page.get_by_role("alert")).to_contain_text("stale")


def test_repair(page: Page, servers: Servers) -> None:
    """It shows a conflict, and then that none is left."""
    page.goto(servers.start(ANN + ":ann a :Course .") + "#repair")
    expect(page.locator("#repair-faults .axiom")).to_contain_text("Disjoint")
    press(page, "Plan a repair")
    expect(page.locator(".choice .graph")).to_be_visible()
    expect(page.locator(".options")).not_to_contain_text("lost")
    press(page.locator(".option", has_text=":ann a :Course"), "Choose")
    press(page, "Apply")
    expect(page.get_by_text("The knowledge base is consistent.")).to_be_visible()


def test_token_and_themes(page: Page, servers: Servers) -> None:
    """The page asks for the token, follows the system's theme, and can be switched."""
    page.emulate_media(color_scheme="dark")
    page.goto(servers.start(ANN, "a-token-for-this-test"))
    page.get_by_label("This server needs its token").fill("a-token-for-this-test")
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_contain_text("In memory only")
    expect(page.locator("body")).to_have_css("background-color", "rgb(18, 20, 26)")
    press(page, "Switch between light and dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(244, 245, 248)")


def test_losses_are_shown_and_can_be_kept(page: Page, servers: Servers) -> None:
    """A plan with no tie says what else goes, about other individuals too, and one click keeps it."""
    rule = "[ owl:onProperty :mentors ; owl:someValuesFrom :Student ] rdfs:subClassOf :Mentor ."
    preview(page, servers.start(rule + ":jo a :Student . :mary :mentors :jo ."), "DELETE DATA { :jo a :Student }")
    expect(page.locator(".outcome .lost code")).to_have_text([":mary a :Mentor"])
    press(page, "Keep what was implied")
    expect(page.locator(".outcome .add code")).to_have_text([":mary a :Mentor"])
    expect(page.locator(".outcome")).to_contain_text("No other fact is lost.")
    expect(page.locator(".command")).to_contain_text("--keep-implied")
