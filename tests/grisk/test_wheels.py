from scripts.wheels import gaps


def pin(*tags, **more):
    wheels = [{"url": f"https://index.example.org/proef-1.0-{tag}.whl"} for tag in tags]
    return {"name": "proef", "version": "1.0", "wheels": wheels, **more}


def test_a_pin_needs_a_wheel_wherever_its_marker_holds():
    on_arm = "sys_platform == 'darwin' and platform_machine == 'arm64'"
    assert list(gaps([pin("py3-none-any"), pin("cp39-abi3-macosx_11_0_arm64", marker=on_arm)])) == []
    assert list(gaps([pin("cp39-abi3-macosx_14_0_arm64", marker=on_arm)])) == [
        "proef 1.0 has no wheel for macOS 12 arm64, Python 3.11, 3.12"
    ]
    assert list(gaps([pin("cp311-cp311-win_amd64", marker="os_name == 'nt' and python_version < '3.13'")])) == [
        "proef 1.0 has no wheel for Windows x64, Python 3.12"
    ]
