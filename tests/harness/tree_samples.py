"""Network files and an insert that several tests of trees share."""

HEADER = "name,to,length_miles,rise_feet,supply_tpd,diameter_inches\n"

# The plant's line comes first, three lines meet, one pipe is built, and a junction has a supply.
FOUR_LINES = (
    HEADER + "trunk,,40,260,300,\na,trunk,15,-95,60,\nb,trunk,35,100,700,8\nc,trunk,44,144,900,\n"
)
SERIES = HEADER + "upper,lower,30,50,150,\nlower,,60,-20,,\n"

# This insert describes SERIES. It fixes the concentration, and prints a line of its own.
OWN_INSERT = """\
      PRINT 200
  200 FORMAT (10H MY INSERT)
      DO 61 J=1,2
      D(1)=DIA(1,J)
      D(2)=DIA(2,J)
      C(1)=CMAX-.1
      C(2)=C(1)
"""


def series(count):
    """A network file of so many lines, each of which feeds the next."""
    rows = (
        f"p{n},{f'p{n + 1}' if n < count else ''},10,0,{500 if n == 1 else ''},\n"
        for n in range(1, count + 1)
    )
    return HEADER + "".join(rows)
