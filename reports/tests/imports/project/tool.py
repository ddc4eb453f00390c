"""Input for pylint."""
import os


def greet(name):
    """Uses a name that does not exist."""
    return name + greeting
