"""The names that the user gives to inputs, for a whole line or for one unit.

Start with `labels`, which gives an input its name and finds the input for a name.
`matching` makes that search forgiving of typing and speech. `renaming` checks new
names, for the options flow and the action `name_inputs`.
"""
