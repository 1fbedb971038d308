# From the CasEx manual (ExplosionModels), whose authors call them best guesses. Every energy is per kilogram.
# A fuel without a density can be given only by mass.
gasoline: {title: Gasoline (petrol), energy_mj_per_kg: 46.4, density_kg_per_l: 0.75}
diesel: {title: Diesel, energy_mj_per_kg: 45.6, density_kg_per_l: 0.83}
jet_a1: {title: Jet A-1, energy_mj_per_kg: 43, density_kg_per_l: 0.80}
avgas: {title: Avgas, energy_mj_per_kg: 44.7, density_kg_per_l: 0.69}
methanol: {title: Methanol, energy_mj_per_kg: 19, density_kg_per_l: 0.79}
life_battery: {title: LiFe battery, energy_mj_per_kg: 1.8, density_kg_per_l: null}
li_ion_battery: {title: Lithium-ion battery, energy_mj_per_kg: 0.8, density_kg_per_l: null}
liquid_hydrogen: {title: Liquid hydrogen, energy_mj_per_kg: 142, density_kg_per_l: null}
# The manual's 27.8 is butane's energy per litre. Its heat of combustion is 2,878 kJ/mol at 58.12 g/mol.
liquid_butane: {title: Liquid butane, energy_mj_per_kg: 49.5, density_kg_per_l: null}
