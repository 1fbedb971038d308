from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser, call_command

from apps.accounts import services


class Command(BaseCommand):
    help = "Add an administrator of this installation, and print a generated password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")
        parser.add_argument("name")

    def handle(self, *args: Any, email: str, name: str, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        try:
            user, password = services.add_administrator(email=email, name=name)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        self.stdout.write(f"Sign in as {user.email} with the password {password}")
