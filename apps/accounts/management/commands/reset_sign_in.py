from apps.accounts import services
from apps.accounts.management.person import PersonCommand
from apps.accounts.models import User


class Command(PersonCommand):
    help = "Remove a person's second factors, sessions and tokens, and print a new password."

    def act_on(self, user: User) -> str:
        return f"Sign in as {user.email} with the password {services.reset_sign_in(user=user)}"
