"""Tables as people keep them, read in stages from the grid that `formats.cells` makes of a file.

`layout` finds the table in the grid, `roles` says what each row and column is by the `vocabulary`,
`building` makes the numbers and rules of an instance, and `questions` asks about all the rest.
`interpret` runs these four.
"""
