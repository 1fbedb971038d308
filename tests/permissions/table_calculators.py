from tests.permissions.rows import *

DIS = {"mtom_kg": 2, "propulsion": "electric", "scores": {}}
FALL = {"mass_kg": 2, "frontal_area_m2": 0.1, "altitude_m": 50, "horizontal_speed_mps": 10}

ROWS = [
    *get("calculators:index", SIGNED_IN),
    *get("calculators:calculator", SIGNED_IN, lambda world: ["buffers"]),
    *get("calculators:tables", SIGNED_IN),
    *get("calculators:table-csv", SIGNED_IN, lambda world: ["2"]),
    *get("api:calc", SIGNED_IN, lambda world: ["dis"]),
    *post("api:calc", SIGNED_IN, lambda world: ["dis"], DIS),
    *post("api:calc-plot", SIGNED_IN, lambda world: ["ballistic"], FALL),
    *get("api:annex-f-tables", SIGNED_IN),
    *get("api:annex-f-table", SIGNED_IN, lambda world: ["2"]),
    *get("api:annex-f-table-csv", SIGNED_IN, lambda world: ["2"]),
]
