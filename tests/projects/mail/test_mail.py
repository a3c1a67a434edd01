from datetime import timedelta

from django.utils import timezone

from projects.advice import actions
from projects.advice.sign_off import sign_off_of
from projects.mail import delivery, outbox
from projects.mail.models import Letter
from tests import world


def test_each_step_tells_the_other_side_and_nothing_of_the_project(users, mailoutbox):
    def sent():
        mailoutbox.clear()
        delivery.deliver_due()
        for mail in mailoutbox:
            assert f"https://grisk.example.org/projects/{case.project.pk}/advice/\n" in mail.body
            assert not any(word in mail.subject + mail.body for word in ("Geheim", "Fabriek", "Breda", "Planner"))
        return sorted((mail.to[0].partition("@")[0], mail.subject.rpartition(" / ")[2]) for mail in mailoutbox)

    case = world.with_curves(users, "Geheim plan")
    case.invite(world.member("both", "is_planner", "is_fire_service"), "edit")
    world.scored(case)
    assert sent() == [("fire", "Advice asked")]
    actions.send_back(users.fire, case.plant, "Geheim")
    assert sent() == [("both", "Request sent back"), ("planner", "Request sent back")]
    actions.ask(users.planner, case.plant)
    case.sign(case.plant, "Geheim")
    assert sent() == [("both", "Advice signed"), ("fire", "Advice asked"), ("planner", "Advice signed")]
    case.curve(case.plant, case.plan, world.BASELINE)
    assert sent() == [(name, "Signature voided") for name in ("both", "fire", "planner")]
    case.curve(case.plant, case.plan, world.PLAN)
    assert sent() == []
    actions.revise(users.fire, case.plant)
    assert sent() == [(name, "Signature voided") for name in ("both", "fire", "planner")]


def test_a_mail_server_that_is_down_loses_neither_the_signature_nor_the_mail(users, server):
    case = world.signed(world.with_curves(users))
    delivery.deliver_due()
    assert (sign_off_of(case.plant).is_signed, Letter.objects.count()) == (True, 2)
    with server.open():
        delivery.deliver_due()
        assert not server.received  # it waits before it tries again
        Letter.objects.update(due=timezone.now())
        delivery.deliver_due()
    assert sorted(mail["To"] for mail in server.received) == ["fire@example.org", "planner@example.org"]
    assert not Letter.objects.exists()


def test_what_can_never_be_delivered_is_given_up(users, server):
    outbox.write([users.planner], "Oud", "Tekst", "/")
    Letter.objects.update(written=timezone.now() - timedelta(days=4))
    delivery.deliver_due()
    outbox.write([world.member("unknown")], "Onbekend", "Tekst", "/")
    with server.open():
        delivery.deliver_due()
        Letter.objects.update(due=timezone.now())
        delivery.deliver_due()
    assert server.received == []
    assert sorted(Letter.objects.values_list("cause", "is_given_up", "body")) == [
        ("recipient", True, ""),
        ("unreachable", True, ""),
    ]


def test_without_a_mail_server_nothing_is_kept(users, settings):
    settings.GRISK_SENDS_MAIL = False
    world.signed(world.with_curves(users))
    assert not Letter.objects.exists()
