"""One module a command, each with a click object named `command`.

A command imports the library inside its function, so that the others start quickly.
"""
