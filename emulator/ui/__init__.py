"""The front ends. Each runs decks through `emulator.Session`."""
