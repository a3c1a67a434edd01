"""People and projects for the tests, and a client that fills in forms as a browser does."""

import base64
import hmac
from html.parser import HTMLParser
from types import SimpleNamespace

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from shapely import box

from grisk.demo.builder import Builder
from projects.accounts.models import User
from projects.jobs import renewing, runner
from projects.jobs.models import Job
from projects.regions.models import Member

REGION, OTHER_REGION = "VR20", "VR13"
BREDA, TILBURG, AMSTERDAM = "GM0758", "GM0855", "GM0363"
# Against 10⁻³/N², these lie highest at N = 50: 0.4 and 1.1 times the orientation value.
BASELINE = [(1, 3e-6), (10, 2e-6), (50, 1.6e-7), (100, 1e-9)]
PLAN = [(1, 3e-6), (10, 2e-6), (50, 4.4e-7), (150, 1e-9)]
EVERYWHERE = box(130_000, 440_000, 180_000, 490_000)  # Around the place where the tests draw.
REASONS = ("Reden Z", "Reden B", "Reden IC", "Reden BC")


def member(name, *roles, region=REGION):
    user = User.objects.create_user(f"{name}@example.org", name.capitalize())
    Member.objects.create(user=user, region_id=region, **dict.fromkeys(roles, True))
    return user


def totp_code(key, at):
    """What an authenticator app shows, worked out as RFC 4226 and RFC 6238 describe it."""
    digest = hmac.digest(base64.b32decode(key.replace(" ", "")), (int(at) // 30).to_bytes(8), "sha1")
    start = digest[-1] % 16
    return f"{int.from_bytes(digest[start : start + 4]) % 2**31 % 10**6:06}"


def people():
    return SimpleNamespace(
        planner=member("planner", "is_planner"),
        reader=member("reader", "is_planner"),
        outsider=member("outsider", "is_planner"),
        fire=member("fire", "is_fire_service"),
        administrator=member("administrator", "is_administrator"),
        other_region=member("elsewhere", *Member.ROLES, region=OTHER_REGION),
    )


def with_curves(users, name="Fictief plan", type="establishment"):
    case = Builder(users.planner, users.fire, name=name, municipality_id=BREDA, decision="plan")
    case.invite(users.reader, "read")
    case.plant = case.source(name="Fabriek", type=type, pr_6=40)
    case.curve(case.plant, case.baseline, BASELINE)
    case.curve(case.plant, case.plan, PLAN)
    return case


def scored(case, source=None, classes=(2, 1, 1, 2)):
    case.ask(source or case.plant, ["bleve"])
    case.score(source or case.plant, "bleve", classes, REASONS)
    return case


def signed(case, source=None, **options):
    scored(case, source, **options).sign(source or case.plant, "Fictief advies.")
    return case


def weighed(case, **ways):
    case.decide("make", "Geadviseerd.")
    case.start_mkba(
        base_year=2026, horizon_years=20, discount_percent=5.5, **{"response_way": "none", "damage_way": "none"} | ways
    )
    case.safer = case.alternative("Veiliger")
    case.scale(case.plant, case.safer, f_factor=0.5)
    case.wall = case.measure([case.plant], name="Muur", investment=1_200_000, annual=10_000)
    case.effects(case.safer, [case.wall])
    case.conclude(case.safer, "Afweging.", "Verantwoord.")
    return case


def run_jobs():
    """A job starts when its transaction commits, which in a test never happens."""
    for job in Job.objects.filter(state="queued").order_by("pk"):
        runner.run(job.pk)
    return Job.objects.first()


def renew_projects():
    """After a change in a region's values, a server does this in the background."""
    while renewing.renew_next():
        pass


def bare(users, **details):
    details = {"name": "Fictief", "municipality_id": BREDA, "decision": "plan"} | details
    return Builder(users.planner, users.fire, **details)


class _Page(HTMLParser):
    """The text of a page, and what its main form would send untouched."""

    def __init__(self, html):
        super().__init__()
        self.fields, self.words, self._in_form, self._open = {}, [], False, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self._in_form = "form" in given.get("class", "").split()
        elif self._in_form and tag in ("select", "textarea"):
            self._open = tag, given["name"]
        elif self._in_form and tag == "option" and "selected" in given:
            self.fields[self._open[1]] = [given["value"]]
        elif self._in_form and tag == "input" and (given["type"] not in ("radio", "checkbox") or "checked" in given):
            default = "on" if given["type"] == "checkbox" else ""
            self.fields.setdefault(given["name"], []).append(given.get("value", default))

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self._open = None

    def handle_data(self, data):
        self.words.append(data)
        if self._open and self._open[0] == "textarea":
            self.fields[self._open[1]] = [data.removeprefix("\n")]


def text_of(response):
    return " ".join(" ".join(_Page(response.content.decode()).words).split())


def fields_of(response):
    return _Page(response.content.decode()).fields


class Browser(Client):
    """In English, so that tests can quote the source's own words."""

    def __init__(self, user=None, language="en", **options):
        super().__init__(headers={"Accept-Language": language}, **options)
        if user:
            self.force_login(user)

    def text(self, url):
        response = self.get(url)
        assert response.status_code == 200
        return text_of(response)

    def form(self, url):
        response = self.get(url)
        assert response.status_code == 200
        return fields_of(response)

    def submit(self, url, form=None, **answers):
        return self.post(url, (form or self.form(url)) | answers)

    def save(self, url, form=None, **answers):
        response = self.submit(url, form, **answers)
        assert response.status_code == 302, text_of(response)
        return response

    def upload(self, url, name, content):
        """Returns the address of the page that shows what was understood."""
        return self.save(
            url, file=SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        ).url

    def refusal(self, url, form=None, **answers):
        """The errors by field; those of the whole form stand under “__all__”."""
        response = self.submit(url, form, **answers)
        assert response.status_code == 200
        return {name: " ".join(errors) for name, errors in response.context["form"].errors.items()}
