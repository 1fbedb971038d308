# Annex F Table 12: the ground risk classes that each mitigation takes off, by its robustness.
m1a:
  title: "M1(A): people are sheltered"
  source: Annex F 4.2
  reductions: {low: 1, medium: 2}
m1b:
  title: "M1(B): flights keep to times and places with fewer people"
  source: Annex F 4.3
  reductions: {medium: 1, high: 2}
m1c:
  title: "M1(C): the ground is watched, and people are avoided"
  source: Annex F 4.5
  reductions: {low: 1}
m2:
  title: "M2: an impact does less harm"
  source: Annex F 4.6
  reductions: {medium: 1, high: 2}
