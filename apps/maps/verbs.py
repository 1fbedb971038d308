from apps.audit.verbs import Verbs


class DatasetVerb(Verbs):
    DATASET_UPLOADED = "dataset.uploaded"
    DATASET_DESCRIBED = "dataset.described"
    DATASET_LOADED = "dataset.loaded"
    DATASET_WITHDRAWN = "dataset.withdrawn"
