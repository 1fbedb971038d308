from apps.audit.verbs import Verbs


class MissionVerb(Verbs):
    VOLUMES_DOWNLOADED = "mission.volumes_downloaded"
