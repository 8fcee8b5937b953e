"""Rules in words, as docs/rules.md describes them.

`parsing` reads them by `grammar.lark`. `candidates` works out their conditions on a table's rows,
and `amounts` their sums. `compiler` writes them, with `limits` and `aims`, into a `draft` instance.
"""
