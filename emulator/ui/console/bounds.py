"""How much the console accepts and holds. The command line takes far more."""

DECK_CARDS = 20_000
DECK_BYTES = 2_000_000
REQUEST_BYTES = 4_000_000
CONNECTIONS = 32
SESSIONS = 6
OUTPUT_LINES = 20_000  # on each device
DIAGNOSTICS = 100
TYPED_CHARACTERS = 200
WATCHED_NAMES = 20
ELEMENTS_AT_ONCE = 50
STORAGE_ROWS = 500
RUN_SECONDS = 0.05  # for one order, so that STOP and the switches are heeded at once
