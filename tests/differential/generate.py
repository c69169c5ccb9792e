"""Random SROIQ(D) knowledge bases in functional syntax."""

import random

CLASSES = list("ABCDEFGH")
SIMPLE = ["r", "s", "u"]
COMPOSITE = ["t", "v"]
DATA = ["p", "q"]
INDIVIDUALS = list("abcdefg")
LITERALS = ['"0"^^xsd:integer', '"1"^^xsd:integer', '"01"^^xsd:int', '"2"^^xsd:integer', '"2.5"^^xsd:decimal']
LITERALS += ['"true"^^xsd:boolean', '"x"^^xsd:string']
FEATURES = ["or", "not", "count", "nominal", "self", "data", "chain", "key", "same", "role-limits", "negative"]
LARGE_SHARE = 0.1
THEME_SHARE = 0.25


def document(axioms):
    kinds = [("Class", CLASSES), ("ObjectProperty", SIMPLE + COMPOSITE), ("DataProperty", DATA)]
    kinds.append(("NamedIndividual", INDIVIDUALS))
    declarations = [f"Declaration({kind}(:{name}))" for kind, names in kinds for name in names]
    head = "Prefix(:=<http://example.org/>)\nPrefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\n"
    return head + "Ontology(<http://example.org/random>\n" + "\n".join(declarations + axioms) + "\n)\n"


class Generator:
    """Each knowledge base draws on its own few features, so that Horn and near-Horn ones are common too."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        share = self.random.choice([0.15, 0.4, 0.7, 1.0])
        self.features = {feature for feature in FEATURES if self.random.random() < share} | {""}
        self.is_large = self.random.random() < LARGE_SHARE
        self.individuals = INDIVIDUALS + ([f"i{number}" for number in range(150)] if self.is_large else [])
        if self.is_large:
            # With these, hardly any large knowledge base would be consistent.
            self.features -= {"not", "role-limits", "negative"}

    def axioms(self):
        schema = [self.axiom() for _ in range(self.random.randint(8, 20))]
        count = self.random.randint(200, 400) if self.is_large else self.random.randint(8, 24)
        assertions = [self.assertion() for _ in range(count)]
        for theme in (self.tangle, self.forced_merge, self.shared_key):
            if self.random.random() < THEME_SHARE:
                more_axioms, more_assertions = theme()
                schema += more_axioms
                assertions += more_assertions
        return sorted(set(schema)) + sorted(set(assertions))

    def tangle(self):
        """Existentials in a circle, over a property that has an inverse and may be functional."""
        circle = self.names(CLASSES, self.random.randint(2, 4)).split()
        axioms = [f"InverseObjectProperties({self.names(SIMPLE, 2)})", f"FunctionalObjectProperty({self.role(SIMPLE)})"]
        for one, following in zip(circle, circle[1:] + circle[:1], strict=True):
            axioms.append(f"SubClassOf({one} ObjectSomeValuesFrom({self.role(SIMPLE)} {following}))")
        return axioms, [f"ClassAssertion({circle[0]} {self.names(INDIVIDUALS)})"]

    def forced_merge(self):
        role = self.role(SIMPLE)
        owner, *targets = self.names(INDIVIDUALS, 3).split()
        return [f"FunctionalObjectProperty({role})"], [
            f"ObjectPropertyAssertion({role} {owner} {it})" for it in targets
        ]

    def shared_key(self):
        keyed = self.names(CLASSES)
        data = self.names(DATA)
        pair = self.names(INDIVIDUALS, 2).split()
        values = [f"DataPropertyAssertion({data} {it} {value})" for it, value in zip(pair, LITERALS[1:3], strict=True)]
        return [f"HasKey({keyed} () ({data}))"], values + [f"ClassAssertion({keyed} {it})" for it in pair]

    def pick(self, *options):
        allowed = [(weight, make) for feature, weight, make in options if feature in self.features]
        return self.random.choices([make for _, make in allowed], [weight for weight, _ in allowed])[0]()

    def names(self, names, count=1):
        return " ".join(f":{name}" for name in self.random.sample(names, count))

    def role(self, names=SIMPLE + COMPOSITE):
        name = self.names(names)
        return f"ObjectInverseOf({name})" if self.random.random() < 0.25 else name

    def literal(self):
        return self.random.choice(LITERALS)

    def data_range(self):
        low = self.random.randint(0, 2)
        at_least = f'xsd:minInclusive "{low}"^^xsd:integer'
        at_most = f'xsd:maxInclusive "{low + self.random.randint(0, 2)}"^^xsd:integer'
        ranges = ["xsd:integer", "xsd:decimal", "xsd:boolean", f"DataOneOf({self.literal()} {self.literal()})"]
        ranges += [f"DatatypeRestriction(xsd:integer {facets})" for facets in (at_least, f"{at_least} {at_most}")]
        chosen = self.random.choice(ranges)
        return f"DataComplementOf({chosen})" if self.random.random() < 0.1 else chosen

    def concept(self, depth, is_left=False):
        if depth == 0:
            return self.names(CLASSES)

        def inner():
            return self.concept(self.random.randint(0, depth - 1), is_left)

        def bound():
            return f"{self.random.choice(['Min', 'Max', 'Max', 'Exact'])}Cardinality({self.random.randint(1, 3)}"

        return self.pick(
            ("", 3, lambda: self.names(CLASSES)),
            (
                "",
                3,
                lambda: f"ObjectIntersectionOf({self.names(CLASSES)} {self.concept(depth - 1, is_left)} owl:Thing)",
            ),
            ("", 4, lambda: f"ObjectSomeValuesFrom({self.role()} {inner()})"),
            ("not" if is_left else "", 3, lambda: f"ObjectAllValuesFrom({self.role()} {inner()})"),
            ("or", 3, lambda: f"ObjectUnionOf({self.names(CLASSES)} {inner()} owl:Nothing)"),
            ("not", 2, lambda: f"ObjectComplementOf({inner()})"),
            ("count", 2, lambda: f"Object{bound()} {self.role(SIMPLE)} {inner()})"),
            ("count", 1, lambda: f"Object{bound()} {self.role(SIMPLE)})"),
            ("nominal", 1.5, lambda: f"ObjectOneOf({self.names(INDIVIDUALS, self.random.randint(1, 3))})"),
            ("nominal", 1.5, lambda: f"ObjectHasValue({self.role()} {self.names(INDIVIDUALS)})"),
            ("self", 1, lambda: f"ObjectHasSelf({self.role(SIMPLE)})"),
            ("data", 1.5, lambda: f"DataSomeValuesFrom({self.names(DATA)} {self.data_range()})"),
            ("data", 0.7, lambda: f"DataAllValuesFrom({self.names(DATA)} {self.data_range()})"),
            ("data", 0.5, lambda: f"DataHasValue({self.names(DATA)} {self.literal()})"),
            ("data", 0.5, lambda: f"Data{bound()} {self.names(DATA)} {self.data_range()})"),
        )

    def chain(self):
        one, other = self.role(SIMPLE), self.role(SIMPLE)
        chains = [(f"{one} {other}", "t"), (f":t {one}", "t"), (f"{one} :t", "t"), (f"{one} :t {other}", "v")]
        steps, result = self.random.choice([*chains, (f":v {self.role([*SIMPLE, 't'])}", "v")])
        return f"SubObjectPropertyOf(ObjectPropertyChain({steps}) :{result})"

    def axiom(self):
        return self.pick(
            ("", 7, lambda: f"SubClassOf({self.names(CLASSES)} {self.concept(2)})"),
            ("", 5, lambda: f"SubClassOf({self.concept(2, is_left=True)} {self.concept(1)})"),
            ("", 2, lambda: f"EquivalentClasses({self.names(CLASSES)} {self.concept(2, is_left=True)})"),
            ("not" if self.is_large else "", 0.8, lambda: f"DisjointClasses({self.names(CLASSES, 2)})"),
            (
                "",
                1,
                lambda: f"ObjectProperty{self.random.choice(['Domain', 'Range'])}({self.role()} {self.concept(1)})",
            ),
            ("", 1.5, lambda: f"SubObjectPropertyOf({self.role(SIMPLE)} {self.role()})"),
            ("", 0.7, lambda: f"TransitiveObjectProperty({self.names(COMPOSITE)})"),
            ("", 0.3, lambda: f"SymmetricObjectProperty({self.names(SIMPLE)})"),
            ("or", 0.3, lambda: f"DisjointUnion({self.names(CLASSES, 3)})"),
            ("chain", 2, self.chain),
            ("count", 1.2, lambda: f"FunctionalObjectProperty({self.role(SIMPLE)})"),
            ("self", 0.3, lambda: f"ReflexiveObjectProperty({self.role()})"),
            ("role-limits", 0.3, lambda: f"IrreflexiveObjectProperty({self.role(SIMPLE)})"),
            ("role-limits", 0.3, lambda: f"AsymmetricObjectProperty({self.role(SIMPLE)})"),
            ("role-limits", 0.4, lambda: f"DisjointObjectProperties({self.names(SIMPLE, 2)})"),
            ("data", 0.5, lambda: f"FunctionalDataProperty({self.names(DATA)})"),
            ("data", 0.3, lambda: f"SubDataPropertyOf({self.names(DATA, 2)})"),
            ("data", 0.2, lambda: "DisjointDataProperties(:p :q)"),
            ("data", 0.3, lambda: f"DataPropertyDomain({self.names(DATA)} {self.concept(1)})"),
            ("data", 0.2, lambda: f"DataPropertyRange({self.names(DATA)} {self.data_range()})"),
            ("key", 0.5, lambda: f"HasKey({self.names(CLASSES)} ({self.names(SIMPLE)}) ())"),
            ("key", 0.5, lambda: f"HasKey({self.names(CLASSES)} () ({self.names(DATA)}))"),
        )

    def assertion(self):
        def edge():
            return f"{self.names(SIMPLE + COMPOSITE)} {self.names(self.individuals)} {self.names(self.individuals)}"

        def value():
            return f"{self.names(DATA)} {self.names(self.individuals)} {self.literal()}"

        return self.pick(
            ("", 6, lambda: f"ClassAssertion({self.names(CLASSES)} {self.names(self.individuals)})"),
            ("", 1, lambda: f"ClassAssertion({self.concept(2)} {self.names(self.individuals)})"),
            ("", 7, lambda: f"ObjectPropertyAssertion({edge()})"),
            ("data", 2, lambda: f"DataPropertyAssertion({value()})"),
            ("same", 0.6, lambda: f"SameIndividual({self.names(self.individuals, 2)})"),
            ("same", 0.8, lambda: f"DifferentIndividuals({self.names(self.individuals, self.random.randint(2, 3))})"),
            ("negative", 0.6, lambda: f"NegativeObjectPropertyAssertion({edge()})"),
            ("negative", 0.3, lambda: f"NegativeDataPropertyAssertion({value()})"),
        )
