"""Named columns from a sheet, as people type it and as spreadsheets in any country save it.

The reader is sure, or it asks. Where a sheet has two readings that give two answers, the reader
refuses it, names the cell, and gives the option or the edit that settles the matter.

`reading` calls the stages in order. `header` finds the header, `table` sorts the rows, `layout`
sorts the columns, `unread` asks about those left over, `column_units` settles the units, and
`records` reads the cells. The caller then takes the totals out with `totals`.
"""
