"""Finds code that compiles, but is more likely to be an OCR error than to have been written."""
