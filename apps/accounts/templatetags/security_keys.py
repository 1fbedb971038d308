from ipaddress import ip_address

from django import template
from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port, validate_host

register = template.Library()


@register.inclusion_tag("mfa/needs_a_name.html")
def security_keys_need_a_name(request: HttpRequest) -> dict[str, object]:
    """Says so at an IP address, which WebAuthn does not take as a relying party's id (Level 2, section 5.1.3)."""
    host, port = split_domain_port(request.get_host())
    try:
        is_local = ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return {}
    if is_local and validate_host("localhost", settings.ALLOWED_HOSTS):
        return {"at": host, "instead": f"{request.scheme}://localhost{port and f':{port}'}/"}
    return {"at": host}
