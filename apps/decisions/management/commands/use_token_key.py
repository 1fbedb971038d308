from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError, CommandParser

from apps.accounts.models import Organisation
from apps.core.errors import ConflictError, UnavailableError
from apps.decisions import keys


class Command(BaseCommand):
    help = "Sign an organisation's decisions from now on with a key that stays in the PKCS#11 token."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", help="The organisation's code.")
        parser.add_argument("label", help="The private key's label in the token.")
        parser.add_argument("certificates", type=Path, help="PEM: the key's certificate, then its issuers'.")

    def handle(self, *args: Any, code: str, label: str, certificates: Path, **options: Any) -> str:
        try:
            organisation = Organisation.objects.get(code=code.upper())
            key = keys.use_token_key(organisation=organisation, label=label, pem=certificates.read_bytes())
        except Organisation.DoesNotExist:
            raise CommandError(f"No organisation has the code {code}.") from None
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        except (ConflictError, OSError, UnavailableError) as error:
            raise CommandError(str(error)) from None
        return f"{organisation} now signs as {key}."
