"""The IBM 7090, with FORTRAN II under the FORTRAN Monitor."""
