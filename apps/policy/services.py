from apps.policy.models import Policy
from apps.policy.values import PolicyValues


def publish_defaults(nation: str) -> None:
    """Give a nation its first policy, unless it has one."""
    Policy.objects.get_or_create(nation=nation, number=1, defaults={"document": PolicyValues().model_dump()})
