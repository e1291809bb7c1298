"""The compiled checker: the definitions on small graphs, by full extension and completion.

It shares no code with `cpdagkit.fast`. Python calls `bulk`; the other modules hold the kernels.
"""
