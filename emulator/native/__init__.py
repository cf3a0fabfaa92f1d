"""Compiles a small subset of Python to WebAssembly, and runs it with wasmtime.

This package knows nothing of FORTRAN. The subset is:

- whole numbers, with `+ - * // % << >> & | ^ ~`, comparisons, `and`, `or`, `not`, conditional
  expressions, `abs`, `min` and `max` of two, and `.bit_length()`;
- assignment to a local variable, `if`, `while`, `break`, `continue`, `pass` and `return`;
- one array, which all functions share, and constant tuples of whole numbers;
- calls with positional arguments and no recursion. A function of the program or of one of its
  libraries is compiled too. Any other is called back in Python.

A global name or an attribute is looked up once, at compile time. Anything else raises
`OutsideSubset` at compile time, and so does reading a variable that may not have been assigned.

Two things cannot be known at compile time. Every value must fit in a signed 64-bit word, and this
is not checked. A zero divisor, a negative shift and an index outside 0 to length - 1 raise
`ArithmeticError` when they are met.
"""
