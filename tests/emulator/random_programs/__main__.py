import sys

from tests.emulator.random_programs import random_7090_deck, random_deck

seed, *machine = sys.argv[1:]
sys.stdout.write((random_7090_deck if machine == ["7090"] else random_deck)(int(seed)).cards)
