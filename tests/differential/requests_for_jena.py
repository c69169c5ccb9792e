"""The terms, expressions, patterns and updates that jena.py tries."""

import random

PREFIXES = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n"

NUMBERS = [
    *["0", "1", "01", "+2", "-3", "7", "9223372036854775807", "100000000000000000000", "-100000000000000000001"],
    *["1.0", "1.50", "-2.5", "2.5", "0.1", "0.1000000000000000000000001", "123456789012345678901234567890.5"],
    *['"030"^^xsd:int', '"5"^^xsd:unsignedByte', '"-1"^^xsd:negativeInteger', '"2"^^xsd:decimal'],
    *["1e0", "-2.5E0", "1.0e21", "1e-7", '"0.1"^^xsd:float', '"1.50"^^xsd:float'],
    *['"INF"^^xsd:double', '"NaN"^^xsd:double'],
]
STRINGS = ['""', '"a"', '"abc"', '"B"', '"b"@en', '"abc"@en', '"abc"@en-GB', '"é ß😀"', '"en"', '"*"', '"12"', '"1.5"']
TIMES = [
    *[
        f'"2020-02-29T{time}"^^xsd:dateTime'
        for time in ["12:00:00Z", "13:00:00+01:00", "10:20:30.50", "23:00:00-05:30"]
    ],
    *['"1999-12-31T00:00:00"^^xsd:dateTime', '"2020-02-29"^^xsd:date', '"2021-01-01Z"^^xsd:date'],
    *['"10:00:00"^^xsd:time', '"2020"^^xsd:gYear', '"P1Y"^^xsd:yearMonthDuration', '"PT36H"^^xsd:dayTimeDuration'],
]
OTHERS = [
    *["true", "false", '"1"^^xsd:boolean', '"true"', '"2020-02-29T12:00:00Z"', ":a", "xsd:int", '"x"^^:unknown'],
    *['"y"^^:unknown', '"x"^^xsd:integer', '"300"^^xsd:byte', '"yes"^^xsd:boolean'],
]
TERMS = NUMBERS + STRINGS + TIMES + OTHERS

# These must give the very same term. The others give a value, which may be spelled in several ways.
VERBATIM = [
    *["?a", "STR(?a)", "DATATYPE(?a)", "LANG(?a)", "COALESCE(?none, ?a)", "IF(true, ?a, 0)"],
    *["STRDT(STR(?a), DATATYPE(?a))", "STRDT(?a, ?b)", "IF(?a, ?b, 01)"],
]
UNARY = """isIRI isBlank isLiteral isNumeric ABS CEIL FLOOR ROUND STRLEN UCASE LCASE ENCODE_FOR_URI MD5 SHA1 SHA256
    SHA384 SHA512 YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ ! - + xsd:string xsd:boolean xsd:integer
    xsd:decimal xsd:float xsd:double xsd:dateTime xsd:date xsd:int"""
BINARY = "sameTerm LANGMATCHES CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER CONCAT STRLANG"
OPERATORS = ["=", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "&&", "||"]
EXPRESSIONS = [
    *VERBATIM,
    *[f"{function}(?a)" for function in UNARY.split()],
    *[f"{function}(?a, ?b)" for function in BINARY.split()],
    *[f"?a {operator} ?b" for operator in OPERATORS],
    *["?a IN (1, 'a', :a)", "?a NOT IN (1, ?none)", "?a IN ()", "SUBSTR(?a, 2)", "SUBSTR(?a, 0, 2)"],
    *["REGEX(?a, '^A.c$', 'i')", r"REGEX(?a, '\\d\\.\\d|\\s')", "REGEX(?a, '.', 'q')"],
    *["REPLACE(?a, '(a)(b)?', '$2-$1x')", r"REPLACE(?a, '[^b]', '\\$')"],
]
AGGREGATES = ["COUNT", "SUM", "AVG", "MIN", "MAX"]


def term_data() -> str:
    return PREFIXES + "".join(f":t{number} :v {term} .\n" for number, term in enumerate(TERMS))


def over_all_terms(expression: str) -> str:
    second = "?y :v ?b" if "?b" in expression else ""
    return f"{PREFIXES}SELECT ?a ?b ?r {{ ?x :v ?a . {second} BIND({expression} AS ?r) }}"


class Generator:
    """Random data and requests over a few terms, on whose values the two agree."""

    NODES = (":a", ":b", ":c", ":d")
    LITERALS = ("1", "02", '"3"^^xsd:int', "4.50", "100000000000000000000", '"x"', '"y"@en')
    PROPERTIES = (":p", ":q", ":r")
    VARIABLES = ("?a", "?b", "?c", "?d")

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.fresh = 0

    def pick(self, *options: str) -> str:
        return self.random.choice(options)

    def variable(self) -> str:
        return self.pick(*self.VARIABLES)

    def term(self) -> str:
        return self.pick(*self.NODES, *self.NODES, *self.LITERALS)

    def triples(self, count: int) -> str:
        return "".join(
            f"{self.pick(*self.NODES)} {self.pick(*self.PROPERTIES)} {self.term()} .\n" for _ in range(count)
        )

    def data(self) -> str:
        return f"{PREFIXES}{self.triples(18)}:a {{ {self.triples(6)} }} :g {{ {self.triples(6)} }}"

    def value(self, depth: int) -> str:
        if depth == 0:
            return self.pick(self.variable(), self.variable(), self.term())
        one, two = self.value(depth - 1), self.value(depth - 1)
        return self.pick(
            one, f"COALESCE({one}, {two})", f"IF({self.test(depth - 1)}, {one}, {two})", f"DATATYPE({one})"
        )

    def test(self, depth: int) -> str:
        one, two = self.variable(), self.value(0)
        if depth == 0:
            return self.pick(
                f"BOUND({one})", f"isIRI({one})", f"{one} != {two}", f"sameTerm({one}, {two})", f"{one} * 2 - 1 > 3"
            )
        left, right = self.test(depth - 1), self.test(depth - 1)
        exists = f"EXISTS {{ {self.triple()} FILTER({right}) }}"
        return self.pick(left, f"!({left})", f"({left} && {right})", f"({left} || {right})", exists, f"NOT {exists}")

    def path(self, depth: int) -> str:
        if depth == 0:
            return self.pick(*self.PROPERTIES)
        one, two = self.path(depth - 1), self.path(depth - 1)
        return self.pick(f"({one})*", f"({one})+", f"({one})?", f"^({one})", f"({one}/{two})", f"({one}|{two})", "!:p")

    def triple(self) -> str:
        subject = self.pick(*self.VARIABLES, *self.VARIABLES, ":a")
        predicate = self.pick(*self.PROPERTIES, *self.PROPERTIES, "?p")
        return f"{subject} {predicate} {self.pick(*self.VARIABLES, *self.VARIABLES, self.term())} ."

    def group(self, depth: int) -> str:
        elements = [self.element(depth) for _ in range(self.random.randint(1, 3))]
        # Jena's reference engine loses solutions at an OPTIONAL that has no triple pattern and a failing filter.
        if all(element.startswith(("FILTER", " {")) for element in elements):
            elements.append(self.triple())
        return "{ " + " ".join(elements) + " }"

    def element(self, depth: int) -> str:
        kind = self.random.randrange(13 if depth else 7)
        one, two = self.random.sample(self.VARIABLES, 2)
        match kind:
            case 3:
                return f"FILTER({self.test(1)})"
            case 4:
                rows = " ".join(f"({self.term()} {self.pick(self.term(), 'UNDEF')})" for _ in range(3))
                return f"VALUES ({one} {two}) {{ {rows} }}"
            case 5:
                self.fresh += 1
                return self.pick(f"BIND({self.value(1)} AS ?v{self.fresh})", f"{{ BIND({self.value(1)} AS {one}) }}")
            case 6:
                return f"{self.pick(one, one, ':b')} {self.path(2)} {self.pick(two, two, ':a')} ."
            case 7 | 8:
                return f"{self.pick('OPTIONAL', 'OPTIONAL', 'MINUS', '')} {self.group(depth - 1)}"
            case 9:
                return f"{self.group(depth - 1)} UNION {self.group(depth - 1)}"
            case 10:
                inner = self.group(depth - 1)
                # Jena's reference engine fails when it reads one VALUES block for a second graph.
                name = ":g" if "VALUES" in inner else self.pick("?g", one, ":g")
                return f"GRAPH {name} {inner}"
            case 11:
                return f"{{ SELECT {self.pick('', 'DISTINCT')} {one} {two} {self.group(depth - 1)} }}"
            case 12:
                limit = f"ORDER BY DESC(COALESCE(STR({one}), '')) LIMIT 2 OFFSET {self.pick('0', '1')}"
                self.fresh += 1
                count = f"(COUNT({self.pick('*', self.variable())}) AS ?n{self.fresh})"
                inner = self.group(depth - 1)
                return self.pick(
                    f"{{ SELECT {one} {inner} {limit} }}", f"{{ SELECT {one} {count} {inner} GROUP BY {one} }}"
                )
        return self.triple()

    def query(self) -> str:
        return f"{PREFIXES}SELECT * {{ {self.triple()} {self.element(2)} {self.element(2)} }}"

    def numbers(self) -> str:
        """Unequal numbers for each subject, so that MIN, MAX and ORDER BY have one right answer."""
        unequal = ["01", "+2", "-3", "1.50", "-2.5", '"030"^^xsd:int', '"5"^^xsd:unsignedByte', "100000000000000000000"]
        rows = [(node, self.random.sample(unequal, self.random.randint(1, 4))) for node in self.NODES]
        return (
            PREFIXES
            + "".join(f"{node} :p {', '.join(values)} .\n" for node, values in rows)
            + self.triples(3).replace(":p", ":q")
        )

    def aggregation(self) -> str:
        argument = self.pick("?b", "?b", "?b * 2", "?c", "IF(?b > 2, ?b, ?c)")
        columns = []
        for name in AGGREGATES:
            kind = "computed" if name in ("SUM", "AVG") or "*" in argument else "verbatim"
            columns.append(f"({name}({self.pick('', 'DISTINCT ')}{argument}) AS ?{kind}_{name})")
        columns.append("(STRLEN(GROUP_CONCAT(STR(?b); SEPARATOR='--')) AS ?length) (COUNT(DISTINCT *) AS ?all)")
        condition = self.pick("", "", "FILTER(?b > 4)", "FILTER(false)")
        where = f"?a :p ?b OPTIONAL {{ ?a :q ?c FILTER(isNumeric(?c)) }} {condition}"
        grouping = self.pick("", "GROUP BY ?a", "GROUP BY ?a HAVING(SUM(?b) > 3)", "GROUP BY (DATATYPE(?b)) ?c")
        return f"{PREFIXES}SELECT {' '.join(columns)} {{ {where} }} {grouping}"

    def ordering(self) -> str:
        keys = self.pick("?b ?a", "DESC(?b) DESC(?a)", "?a DESC(?b)", "(?b * -1) ?a", "STR(?b) ?a")
        return f"{PREFIXES}SELECT ?a ?b {{ ?a :p ?b }} ORDER BY {keys} {self.pick('', 'LIMIT 3', 'OFFSET 2')}"

    def update(self) -> str:
        def template() -> str:
            return self.pick(self.triple(), self.triple(), f"GRAPH :g {{ {self.triple()} }}")

        def operation() -> str:
            first = self.triple()
            where = f"WHERE {{ {first} {self.element(1)} BIND({self.value(2)} AS ?new) }}"
            insert = f"INSERT {{ {template()} {self.variable()} :new ?new }}"
            return self.pick(
                f"{self.pick('', '', 'WITH :a')} DELETE {{ {first} {template()} }} {insert} {where}",
                f"{insert} {self.pick('', 'USING :a USING :g', 'USING :g USING NAMED :a')} {where}",
                f"DELETE WHERE {{ {first} {template()} }}",
            )

        return f"{PREFIXES}{operation()} ; {operation()}"
