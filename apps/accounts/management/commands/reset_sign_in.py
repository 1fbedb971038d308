from typing import Any

from django.core.management import CommandParser

from apps.accounts import services
from apps.accounts.management.person import PersonCommand
from apps.accounts.models import User


class Command(PersonCommand):
    help = "End a person's sessions and tokens, and print a password that they must then replace."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--lost-factor", action="store_true", help="Remove their second factors too.")

    def act_on(self, user: User, **options: Any) -> str:
        password = services.reset_sign_in(user=user, lost_factor=options["lost_factor"])
        return f"Sign in as {user.email} with the password {password}"
