"""The parts of the exported script. They are joined as text, and ddcd itself never imports them.

They use nothing of ddcd, so that the script stands alone and checks ddcd independently.
"""
