"""Rules in words, as docs/rules.md describes them.

`parsing` reads them by `grammar.lark`. `candidates` works out their conditions on a table's rows,
`amounts` their sums, and `compiler` writes what they say into a `draft` of an instance.
"""
