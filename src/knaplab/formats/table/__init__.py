"""Tables as people keep them, read in stages.

`cells` turns a file into a grid of texts and numbers. `layout` finds the table in the grid, `roles`
says what each row and column is, and `building` makes the numbers and rules of an instance.
`interpret` runs these three.
"""
