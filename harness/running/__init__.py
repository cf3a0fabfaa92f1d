"""Assembles Appendix F with its data cards, and runs it on the emulator or on the port."""
