"""A plan as HTML."""

from html import escape

# Translucent, so that they suit a light page and a dark one.
BACKGROUNDS = {"- ": "#f8514933", "+ ": "#2ea04333", "! ": "#d2992233", "~ ": "#d299221a"}


def diff(text: str) -> str:
    lines = "\n".join(map(marked, text.split("\n")))
    # MathJax would read a literal between dollar signs as a formula.
    return f'<pre class="owlrev-plan tex2jax_ignore mathjax_ignore">{lines}</pre>'


def marked(line: str) -> str:
    background = BACKGROUNDS.get(line.lstrip()[:2])
    return escape(line) if background is None else f'<span style="background: {background}">{escape(line)}</span>'
