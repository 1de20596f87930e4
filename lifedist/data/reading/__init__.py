"""Lifetimes from files as people save them.

Start at ``reader._read``, which passes a table through five steps, once and in order:

1. **Cells.** ``grid`` turns bytes, or a DataFrame, into named columns of cells.
2. **Description.** ``contents`` says what a column's cells show, ``vocabulary`` what
   its name says, and ``columns`` what the two say together.
3. **Layout.** ``matching`` takes the first row of the table in ``layouts`` that is
   sure, and records each column's part in a ``match``.
4. **What is left.** ``scope`` refuses a table that is not of lifetimes. ``doubts`` asks
   about a column that could be ``codes`` or ``counts``, or fit another layout.
   ``second_thoughts`` asks about one that has a part, but may have the wrong one.
5. **Lifetimes.** The layout's own file reads its ``values``, and ``building`` adds the
   codes, counts and groups.

Any step may use ``cells`` to read one cell, ``evidence`` to compare two columns,
``legends`` to read a key, ``questions`` to ask, and ``limits`` to bound its work. The
other modules here are deprecated names, which only import from these.
"""

from lifedist.data.reading.reader import column_names, read_lifetimes

__all__ = ["column_names", "read_lifetimes"]
