"""Answers each line of JSON with a random program. generator.js is the other side."""

import json
import sys
import warnings
from functools import lru_cache

from program import Program

warnings.simplefilter("ignore")
#: Shrinking asks for one program again and again.
program_for = lru_cache(1)(Program)

for line in sys.stdin:
    request = json.loads(line)
    program = program_for(request["seed"], request["largest"])
    print(json.dumps(program.describe(request["dropped"], request["isDetailed"])), flush=True)
