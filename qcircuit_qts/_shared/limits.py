"""Sizes past which input is refused before it takes much time or memory. docs/formats.md lists them."""

FILE_BYTES = 256 * 2**20
UNPACKED_WORKBOOK_BYTES = 512 * 2**20
WORKBOOK_ELEMENT_BYTES = 32 * 2**20  # of one row, or of the list of styles
JSON_DEPTH = 20
ITEMS = 2_000_000
RESOURCES = 1_000
WEIGHTS = 20_000_000  # items × resources
RULE_ENTRIES = 20_000_000  # items named by all rules together; a conflict names two
SYNERGIES = 10_000_000  # pairs
COLUMNS = 16_384
CELLS = 40_000_000
BITS_PER_ITERATION = 100_000_000  # population × items
DIGITS = 400  # of one number
LARGEST_EXPONENT = 200  # so that sums of numbers stay within a float
