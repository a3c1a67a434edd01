"""Each module holds a group of routes: its serializers, then its views.

The schema takes a group's name from the module and a component's name from the serializer, so neither may change.
"""
