"""Reads named columns from a CSV file or workbook, as people in any country type and save one.

The reader never guesses. If a sheet could be understood in two ways that give different answers,
the reader refuses it as ambiguous, names the cell, and gives the option or the edit that settles
the matter. Throughout this package a "figure" is a number in a cell, a "unit" is a unit of
measurement, and a "key" is our own name for a column, such as `length_miles`.

`reading` calls the stages in order. `header` finds the header, `table` classifies the rows,
`layout` classifies the columns, `unread` refuses unrecognised columns that could matter,
`column_units` settles the units, and `records` reads the cells. The caller then removes the rows of
totals with `totals`.
"""
