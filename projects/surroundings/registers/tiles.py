CREDIT = "© Kadaster, CC BY 4.0"


def background(bounds: tuple[float, float, float, float], width_px: int) -> bytes:
    raise NotImplementedError
