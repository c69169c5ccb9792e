"""Three whole jobs on public ontologies, with no SPARQL typed. The command checks the files that they save."""

import difflib
import shutil
import subprocess
from pathlib import Path

from playwright.sync_api import Page, expect

from conftest import Servers

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
FEW_LINES = 20


def status_of(servers: Servers, *arguments: str) -> int:
    """Give the exit status of the command."""
    return subprocess.run([servers.binary, *arguments, "--quiet"], cwd=servers.folder, check=False).returncode


def choose_first_and_apply(page: Page) -> None:
    """Take the first option of each choice, and apply the plan."""
    while True:
        step = page.locator(".choice:not([inert]) .option > .row button, .outcome:not([inert]) .apply:enabled").first
        is_last = step.inner_text() == "Apply"
        step.click()
        if is_last:
            break
    expect(page.get_by_text("Applied as change 1")).to_be_visible()


def save(page: Page) -> None:
    """Go from an applied change to its diff, and save that."""
    page.get_by_role("link", name="Review and save").click()
    expect(page.locator(".diff .remove").first).to_be_visible()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved 1 file.")).to_be_visible()
    expect(page.get_by_text("No file has unsaved changes")).to_be_visible()


def test_retract_an_inferred_fact_of_wine_and_keep_what_it_implied(page: Page, servers: Servers) -> None:
    """The file changes by a few lines, the fact is gone, and the wider region stays."""
    for name in ("wine.rdf", "food.rdf", "catalog-v001.xml"):
        shutil.copyfile(DATA / "wine" / name, servers.folder / name)
    page.goto(servers.serve("wine.rdf", "--allow-save"))
    expect(page.get_by_role("heading", name="Consistent", exact=True)).to_be_visible()
    page.get_by_role("combobox", name="Search").fill("marietta zinfandel")
    page.get_by_role("option").filter(has_text="MariettaZinfandel").click()
    fact = page.locator(".statement.inferred", has_text="CaliforniaRegion")
    fact.get_by_role("button", name="Why").click()
    expect(fact.locator(".graph")).to_contain_text("SonomaRegion")
    fact.get_by_role("button", name="Retract").click()
    page.get_by_role("link", name="Preview the change").click()
    page.get_by_label("Keep what was implied").check()
    page.get_by_role("button", name="Preview").click()
    choose_first_and_apply(page)
    save(page)

    before, after = ((folder / "wine.rdf").read_text().splitlines() for folder in (DATA / "wine", servers.folder))
    changed = [line for line in difflib.unified_diff(before, after, n=0) if line[0] in "+-"][2:]
    assert 0 < len(changed) <= FEW_LINES
    located = "vin:MariettaZinfandel vin:locatedIn"
    assert status_of(servers, "entails", "wine.rdf", "--fact", f"{located} vin:CaliforniaRegion") == 1
    assert status_of(servers, "entails", "wine.rdf", "--fact", f"{located} vin:USRegion") == 0


def test_repair_an_inconsistent_file(page: Page, servers: Servers) -> None:
    """The overview leads to a plan, beside the conflicts."""
    shutil.copyfile(DATA / "field/obo/uvula_inconsistent.ofn", servers.folder / "uvula.ofn")
    page.goto(servers.serve("uvula.ofn", "--allow-save"))
    page.get_by_role("link", name="Repair it").click()
    expect(page.locator("#repair-faults .conflict").first).to_be_visible()
    choose_first_and_apply(page)
    expect(page.get_by_text("The knowledge base is consistent").first).to_be_visible()
    save(page)
    assert status_of(servers, "check", "uvula.ofn") == 0


def test_mend_the_unsatisfiable_classes_of_pizza(page: Page, servers: Servers) -> None:
    """The overview names them, and says that the ontology is coherent afterwards."""
    shutil.copyfile(DATA / "pizza/pizza.owl", servers.folder / "pizza.owl")
    page.goto(servers.serve("pizza.owl", "--allow-save"))
    expect(page.get_by_role("heading", name="2 unsatisfiable classes")).to_be_visible()
    page.get_by_role("link", name="Mend the classes").click()
    expect(page.locator("#repair-faults")).to_contain_text("IceCream")
    choose_first_and_apply(page)
    save(page)
    page.get_by_role("link", name="Overview").click()
    expect(page.get_by_role("heading", name="Coherent", exact=True)).to_be_visible()
    assert status_of(servers, "check", "pizza.owl", "--coherent") == 0
