"""Conversion factors. They are kept out of `metric` so that a short run need not import it."""

DAYS_A_YEAR = 365
METRES_A_FOOT = 0.3048
KM_A_MILE = 1.609344
TONNES_A_TON = 0.90718474
CUBIC_METRES_A_MCF = 1000 * METRES_A_FOOT**3
