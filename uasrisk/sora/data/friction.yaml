# Sliding friction by aircraft and ground material, from the CasEx manual (FrictionCoefficients), which offers
# them as guidance only. A pair that is not listed has no published value.
glass_fibre: {concrete: 0.2, grass: 0.15}
carbon_fibre: {}
aluminium: {concrete: 0.4}
steel: {concrete: 0.45, sand: 0.2, soil: 0.4}
wood: {concrete: 0.6}
styrofoam: {}
rubber: {concrete: 0.7, asphalt: 0.9, grass: 0.35, sand: 0.5}
