# Annex F Tables 2 and 30. A size or speed limit is included in its column; a density limit is not in its row.
table:
  dimensions_m: [1, 3, 8, 20, 40]
  speeds_mps: [25, 35, 75, 120, 200]
  critical_areas_m2: [6.5, 65, 650, 6500, 65000]
  densities_per_km2: [5, 50, 500, 5000, 50000]
  controlled: [1, 1, 2, 3, 3]
  rows:
    - [2, 3, 4, 5, 6]
    - [3, 4, 5, 6, 7]
    - [4, 5, 6, 7, 8]
    - [5, 6, 7, 8, 9]
    - [6, 7, 8, 9, 10]
    - [7, 8, null, null, null] # null is not part of SORA

# SORA 2.5 step 2: iGRC 1 in every row but the last.
very_light: {mass_kg: 0.25, speed_mps: 25}

# Annex F Table 13: what each trade-off multiplies the table's limits by.
trade_offs:
  t1: {density: 0.5, speed: 1.4}
  t2: {density: 0.5, dimension: 2}
  t3: {dimension: 0.5, density: 2}
  t4: {dimension: 0.5, speed: 1.4}
  t5: {speed: 0.75, density: 1.7}
  t6: {speed: 0.75, dimension: 1.7}
