"""`grisk serve` and `grisk demo` as processes, from the checkout and from a wheel."""

import site
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from tests import compose, servers

ROOT = Path(__file__).parents[2]


def fetch(url):
    try:
        with build_opener(ProxyHandler({})).open(url) as response:
            return response.status, response.read().decode(errors="replace")
    except HTTPError as error:
        return error.code, error.read().decode()


def test_serve_starts_empty_with_no_demo_login_and_keeps_its_key(tmp_path):
    data = tmp_path / "data"
    with servers.running("serve", data) as server:
        assert "demo/enter" not in fetch(server.url)[1]
        status, page = fetch(server.url + "/demo/enter/")
        assert status == 404 and "DEBUG" not in page
        assert fetch(server.setup_url)[0] == 200
        port = server.url.rpartition(":")[2]
        again = [sys.executable, "-m", "grisk", "serve", "--port", port]
        second = subprocess.run(again, env=servers.environment(data), capture_output=True, text=True)
        assert second.returncode == 1 and "Try another --port" in second.stderr
    key = (data / "secret-key").read_text()
    with servers.running("serve", data, GRISK_PROXY_COUNT="1") as server:
        assert (data / "secret-key").read_text() == key and len(key) >= 50
        fetch(Request(server.url + "/login/", headers={"X-Forwarded-For": "192.0.2.7"}))
    assert "192.0.2.7 GET /login/ 200" in server.log[0]


def test_manage_py_works(tmp_path):
    command = [sys.executable, ROOT / "manage.py", "check"]
    assert b"no issues" in subprocess.check_output(command, env=servers.environment(tmp_path))


def test_the_demo_runs_from_a_wheel_outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    # From what the Dockerfile copies, which holds no compiled translations.
    compose.copy_sources(tmp_path / "source")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=tmp_path / "source", check=True)
    venv.create(tmp_path / "venv", symlinks=sys.platform != "win32")
    packages = next((tmp_path / "venv").rglob("site-packages"))
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(packages)
    # The dependencies are borrowed. A folder named here brings no .pth files, so not the checkout.
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    python = next((tmp_path / "venv").glob("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))
    where = subprocess.check_output([python, "-c", "import projects; print(projects.__file__)"], cwd=tmp_path)
    assert str(packages) in where.decode()

    unused = f"sqlite:///{tmp_path}/real.sqlite3"
    with servers.running("demo", tmp_path / "data", program=[python, "-m", "grisk"], DATABASE_URL=unused) as server:
        page = fetch(server.url)[1]
        assert page.count('name="role"') == 4 and "Inloggen" in page
        for name in ("grisk.css", "plotly/plotly.min.js", "fonts/SourceSansPro-Regular.ttf"):
            assert fetch(f"{server.url}/static/{name}")[0] == 200
    assert not server.log
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["demo"]
    assert not (tmp_path / "real.sqlite3").exists()
