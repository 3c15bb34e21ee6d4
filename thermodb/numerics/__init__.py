"""Arrays in, arrays out: no SQL, files or printing.

Component axes come first and the batch axis last: mole fractions are (n, B) and a matrix for
each batch member is (n, n, B). NumPy's inner loops then run over the long axis, and `x[0]` is x1.
"""
