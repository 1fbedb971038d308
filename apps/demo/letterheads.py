"""What the demo's decisions say of their issuers and holders. All of it is fictional."""

from io import BytesIO

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from apps.accounts import letterhead
from apps.accounts.roles import Role
from apps.demo.cast import Cast

ADDRESS = "1 Example Parade\nArcadia City (fictional)"
MAKERS_ADDRESS = "Hangar 7, Example Field\nGreywater (fictional)"
LEGAL_BASIS = "Issued under article 12 of the Arcadian Military Aviation Act (fictional)."
POSTS = {Role.APPROVER: "Head of Airworthiness", Role.REVIEWER: "Certification engineer"}


def complete(cast: Cast) -> None:
    admin, authority = cast[Role.ADMIN], cast.authority
    letterhead.set_details(actor=admin, organisation=authority, address=ADDRESS, legal_basis=LEGAL_BASIS)
    letterhead.set_details(actor=admin, organisation=cast.manufacturer, address=MAKERS_ADDRESS)
    letterhead.set_crest(actor=admin, organisation=authority, file=ContentFile(_shield(), "crest.png"))
    for role, post in POSTS.items():
        letterhead.set_post(actor=admin, organisation=authority, member=cast[role], post=post)


def _shield() -> bytes:
    picture, png = Image.new("RGBA", (1000, 1200)), BytesIO()
    draw = ImageDraw.Draw(picture)
    draw.polygon([(0, 0), (1000, 0), (1000, 760), (500, 1200), (0, 760)], fill="#12304f")
    for top in (200, 520):
        chevron = [(500, 0), (850, 260), (850, 400), (500, 140), (150, 400), (150, 260)]
        draw.polygon([(x, top + y) for x, y in chevron], fill="#e8c56a")
    picture.save(png, "PNG")
    return png.getvalue()
