"""What a clearance relies on."""

from apps.cases.basis import Basis, declare
from apps.ranges.models import Clearance

declare(Clearance, Basis(lambda clearance: [], Clearance.objects.none, lambda clearance, reason: None))
