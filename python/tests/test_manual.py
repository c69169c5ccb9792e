import doctest
import inspect
import re

import pytest

import owlrev


@pytest.mark.parametrize("page", ["python.md", "guide.md"])
def test_the_examples_print_what_the_page_shows(project, page):
    path = project / "docs" / page
    text = re.sub(r"^```.*$", "", path.read_text(), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {}, page, str(path), 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert results.attempted > 0
    assert results.failed == 0


def test_every_public_name_has_a_docstring():
    for name in owlrev.__all__:
        public = getattr(owlrev, name)
        calls = [it for key, it in vars(public).items() if not key.startswith("_")]
        assert all(it.__doc__ for it in [public, *filter(inspect.isfunction, calls)]), name
