# SORA Annex C: each airspace encounter category, its initial air risk class, and the class that a demonstrated
# traffic density rating earns. A rating that is not listed earns nothing.
1: {title: "Airport environment in class A to D", arc: d, by_rating: {1: b, 2: b, 3: c, 4: c}}
2: {title: "Above 150 m in a Mode-S veil or transponder mandatory zone", arc: d, by_rating: {1: b, 2: b, 3: c, 4: c}}
3: {title: "Above 150 m in controlled airspace", arc: d, by_rating: {1: b, 2: c, 3: c}}
4: {title: "Above 150 m in uncontrolled airspace over an urban area", arc: c, by_rating: {1: b}}
5: {title: "Above 150 m in uncontrolled airspace over a rural area", arc: c, by_rating: {1: b}}
6: {title: "Airport environment in class E to G", arc: c, by_rating: {1: b}}
7: {title: "Up to 150 m in a Mode-S veil or transponder mandatory zone", arc: c, by_rating: {1: b}}
8: {title: "Up to 150 m in controlled airspace", arc: c, by_rating: {1: b}}
9: {title: "Up to 150 m in uncontrolled airspace over an urban area", arc: c, by_rating: {1: b}}
10: {title: "Up to 150 m in uncontrolled airspace over a rural area", arc: b, by_rating: {}}
11: {title: "Above flight level 600", arc: b, by_rating: {}}
12: {title: "Atypical or segregated airspace", arc: a, by_rating: {}}
