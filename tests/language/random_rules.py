"""Random tables and rules, each rule as a text and as a Python function that says what it means.

A selection is a list of picks: a row of the table with its choices, and its copies under "copies".
"""

import operator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

SIGNS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}
ORDERS = {**SIGNS, "<": operator.lt, ">": operator.gt, "!=": operator.ne}


class Limit(NamedTuple):
    text: str
    sign: str
    sides: object  # of a selection: for each part's name, the left and the right
    price: Fraction | None

    def missed(self, picks):
        """By how much, in each part."""
        gaps = [left - right for left, right in self.sides(picks).values() if left is not None]
        return [abs(gap) * (not SIGNS[self.sign](gap, 0)) for gap in gaps]


def values_in(cell, split):
    return {part.strip().lower() for part in (cell.split("/") if split else [cell])} - {""}


class Case:
    def __init__(self, rng):
        self.rng = rng
        assigns = rng.choice([[], [], [], ["Van"], ["Slot"], ["Van", "Slot"]])
        copies = rng.random() < 0.35
        size = 6 - len(assigns) - 2 * copies + (copies and len(assigns) == 2) - (len(assigns) == 2)
        self.rows = [self._row(at, copies) for at in range(size)]
        self.hard, self.limits, self.aims, self.lines = {}, [], [], []
        self.assigns, self.count = assigns, None
        self.lines += ['assign Van from "large", "small"'] * ("Van" in assigns)
        self.lines += ['assign Slot from Tags split "/"'] * ("Slot" in assigns)
        self._table_rules()
        for _ in range(rng.randint(1, 4)):
            rng.choice([self._limit] * 5 + [self._mark, self._link, self._link])()
        soft = any(limit.price is not None for limit in self.limits)
        self.own_aim = not soft or rng.random() < 0.7
        rng.shuffle(self.lines)
        for later in [False] * self.own_aim + [True] * rng.choice([0, 0, 1, 2]):
            text, value = self._amount()
            word = rng.choice(["maximize", "Maximise", "minimize"])
            self.lines.append(f"{'then ' * later}{word} {text}")
            self.aims.append((-1 if word == "minimize" else 1, value))

    def _row(self, at, copies):
        rng = self.rng
        return {
            "Name": f"Item {at}",
            "A": str(rng.randint(0, 9)),
            "B c": str(rng.randint(-30, 60) / 10),
            "Gap": rng.choice(["", "1", "2", "-1.25"]),
            "Kind": rng.choice(["x", "X", "y", "z", ""]),
            "Tags": rng.choice(["p", "q", "p/q", "q / R", "r/r", "p", ""]),
            **({"Quantity": str(rng.choice([0, 1, 2, 2, 3]))} if copies else {}),
        }

    def _table_rules(self):
        """Those that the table's columns and the flags state."""
        rng, rows = self.rng, self.rows
        first, second = (row["Name"] for row in rng.sample(rows, 2))
        titles = ["Required", "Exclude", "Depends on", "Not with", "Group", "count"]
        title = rng.choice(titles + [None] * 8)
        cells, holds = {
            "Required": ({first: "yes"}, lambda names: first in names),
            "Exclude": ({first: "yes"}, lambda names: first not in names),
            "Depends on": ({first: second}, lambda names: first not in names or second in names),
            "Not with": ({first: second}, lambda names: not {first, second} <= names),
            "Group": ({first: "g", second: "g"}, lambda names: not {first, second} <= names),
            "count": ({}, lambda names: 1 <= len(names) <= 2),
            None: ({}, lambda names: True),
        }[title]
        self.count = (1, 2) if title == "count" else None
        for row in rows if cells else ():
            row[title] = cells.get(row["Name"], "")
        self.table_holds = lambda picks: holds({pick["Name"] for pick in picks})

    def csv(self):
        return "".join(",".join(row) + "\n" for row in [self.rows[0], *map(dict.values, self.rows)])

    def options(self, row):
        choices = {"Van": ["large", "small"], "Slot": sorted(values_in(row["Tags"], True))}
        return [
            row | dict(zip(self.assigns, chosen, strict=True))
            for chosen in product(*(choices[title] for title in self.assigns))
        ]

    def selections(self):
        ways = []
        for row in self.rows:
            copies = range(1, int(row.get("Quantity", 1)) + 1)
            ways.append([None, *(o | {"copies": n} for o in self.options(row) for n in copies)])
        return [list(filter(None, picks)) for picks in product(*ways)]

    def allows(self, picks):
        return self.table_holds(picks) and all(holds(picks) for holds in self.hard.values())

    def values(self, picks):
        cost = sum(limit.price * sum(limit.missed(picks)) for limit in self.limits if limit.price)
        values = [value(picks, self.rows) for _, value in self.aims]
        if not self.own_aim:
            return [cost, *values]
        return [values[0] - self.aims[0][0] * cost, *values[1:]]

    def merits(self, picks):
        senses = [-1] * (not self.own_aim) + [sense for sense, _ in self.aims]
        return [sense * value for sense, value in zip(senses, self.values(picks), strict=True)]

    def _number(self):
        text = self.rng.choice(["0", "1", "2", "3", "1.5", "0.25", "40%", "12.5%"])
        return text, Fraction(text.rstrip("%")) / (100 if "%" in text else 1)

    def _expression(self, depth=2):
        kind = self.rng.choice(
            ["A", "[b C]", "a", "number"] + ["+", "-", "*", "negated"] * (depth > 0)
        )
        if kind == "number":
            text, number = self._number()
            return text, lambda row: number
        if kind in ("A", "a", "[b C]"):
            return kind, lambda row: Fraction(row["B c" if "b" in kind else "A"])
        (left, first), (right, second) = (self._expression(depth - 1) for _ in range(2))
        if kind == "negated":
            return f"(-{left})", lambda row: -first(row)
        if kind == "*":  # with no brackets around the product, so that precedence counts
            return f"(1 - {left} * {right})", lambda row: 1 - first(row) * second(row)
        sign = 1 if kind == "+" else -1
        return f"({left} {kind} {right})", lambda row: first(row) + sign * second(row)

    def _condition(self, depth=2, assigned=True):
        rng = self.rng
        if depth and rng.random() < 0.4:
            (a, first), (b, second), (c, third) = (
                self._condition(depth - 1, assigned) for _ in "abc"
            )
            return rng.choice(
                [
                    (f"({a} or {b} AND {c})", lambda r: first(r) or (second(r) and third(r))),
                    (f"(not {a} and {b})", lambda r: not first(r) and second(r)),
                    (f"(not ({a} or {b}))", lambda r: not (first(r) or second(r))),
                ]
            )
        (left, first), (right, second) = self._expression(1), self._expression(0)
        order = rng.choice(list(ORDERS))
        tests = [
            (f"{left} {order} {right}", lambda r: ORDERS[order](first(r), second(r))),
            (f"{left} in (2, {right}, -1)", lambda r: first(r) in (2, second(r), -1)),
            ('Kind = "x"', lambda r: r["Kind"].lower() == "x"),
            ("“Y” != kind", lambda r: r["Kind"] != "y"),
            ('Kind in ("y", "z")', lambda r: r["Kind"] in ("y", "z")),
            ('Kind not in ("y")', lambda r: r["Kind"] != "y"),
            ("Kind is empty", lambda r: not r["Kind"]),
            ("Gap is not empty", lambda r: bool(r["Gap"])),
            ("Gap != 2", lambda r: r["Gap"] != "2"),
            ("Gap = A", lambda r: r["Gap"] == r["A"]),
            ("(Gap < 2 and Gap is not empty)", lambda r: r["Gap"] in ("1", "-1.25")),
        ]
        if assigned and "Van" in self.assigns:
            tests += [('Van = "large"', lambda r: r["Van"] == "large")] * 4
        if assigned and "Slot" in self.assigns:
            tests += [('Slot != "q"', lambda r: r["Slot"] != "q")] * 4
        return rng.choice(tests)

    def _summed(self, assigned=True):
        """What stands in the brackets of an amount, its value for a row, and which rows count."""
        text, value = self._expression()
        if self.rng.random() < 0.15:
            return "Gap where Gap is not empty", lambda r: Fraction(r["Gap"]), lambda r: r["Gap"]
        if self.rng.random() < 0.5:
            return text, value, lambda row: True
        condition, counts = self._condition(assigned=assigned)
        return f"{text} where {condition}", value, counts

    def _constant(self):
        if self.rng.random() < 0.6:
            text = str(self.rng.choice([0, 1, 1, 2, 2, 3, 5, 8.5, 12, -1]))
            return text, lambda picks, rows: Fraction(text)
        (inside, value, counts), (share, part) = self._summed(assigned=False), self._number()
        return (
            f"{share} * total({inside})",
            lambda _, rows: part * sum(map(value, filter(counts, rows))),
        )

    def _amount(self, depth=1):
        rng = self.rng
        if depth and rng.random() < 0.3:
            (a, first), (b, second), (c, third) = self._amount(0), self._amount(0), self._constant()
            return rng.choice(
                [
                    (f"{a} - 2 * {b}", lambda *at: first(*at) - 2 * second(*at)),
                    (f"{c} + {a}", lambda *at: third(*at) + first(*at)),
                    (f"({a} + {b}) * {c}", lambda *at: (first(*at) + second(*at)) * third(*at)),
                ]
            )
        if rng.random() < 0.2:
            return "count()", lambda picks, _: Fraction(len(picks))
        if rng.random() < 0.25:
            condition, holds = self._condition()
            return f"count(where {condition})", lambda picks, _: Fraction(sum(map(holds, picks)))
        inside, value, counts = self._summed()
        return f"sum({inside})", lambda picks, _: sum(
            value(p) * p["copies"] for p in picks if counts(p)
        )

    def _average(self):
        inside, value, counts = self._summed()

        def average(picks, _):
            copies = [value(pick) for pick in picks if counts(pick) for _ in range(pick["copies"])]
            return sum(copies) / len(copies) if copies else None

        return f"average({inside})", average

    def _limit(self):
        rng = self.rng
        averaged = rng.random() < 0.15
        a, left = self._average() if averaged else self._amount()
        b, right = self._amount() if not averaged and rng.random() < 0.25 else self._constant()
        sign = rng.choice(["<=", "<=", "<=", ">=", ">=", "="])
        column, split = rng.choice(
            [(None, False)] * 4
            + [("Kind", False), ("Tags", True), *((c, False) for c in self.assigns)]
        )
        price = None if averaged or rng.random() < 0.7 else self._number()
        text = f"{a} {sign} {b}" + f" per {column}" * bool(column) + ' split "/"' * split
        text += f" else {price[0]} each" if price else ""

        def has(row):
            options = self.options(row) if column in self.assigns and column not in row else [row]
            return set().union(*(values_in(option[column], split) for option in options))

        def sides(picks):
            parts = {text.lower(): (picks, self.rows)}
            if column:
                parts = {
                    f"{text.lower()}: {value}": [
                        [r for r in of if value in has(r)] for of in (picks, self.rows)
                    ]
                    for value in set().union(*map(has, self.rows))
                }
            return {name: (left(*at), right(*at)) for name, at in parts.items()}

        if (
            "Slot" in self.assigns
            and (column == "Van" or "total" in text)
            and not all(map(self.options, self.rows))
        ):
            return  # what an item with no choice counts towards is no part of the definition
        self.lines.append(text)
        self.limits.append(limit := Limit(text, sign, sides, price and price[1]))
        if not price:
            self.hard[text] = lambda picks: not any(limit.missed(picks))

    def _mark(self):
        word, names = self.rng.choice(["choose", "never", "never"]), self._names()
        subject, holds = ", ".join(f'"{name}"' for name in names), lambda r: r["Name"] in names
        if self.rng.random() < 0.6 and all(map(self.options, self.rows)):
            condition, holds = self._condition()
            subject = f"where {condition}"
        marked = {r["Name"] for r in self.rows if any(map(holds, self.options(r) or [r]))}
        wanted = marked if word == "choose" else set()
        self._add(
            f"{word} {subject}", lambda picks: {p["Name"] for p in picks if holds(p)} == wanted
        )

    def _names(self, most=2):
        return [row["Name"] for row in self.rng.sample(self.rows, self.rng.randint(1, most))]

    def _link(self):
        item, *others = (row["Name"] for row in self.rng.sample(self.rows, min(3, len(self.rows))))
        others = others[: self.rng.randint(1, 2)]
        word, joint, holds = self.rng.choice(
            [("needs", ", ", all), ("needs", " or ", any), ("excludes", ", ", lambda t: not any(t))]
        )

        def keeps(picks):
            names = {pick["Name"] for pick in picks}
            return item not in names or holds(other in names for other in others)

        self._add(f'"{item}" {word} ' + joint.join(f'"{name.upper()}"' for name in others), keeps)

    def _add(self, text, holds):
        self.lines.append(text)
        self.hard[text] = holds
