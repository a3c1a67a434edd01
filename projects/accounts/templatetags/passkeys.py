from django import template

from projects.accounts import passkeys

register = template.Library()
register.filter("allows_passkeys", passkeys.are_possible)
