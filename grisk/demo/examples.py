"""The demo's projects. They are in Dutch, as a planner would write them, and all fictional."""

from collections.abc import Callable

from django.db import transaction
from django.utils import translation
from shapely import LineString, box

from grisk.demo.builder import Builder
from grisk.demo.roles import ROLES
from grisk.demo.station_quarter import MADE_UP, station_quarter
from grisk.demo.without_a_qra import flats_by_the_railway, school_by_the_pipeline
from projects.accounts.models import User
from projects.advice import actions as advice
from projects.mkba.catalogue import actions as catalogue
from projects.mkba.catalogue.models import CostExample, RegionalMeasure
from projects.regions.models import Member
from projects.surroundings.uses import NewObject

REGION = "VR20"
BREDA, TILBURG, MOERDIJK, ROOSENDAAL = "GM0758", "GM0855", "GM1709", "GM1674"

Start = Callable[..., Builder]


def mal_example(start: Start) -> Builder:
    """Build the MKBA of the Mal Groepsrisico, bijlage 2, §3.2. The source, the scores and the prose are made up."""
    builder = start(
        name="Uitbreiding chemiebedrijf (fictief voorbeeld uit de Mal)",
        municipality_id=MOERDIJK,
        decision="permit",
        regime="old_law",
        description="Een bedrijf vraagt een vergunning om uit te breiden. De bedragen en verwachte aantallen doden "
        "komen uit het fictieve MKBA-voorbeeld in de Mal Groepsrisico (bijlage 2). De rest is verzonnen.",
    )
    builder.describe("De vergunning wordt niet verleend.", "De vergunning wordt verleend, zonder maatregelen.")
    first = builder.alternative("Alternatief 1", "De vergunning wordt verleend, met maatregel 1.")
    second = builder.alternative("Alternatief 2", "De vergunning wordt verleend, met maatregel 2.")
    plant = builder.source(name="Chemiebedrijf (fictief)", type="establishment", pr_6=120, pr_7=260, pr_8=480)
    basis = "Fictief: één ramp met 12 doden, zoals in het voorbeeld van de Mal"
    builder.curve(plant, builder.baseline, [(12, 1e-6)], "steps", basis)
    builder.curve(plant, builder.plan, [(12, 2e-6)], "steps", basis)
    builder.scale(plant, first, f_factor=0.5)
    builder.scale(plant, second, f_factor=0.5, n_factor=0.5)
    builder.ask(plant, ["toxic_gas"], note="Op 350 m van de opslag staat een basisschool.")
    reasons = (
        "De basisschool ligt tussen de contouren van 10⁻⁷ en 10⁻⁸.",
        "Het terrein heeft twee toegangen; de eerste eenheid is er na 7 minuten.",
        "Voor een gifwolk is bijstand uit de buurregio's nodig.",
        "De ziekenhuizen in de regio en de buurregio's kunnen de gewonden opnemen.",
    )
    builder.score(plant, "toxic_gas", (1, 2, 1, 2), reasons)
    builder.sign(
        plant,
        "Beperk de kans op het vrijkomen van gas, en spreek met de school af hoe zij wordt gewaarschuwd.",
        "conditions",
    )
    builder.decide("make", "De drempelwaarde wordt overschreden, en er zijn twee maatregelen om uit te kiezen.")
    builder.start_mkba(
        base_year=2009,
        horizon_years=20,
        discount_percent=5.5,
        response_way="money",
        damage_way="quality",
        economy_way="quantity",
        land_way="money",
        liveability_way="quality",
    )
    one = builder.measure([plant], name="Maatregel 1", investment=3_000_000, annual=100_000)
    two = builder.measure([plant], name="Maatregel 2", investment=10_000_000, annual=400_000)
    growth = {"jobs_change": 50, "image_score": "better"}
    price = {"land": "De Mal noemt geen grondprijs; met € 38 per m² komen beide bedragen in haar tabel uit."}
    builder.effects(
        builder.plan,
        [],
        **growth,
        response_annual=100_000,
        damage_score="worse",
        contour_area=-100_000,
        contour_value=38,
        other_score="neutral",
        notes=price,
    )
    builder.effects(
        first, [one], **growth, response_annual=0, damage_score="better", contour_area=0, noise_score="better"
    )
    builder.effects(
        second,
        [two],
        **growth,
        response_annual=0,
        damage_score="better",
        contour_area=80_000,
        contour_value=38,
        access_score="worse",
        notes=price,
    )
    builder.answer(
        density="In het invloedsgebied van 72 ha zijn overdag ongeveer 650 personen, van wie 210 op de basisschool, en "
        "'s nachts 120. Dat is 9 en 1,7 per hectare. De uitbreiding voegt buiten het bedrijf niemand toe. Deze "
        "aantallen zijn verzonnen.",
        future_measures="Het bedrijf onderzoekt of het over vijf jaar met een kleinere voorraad gas toe kan. Dat is "
        "nog onzeker en telt in dit besluit niet mee.",
        response="De vergunning schrijft gasdetectie voor, met een directe melding aan de meldkamer. Beide toegangen "
        "moeten vrij blijven. Het bedrijf oefent elk jaar met de brandweer, ook op bijstand uit de buurregio's.",
        self_rescue="Bij een gifwolk is binnen schuilen het veiligst. De kinderen van de basisschool hebben daar hulp "
        "bij nodig. Het bedrijf waarschuwt de school rechtstreeks, en de school kan de ventilatie met één knop "
        "uitzetten.",
        conditions="Het advies wordt gevolgd: maatregel 1 verkleint de kans op het vrijkomen van gas, en de afspraak "
        "met de school komt in het noodplan.",
    )
    builder.conclude(
        first,
        "Zonder maatregelen verdubbelt het groepsrisico. Het blijft onder de oriëntatiewaarde, maar komt boven de "
        "drempelwaarde, vooral door de school in de buurt.\n\n"
        "Maatregel 1 brengt het risico terug naar het huidige niveau en heeft het beste saldo. Maatregel 2 is "
        "veiliger, maar kost per saldo € 7,5 miljoen meer. De Mal drukt voor alternatief 2 een saldo van −17,8 "
        "miljoen af; de regels van die tabel tellen op tot −11,8 (−14,8 + 3,0), en onafgerond tot −11,7.",
        "Het groepsrisico is verantwoord als maatregel 1 in de vergunning wordt voorgeschreven.",
    )
    builder.finalise()
    return builder


def signed(start: Start) -> Builder:
    builder = start(
        name="Woonwijk De Voorbeeldakker (fictief)",
        municipality_id=BREDA,
        decision="plan",
        description="Een verzonnen plan voor 240 woningen tussen een tankstation en een gasleiding.",
    )
    station = builder.source(name="Tankstation (fictief)", type="lpg_station", pr_6=40, influence_distance=150)
    builder.curve(
        station, builder.baseline, [(1, 3e-6), (10, 1.5e-6), (40, 2.5e-7), (70, 2e-8), (90, 1e-9)], basis=MADE_UP
    )
    builder.curve(station, builder.plan, [(1, 3e-6), (10, 2e-6), (50, 4.4e-7), (110, 3e-8), (160, 1e-9)], basis=MADE_UP)
    pipe = builder.source(name="Gasleiding (fictief)", type="pipeline", influence_distance=140)
    builder.curve(pipe, builder.baseline, [(1, 4e-7), (10, 2e-7), (60, 1e-8), (90, 1e-9)], basis=MADE_UP)
    builder.curve(pipe, builder.plan, [(1, 6e-7), (10, 4e-7), (80, 4e-8), (170, 1e-9)], basis=MADE_UP)
    reasons = (
        "Aan de rand van het effectgebied komt een kinderdagverblijf.",
        "Twee aanrijroutes; de opkomsttijd is 10 minuten.",
        "Bijstand uit de buurregio's is nodig.",
        "De regio en de buurregio's hebben samen genoeg plaatsen.",
    )
    for source, scenario in ((station, "bleve"), (pipe, "jet_fire")):
        builder.ask(source, [scenario])
        builder.score(source, scenario, (2, 1, 1, 2), reasons)
        builder.sign(source, "Leg de vluchtroutes van de bron af.")
    builder.answer(
        response="De wijk krijgt twee toegangswegen en een bluswaterpunt bij elk bouwblok. Het tankstation wordt "
        "alleen buiten de openingstijden van het kinderdagverblijf bevoorraad.",
        self_rescue="Alle vluchtroutes lopen van het tankstation en de leiding af, zoals de brandweer adviseert. Het "
        "kinderdagverblijf krijgt zijn uitgang aan de veilige kant en oefent elk jaar een ontruiming.",
        medical_aid="Ambulances bereiken de wijk van twee kanten, en op het sportveld is ruimte om gewonden op te "
        "vangen. Volgens de brandweer kunnen de ziekenhuizen iedereen behandelen.",
        pr_limit="De dichtstbijzijnde gevel staat op 65 m van het vulpunt, buiten de contour van 40 m. De gasleiding "
        "heeft geen contour buiten de leidingstrook. De bouwvlakken leggen die afstanden vast.",
        pr_standard="Binnen de contour laat het plan alleen groen en water toe.",
        protection="Het plan laat in de aandachtsgebieden ten hoogste 240 woningen toe, en legt de "
        "vluchtroutes en de plaats van het kinderdagverblijf vast in de regels.",
    )
    return builder


def waiting(start: Start) -> Builder:
    builder = start(
        name="Kantoren aan het spoor (fictief)",
        municipality_id=TILBURG,
        decision="plan",
        description="Twee verzonnen kantoorgebouwen naast een goederenspoor.",
    )
    rail = builder.source(name="Goederenspoor (fictief)", type="rail", pr_6=8, pr_7=60, pr_8=190)
    builder.curve(rail, builder.baseline, [(1, 2e-5), (10, 6e-6), (100, 3e-7), (400, 2e-8), (700, 1e-9)], basis=MADE_UP)
    builder.curve(rail, builder.plan, [(1, 2e-5), (10, 8e-6), (100, 7e-7), (500, 7e-8), (1200, 1e-9)], basis=MADE_UP)
    builder.ask(
        rail, ["bleve", "pool_fire"], special=["intercity_station"], note="Het station ligt op 150 m van het plan."
    )
    return builder


def sent_back(start: Start) -> Builder:
    builder = start(name="Sporthal bij opslagloods (fictief)", municipality_id=ROOSENDAAL, decision="project_decision")
    store = builder.source(name="Opslagloods (fictief)", type="categorial")
    builder.curve(store, builder.baseline, [(1, 8e-6), (10, 4e-7), (30, 1e-9)], basis=MADE_UP)
    builder.curve(store, builder.plan, [(1, 9e-6), (10, 2e-6), (60, 6e-8), (120, 1e-9)], basis=MADE_UP)
    builder.ask(store, ["warehouse_fire"])
    advice.send_back(builder.adviser, store, "Vul de PR-afstanden in. Zonder die afstanden is Z niet te bepalen.")
    return builder


def just_begun(start: Start) -> Builder:
    builder = start(name="Appartementen aan de ringweg (fictief)", municipality_id=BREDA, decision="plan")
    builder.source(name="Ringweg (fictief)", type="road")
    return builder


def lpg_example(start: Start) -> Builder:
    builder = start(
        name="Kantoor bij een LPG-tankstation (fictief voorbeeld van het RIVM)",
        municipality_id=TILBURG,
        decision="plan",
        description="Het rekenvoorbeeld uit het stappenplan van het RIVM. Dat Kantoor 2 het plan is, is verzonnen.",
    )
    station = builder.source(name="LPG-tankstation (fictief)", type="lpg_station", influence_distance=150)
    builder.study(station, "lpg")
    builder.study(station, "lpg-zoning", throughput_m3=None)
    return builder


def hand_example(start: Start) -> Builder:
    builder = start(
        name="Woningen bij een fabriek (fictief voorbeeld van het RIVM)",
        municipality_id=ROOSENDAAL,
        decision="plan",
        description="Het rekenvoorbeeld uit bijlage 1 van de Handrekenmethode voor het groepsrisico.",
    )
    builder.study(builder.source(name="Fabriek (fictief)", type="establishment"), "hand-method")
    return builder


def without_a_curve(start: Start) -> Builder:
    builder = start(
        name="Drie woningen bij het basisnet (fictief)",
        municipality_id=BREDA,
        decision="plan",
        description="Een verzonnen plan voor drie woningen, op ruim 100 m van een verzonnen spoorlijn.",
    )
    x, y = 108_000, 398_000
    reason = "Drie woningen voegen 7 personen toe. De Omgevingswet vraagt geen berekening, en de gemeente ook niet."
    rail = builder.source(name="Spoorlijn (fictief)", type="rail", standard="basisnet", pr_6=0, no_curve_reason=reason)
    builder.place(rail, LineString([(x - 1200, y - 90), (x, y), (x + 1200, y + 30)]))
    builder.area("plan", box(x - 10, y + 110, x + 80, y + 150), name="Erf aan de Voorbeeldweg")
    houses = [
        NewObject(box(x + dx, y + 175, x + dx + 9, y + 187), "dwelling", dwellings=1) for dx in range(-120, 160, 28)
    ]
    nursery = NewObject(box(x + 130, y + 120, x + 160, y + 140), "childcare", "Kinderopvang (fictief)", floor_area=320)
    builder.existing([*houses, nursery], MADE_UP, covered=box(x - 300, y - 100, x + 400, y + 400))
    for number in range(3):
        plot = box(x + 28 * number, y + 124, x + 28 * number + 11, y + 137)
        builder.building(plot, "dwelling", name=f"Woning {number + 1}", dwellings=1, origin=MADE_UP)
    builder.ask(rail, ["bleve"])
    return builder


EXAMPLES = (
    just_begun,
    sent_back,
    waiting,
    signed,
    without_a_curve,
    hand_example,
    lpg_example,
    school_by_the_pipeline,
    flats_by_the_railway,
    station_quarter,
    mal_example,
)


def _proposals(users: dict[str, User], builder: Builder) -> None:
    """Give the catalogue costs that are accepted, and a measure that waits for the administrator."""
    costs = CostExample(
        measure_key="gas-detection",
        price_year=2025,
        investment=100_000,
        annual=5_000,
        basis="estimate",
        covers=f"{MADE_UP}. Twintig sensoren, zonder btw.",
    )
    catalogue.accept(users["admin"], catalogue.propose_costs(users["planner"], costs, builder.project))
    vane = RegionalMeasure(
        region_id=REGION,
        name_nl="Windvaan bij de poort (fictief)",
        description_nl="Toont bij een gaswolk welke kant veilig is.",
        securing_nl="Als voorschrift in de vergunning.",
        group="self_rescue",
        scenarios=["toxic_gas"],
        source_types=["establishment"],
        takers=["operator"],
        works_on=["z"],
    )
    catalogue.propose_measure(users["fire"], vane)


@transaction.atomic
def fill_once() -> None:
    if User.objects.exists():
        return
    users = {role.key: User.objects.create_user(role.email, role.name) for role in ROLES}
    for role in ROLES:
        Member.objects.create(region_id=REGION, user=users[role.key], **{role.membership: True})
    with translation.override("nl"):
        for example in EXAMPLES:
            builder = example(lambda **details: Builder(users["planner"], users["fire"], **details))
            builder.invite(users["reader"], "read")
        _proposals(users, builder)
