from apps.missions.models.mission import Mission, flight_terms
from apps.missions.models.survey import Survey
from apps.missions.models.window import Window

__all__ = ["Mission", "Survey", "Window", "flight_terms"]
