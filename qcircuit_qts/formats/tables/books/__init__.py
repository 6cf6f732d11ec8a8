"""Each kind of workbook, read into grids: the values, and what formats and formulas say of them."""
