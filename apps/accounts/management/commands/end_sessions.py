from typing import Any

from django.core.management import CommandParser

from apps.accounts import services
from apps.accounts.management.person import PersonCommand
from apps.accounts.models import Session, User


class Command(PersonCommand):
    help = "Sign one person out of every browser, or everybody. Tokens keep working."

    def add_arguments(self, parser: CommandParser) -> None:
        who = parser.add_mutually_exclusive_group(required=True)
        who.add_argument("email", nargs="?")
        who.add_argument("--everybody", action="store_true")

    def handle(self, *args: Any, **options: Any) -> str:
        if options["everybody"]:
            return f"{Session.objects.all().delete()[0]} sessions are ended."
        return super().handle(*args, **options)

    def act_on(self, user: User, **options: Any) -> str:
        services.end_sessions(user=user)
        return f"{user.identity} is signed out."
