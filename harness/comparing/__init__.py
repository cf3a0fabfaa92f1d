"""Sets a pipeline against rail and trucks for `chipline compare`, and reports the result."""
