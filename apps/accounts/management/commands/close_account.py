from typing import Any

from apps.accounts import services
from apps.accounts.management.person import PersonCommand
from apps.accounts.models import User


class Command(PersonCommand):
    help = "End a person's access to every organisation. What they did stays on record."

    def act_on(self, user: User, **options: Any) -> str:
        services.close_account(user=user)
        return f"The account of {user.identity} is closed."
