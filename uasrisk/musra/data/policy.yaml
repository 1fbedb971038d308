# The values that MUSRA lets a nation choose, with their defaults.

p_kill: 1.0e-6  # 2.2

# C.1.2, Figure 6: a row for each correction, a column for each of the 11 domains.
# The figure is missing from our copy. Only row 1, domain 11 is given in the text; the rest is our provisional choice.
design_matrix:
  - [0.6, 0.8, 0.8, 1, 1, 0.8, 0.8, 0.8, 1, 0.8, 0.6]
  - [0.6, 1, 0.8, 1, 1, 1, 1, 0.8, 1, 0.6, 0.6]
  - [1, 1, 1, 0.8, 0, 1, 1, 1, 0.8, 1, 1]
  - [1, 1, 0.8, 0.8, 1, 0, 1, 1, 0.8, 1, 0.8]
  - [1, 1, 0.8, 0.8, 1, 1, 0, 1, 0.8, 1, 0.8]
  - [1, 1, 1, 0.8, 0.8, 1, 1, 0.6, 1, 0.8, 1]
  - [1, 1, 1, 1, 1, 1, 1, 0.8, 0.6, 0.8, 1]
  - [1, 1, 1, 0.8, 1, 1, 1, 0.8, 0.8, 0, 1]
  - [1, 1, 1, 1, 1, 0.8, 0.8, 0.8, 1, 1, 0]
design_matrix_provisional: true

# C.1.1: a design that scores 0 on one of these cannot be approved. Our copy lacks the column that marks them.
mandatory_questions: ["4.7"]

# C.2, Figure 7
operational_matrix:
  procedures: [1, 1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1, 1, 1]
  crew: [1, 1, 0.5, 0.1, 0.1, 0.5, 0.5, 0.5, 1, 1, 1]
  external_services: [1, 1, 0.5, 0.5, 1, 1, 1, 1, 1, 1, 1]
  organisation: [1, 1, 1, 0.1, 0.1, 0.5, 0.5, 0.5, 1, 1, 0.5]
  impact_containment: [1, 1, 0.5, 0.5, 1, 0.5, 1, 0.5, 0.1, 0.5, 0.5]
  planning: [1, 1, 0.1, 0.5, 0.5, 1, 1, 1, 0.1, 1, 1]

# B.2.1: the TCR of TEC 1 to 8
tcr_by_tec: [4, 4, 3, 3, 3, 2, 2, 1]

# Table 7
arms_maxima:
  exposure_time: 18
  time_of_day: 18
  corridor: 30
  flight_plan: 12
  danger_area: 6
  u_space: 30
  separation: 15
  ats_coordination: 12

# Table 6
arms_reductions:
  - {initial_tcr: 4, final_tcr: 3, minimum: 30}
  - {initial_tcr: 4, final_tcr: 2, minimum: 60}
  - {initial_tcr: 3, final_tcr: 2, minimum: 30}

# Table 16. A mission meets the requirements when every question of one of its routes holds.
mdar_routes:
  - {tcr: 3, flight_mode: vlos, questions: [MO.1, MO.2, MO.3]}
  - {tcr: 3, flight_mode: bvlos, questions: [MO.4, MO.8]}
  - {tcr: 2, flight_mode: vlos, questions: [MY.1, MY.2, MY.3]}
  - {tcr: 2, flight_mode: bvlos, questions: [MY.4]}
  - {tcr: 2, flight_mode: bvlos, questions: [MY.8]}

detection_percent: 90  # B.4; C.5 prints 80

# Eq. 8: whether it may take the design's own P_cat, where that is lower than the required one.
allows_hold_to_design: true

# D.4.1: the least share of collisions between UAS that a mitigation may claim to leave.
least_residual_factor: 0.01

# D.2: nobody counts as indoors without evidence. These are the shares behind an operating envelope.
sheltered_share: 0
adjacent_sheltered_share: 0
