"""Each module or package here is a method of `grisk calc` and the API. Its key is its name, with - for _."""
