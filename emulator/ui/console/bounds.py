"""The limits on what the console accepts and holds. The command line takes far more."""

DECK_CARDS = 20_000
DECK_BYTES = 2_000_000
REQUEST_BYTES = 8_000_000  # room for the largest deck, escaped as JSON inside JSON
STORE_BYTES = 200_000_000  # the server's copies of what browsers have stored
SESSIONS = 6
OUTPUT_LINES = 20_000  # on each device
DIAGNOSTICS = 100
NAME_CHARACTERS = 255
TYPED_CHARACTERS = 200
WATCHED_NAMES = 20
ELEMENTS_AT_ONCE = 50
STORAGE_ROWS = 500
RUN_SECONDS = 0.05  # One request runs no longer, so that STOP and the switches act at once.
