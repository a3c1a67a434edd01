from tests.browser.visitor import PASSWORD, Visitor

NEW_PASSWORD = "een-heel-ander-geheim"


def test_a_successor_and_a_second_region(browser, team, installation):
    first, planner, adviser = team
    planner.click("New project")
    planner.save(name="Fictief plan", municipality="Breda", decision="plan")

    first.step("Members")
    first.follow(first.page.locator("main li", has_text="adviseur@").get_by_role("link"))
    first.save(is_planner=True, is_administrator=True)
    first.follow(first.page.locator("main li", has_text="planner@").get_by_role("link"))
    first.click("Remove from the region")
    first.submit()
    first.sees("Choose who takes over.")
    first.save(successor="Adviseur (adviseur@example.org)")
    adviser.open("/")
    adviser.sees("Fictief plan")

    newcomer = Visitor(browser, installation.url)
    adviser.open("/regions/VR20/members/new/")
    adviser.save(name="Nieuw", email="nieuw@example.org", is_planner=True)
    newcomer.open(adviser.page.locator("#invitation").inner_text())
    newcomer.save(new_password1=PASSWORD, new_password2=PASSWORD)
    first.open("/regions/VR13/members/new/")
    first.save(name="Nieuw", email="nieuw@example.org", is_planner=True)
    first.sees("Not accepted yet")
    newcomer.open(first.page.locator(".invitation").inner_text())
    newcomer.save(old_password=PASSWORD, new_password1=NEW_PASSWORD, new_password2=NEW_PASSWORD)
    newcomer.sees("You are now a member of this region. Log in with your new password.")
