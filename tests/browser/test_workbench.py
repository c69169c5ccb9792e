"""Finding, gathering and saving, as a person does it."""

from playwright.sync_api import Locator, Page, expect

from conftest import Servers

STAFF = """[ owl:intersectionOf (:Student :Employee) ] rdfs:subClassOf :Trainee .
:Employee rdfs:subClassOf :Person . :Student rdfs:subClassOf :Person ; owl:disjointWith :Course .
:Intern owl:equivalentClass [ owl:intersectionOf (:Student :Employee) ] .
:Course rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :knows ; owl:someValuesFrom :Person ] .
:knows a owl:ObjectProperty, owl:SymmetricProperty .
:p1 a :Student, :Employee ; rdfs:label "Ann Archer" ; :knows :p2 .
:p2 a :Student, :Employee ; rdfs:label "Bob Baker" .
"""


def find(page: Page, text: str) -> None:
    """Open the best match of a search, from the keyboard."""
    page.get_by_role("combobox", name="Search").fill(text)
    page.keyboard.press("Enter")


def row(page: Page, text: str) -> Locator:
    """Give the first fact of the entity that has this text."""
    return page.locator(".statement", has_text=text).first


def pick(page: Page, field: str, text: str) -> None:
    """Fill a field of the form that adds a fact."""
    page.get_by_role("combobox", name=field).fill(text)
    page.get_by_role("option", name=text).first.click()


def test_the_tree_counts_and_leads_to_members(page: Page, servers: Servers) -> None:
    """The inferred tree has a link that the asserted one lacks, and inferred members count."""
    page.goto(servers.start(STAFF) + "#browse")
    trainee = page.locator(".branch", has_text="Trainee")
    expect(trainee.locator(".members")).to_have_text("2")
    expect(trainee.locator(".subclasses")).to_have_text("1")
    trainee.get_by_role("link").click()
    expect(page.locator(".statement.inferred .value")).to_have_text(["Ann Archer", "Bob Baker"])
    page.get_by_label("Hierarchy").select_option("asserted")
    expect(trainee.locator(".subclasses")).to_have_count(0)
    row(page, "Bob Baker").get_by_role("link").click()
    expect(row(page, "Ann Archer")).to_contain_text("inferred")
    page.go_back()
    expect(page.locator("#entity h2")).to_have_text(":Trainee")


def test_facts_are_gathered_into_one_update(page: Page, servers: Servers) -> None:
    """The marks outlast a reload, and the source file stays as it is while its edited copy is downloaded."""
    page.goto(servers.start(STAFF))
    source = (servers.folder / "kb.ttl").read_text()
    find(page, "baker")
    row(page, "Ann Archer").get_by_role("button", name="Retract").click()
    row(page, ":Employee").get_by_role("button", name="Retract").click()
    page.reload()
    page.get_by_text("Add a fact").click()
    pick(page, "Property", "comment")
    page.get_by_label("Text").fill('said "no" } \\')
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#gathered")).to_contain_text("2 to retract, 1 to add")
    page.get_by_role("link", name="Preview the change").click()
    expect(page.locator(".summary")).to_have_text("2 removed, 1 added")
    page.get_by_role("button", name="Apply").click()
    page.get_by_role("link", name="Review and save").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download kb.ttl").click()
    assert download.value.suggested_filename == "kb.ttl"
    assert download.value.path().read_text().startswith(source[: source.index(":p1")])
    assert ":knows :p2" not in download.value.path().read_text()
    assert (servers.folder / "kb.ttl").read_text() == source
    expect(page.get_by_role("button", name="Save", exact=True)).to_have_count(0)
    page.get_by_role("link", name="Browse", exact=True).click()
    expect(row(page, 'said "no" } \\')).to_contain_text("asserted")
    expect(page.locator("#gathered")).to_be_hidden()


def test_an_axiom_with_an_expression_is_retracted(page: Page, servers: Servers) -> None:
    """Its blank nodes are spelled out for the user, and a new parent goes with it."""
    page.goto(servers.start(STAFF))
    find(page, "course")
    row(page, ":knows some :Person").get_by_role("button", name="Retract").click()
    page.get_by_text("Add a fact").click()
    pick(page, "Property", "subclass of")
    pick(page, "Value", ":Event")
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("link", name="Preview the change").click()
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("Applied as change 1")).to_be_visible()
    page.get_by_role("link", name="Browse", exact=True).click()
    expect(row(page, ":Event")).to_contain_text("asserted")
    expect(row(page, ":knows some")).to_have_count(0)


def test_a_reload_keeps_the_answers(page: Page, servers: Servers) -> None:
    """Going back still works after it, and answers for an older version are dropped."""
    url = servers.start(STAFF)
    page.goto(f"{url}#update?update=DELETE WHERE {{ ?x a :Trainee }}")
    page.get_by_role("button", name="Answer one by one").click()
    expect(page.get_by_role("heading", name="Choice 1 of 2")).to_be_focused()
    page.keyboard.press("2")
    expect(page.get_by_role("heading", name="Choice 2 of 2")).to_be_focused()
    page.get_by_role("button", name="Protect Bob Baker · is a · :Student").click()
    for _ in range(2):
        expect(page.locator(".outcome .remove code")).to_have_text([":p1 a :Student", ":p2 a :Employee"])
        page.reload()
    page.get_by_role("button", name="Back").click()
    expect(page.get_by_role("heading", name="Choice 2 of 2")).to_be_visible()
    assert page.request.post(f"{url}update", form={"update": "INSERT DATA { :c a :Course }"}).ok
    page.reload()
    expect(page.get_by_text("the earlier answers were dropped")).to_be_visible()
    expect(page.get_by_text("2 choices open")).to_be_visible()


def test_conflicts_are_grouped_by_their_axioms(page: Page, servers: Servers) -> None:
    """An inconsistent knowledge base can still be browsed."""
    clashes = ":p1 a :Course . :p2 a :Course . :Cat owl:disjointWith :Dog . :rex a :Cat, :Dog ."
    page.goto(servers.start(STAFF + clashes) + "#repair")
    expect(page.get_by_role("heading", name="3 conflicts")).to_be_visible()
    expect(page.locator(".group .tag")).to_have_text(["2 conflicts", "1 conflict"])
    page.locator(".conflict").get_by_role("link", name="Ann Archer").first.click()
    expect(page.locator("#entity")).to_contain_text("Only what is asserted is shown")
    expect(row(page, ":Course")).to_contain_text("asserted")


def test_completion_links_and_downloads(page: Page, servers: Servers) -> None:
    """A label completes to its name, and a cell that looks like a formula stays text."""
    page.goto(servers.start(STAFF + ':p2 rdfs:comment "=1+1" .') + "#query")
    editor = page.get_by_label("SPARQL query")
    editor.fill("SELECT * { ?x rdfs:comment ?c ; :knows ")
    editor.press_sequentially("arch")
    page.get_by_role("option", name="Ann Archer").click()
    page.keyboard.insert_text(" }")
    expect(editor).to_contain_text(":knows :p1 }")
    page.keyboard.press("Control+Enter")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as Spreadsheet").click()
    assert "'=1+1" in download.value.path().read_text()
    page.locator("td").get_by_role("link", name="Bob Baker").click()
    expect(page.locator("#entity h2")).to_have_text("Bob Baker")


def test_labels_cannot_reorder_a_sentence(page: Page, servers: Servers) -> None:
    """Neither an override that escapes its isolate nor right-to-left letters move the object before the subject."""
    labels = ':a rdfs:label "\\u2069\\u202Eabc" . :b rdfs:label "\\u05D0" . :knows rdfs:label "\\u05D1" .'
    url = servers.start(f"{STAFF} {labels} :a :knows :p1 . :b :knows :p1 .")
    page.goto(f"{url}#update?update=DELETE DATA {{ :a :knows :p1 . :b :knows :p1 }}")
    sentences = page.locator(".outcome .remove .fact > span")
    expect(sentences).to_have_text(["\\u2069\\u202Eabc · \u05d1 · Ann Archer", "\u05d0 · \u05d1 · Ann Archer"])
    for sentence in sentences.all():
        lefts = sentence.locator("a").evaluate_all("links => links.map(link => link.getBoundingClientRect().left)")
        assert lefts == sorted(lefts)
