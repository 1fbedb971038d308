from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from apps.accounts.models import User


class PersonCommand(BaseCommand):
    """A command about the person with one email address."""

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, **options: Any) -> str:
        email = options["email"]
        try:
            return self.act_on(User.objects.get_by_natural_key(email), **options)
        except User.DoesNotExist:
            raise CommandError(f"Nobody has the address {email}.") from None

    def act_on(self, user: User, **options: Any) -> str:
        raise NotImplementedError
