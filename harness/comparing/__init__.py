"""Compares a pipeline's cost with rail and trucks for `chipline compare`, and reports it."""
