"""A fictional sortie, for documentation, demonstrations and benchmarks."""

from typing import Any


def example_sortie() -> dict[str, Any]:
    """Input for `danger-area`: a 25 kg aeroplane with a parachute, on a range of about 11 km by 11 km."""
    corners = [[5.0, 52.0], [5.16, 52.0], [5.16, 52.1], [5.0, 52.1], [5.0, 52.0]]
    return {
        "range": {
            "boundary": {"type": "Polygon", "coordinates": [corners]},
            "buffer_m": 200,
            "ceiling_m": 1500,
            "sites": [{"name": "Heath strip", "latitude_deg": 52.04, "longitude_deg": 5.06}],
            "people": {"service_personnel": 40, "range_staff": 8, "public": 0},
        },
        "aircraft": {
            "mass_kg": 25,
            "frontal_area_m2": 0.3,
            "speed_mps": 30,
            "endurance_s": 3600,
            "ceiling_m": 3000,
            "glide_ratio": 10,
            "glide_sink_rate_mps": 2,
            "debris_radius_m": 30,
            "parachute": {"sink_rate_mps": 5, "opening_time_s": 2},
        },
        "termination": {
            "failure_probability": 1e-4,
            "position_error_m": 30,
            "height_margin_m": 20,
            "reaction_time_s": 3,
            "system_delay_s": 1,
            "prevents_glide": True,
            "lowest_height_m": 40,
            "low_flight_time_s": 5,
        },
        "flight": {
            "type": "LineString",
            "coordinates": [[5.06, 52.04], [5.07, 52.065], [5.11, 52.06], [5.06, 52.04]],
        },
        "height_m": 380,
        "wind_mps": 10,
        "launch": {
            "site": "Heath strip",
            "stand_offs": {
                "explosive_m": 0,
                "mechanical_m": 60,
                "electromagnetic_m": 25,
                "acoustic_m": 40,
                "toxic_m": 10,
                "environmental_m": 10,
            },
            "safe_height_m": 80,
            "flying_radius_m": 300,
        },
        "recovery": {"site": "Heath strip", "method": "parachute", "height_m": 100},
    }
