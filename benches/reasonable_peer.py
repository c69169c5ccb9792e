"""Materialises a Turtle file with the `reasonable` package, to be timed as a whole process. It writes nothing."""

import sys

import reasonable

reasoner = reasonable.PyReasoner()
reasoner.load_file(sys.argv[1])
reasoner.reason()
