# The constants of the critical area formula, as each of its three publishers sets them.
# `restitution` is a straight line through two points. The obstacle factor starts above `no_slide_up_to_m`.
jarus:
  title: JARUS SORA Annex F
  source: Annex F 1.8, Table 3, eq. 51, B.2.5 and Table 29
  friction: 0.75
  restitution: {angles_deg: [10, 80], values: [0.8, 0.38]}
  gravity_mps2: 9.8
  no_slide_up_to_m: 1
  small_end_disc_share: 1
  obstacles: {factor: 0.6, limit_m: 8, limit_included: false}
  fireball_factor: 1.496
  thermal_factor: null # eq. 68
  frontal_areas: &table_29 {dimensions_m: [1, 3, 8, 20, 40], areas_m2: [0.1, 0.5, 2, 8, 14]}
easa:
  title: EASA critical area guidelines
  source: EASA guidelines, chapter 4, Tables 5 and 7
  friction: 0.75
  restitution: {angles_deg: [10, 90], values: [0.65, 0.65]}
  gravity_mps2: 9.81
  no_slide_up_to_m: 1
  small_end_disc_share: 0.5
  obstacles: {factor: 0.6, limit_m: 8, limit_included: true}
  fireball_factor: 1.496
  thermal_factor: null # eq. 68
  frontal_areas: {dimensions_m: [1, 3, 8, 20, 40], areas_m2: [0.1, 0.5, 2.5, 12.5, 25]}
casex:
  title: CasEx 1.2.3
  source: CasEx 1.2.3
  friction: 0.65
  restitution: {angles_deg: [10, 90], values: [0.8, 0.6]}
  gravity_mps2: 9.81
  no_slide_up_to_m: 1
  small_end_disc_share: 0.5
  obstacles: {factor: 0.6, limit_m: 40, limit_included: false}
  fireball_factor: 2.494
  thermal_factor: 2.336
  frontal_areas: *table_29
