"""What an editor asks of a project's files.

Quick questions, about names and syntax, go to a `workspace.Workspace`, which compiles nothing.
Slow ones, about findings, tests and forms, go to a `workbench.Workbench`.
"""
