from tests.permissions.rows import *

DIS = {"mtom_kg": 2, "propulsion": "electric", "scores": {}}

ROWS = [
    *get("api:calc", SIGNED_IN, lambda world: ["dis"]),
    *post("api:calc", SIGNED_IN, lambda world: ["dis"], DIS),
]
