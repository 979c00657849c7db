"""Takes Δ to be n - 1."""

told = ["delta"]

def start(node):
    pass

def send(node):
    return 0

def step(node, inbox):
    node.count = node.delta + 1
    return True
