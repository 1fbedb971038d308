# The five aircraft of Annex F Tables 29 and 31. The 20 m aircraft flies faster here than its iGRC column allows.
- {dimension_m: 1, mass_kg: 3, speed_mps: 25, altitude_m: 75}
- {dimension_m: 3, mass_kg: 50, speed_mps: 35, altitude_m: 100}
- {dimension_m: 8, mass_kg: 400, speed_mps: 75, altitude_m: 200}
- {dimension_m: 20, mass_kg: 5000, speed_mps: 150, altitude_m: 500}
- {dimension_m: 40, mass_kg: 10000, speed_mps: 200, altitude_m: 1000}
